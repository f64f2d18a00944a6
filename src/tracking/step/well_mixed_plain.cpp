#include "tracking/step/well_mixed.hpp"

#include "tracking/step/kernel.hpp"

namespace thalweg {

void run_well_mixed_plain(const KernelArguments& task, std::int64_t count, std::int64_t* steps) {
  constexpr KernelScope scope = KernelScope::plain;
  run_kernel<WellMixed<false, scope>, WellMixed<true, scope>, scope>(task, count, steps);
}

}  // namespace thalweg
