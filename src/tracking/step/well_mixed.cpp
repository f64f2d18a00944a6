#include "tracking/step/well_mixed.hpp"

#include "tracking/step/kernel.hpp"

namespace thalweg {

std::int64_t run_well_mixed(const Task& task, std::int64_t count) {
  return run_kernel<WellMixed<false, true>, WellMixed<true, true>, true>(task, count);
}

}  // namespace thalweg
