#include "tracking/step/well_mixed.hpp"

#include "tracking/step/kernel.hpp"

namespace thalweg {

std::int64_t run_well_mixed_plain(const Task& task, std::int64_t count) {
  return run_kernel<WellMixed<false, false>, WellMixed<true, false>, false>(task, count);
}

}  // namespace thalweg
