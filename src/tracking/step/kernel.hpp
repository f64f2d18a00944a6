#pragma once

#include <cstdint>

#include "core/device.hpp"
#include "tracking/step/particle_block.hpp"

namespace thalweg {

// Each takes the first `count` particles through the step batch, and leaves the particle-steps
// on the device. The host does not wait for it.
void run_well_mixed_plain(const KernelArguments& task, std::int64_t count, std::int64_t* steps);
void run_well_mixed_observed(const KernelArguments& task, std::int64_t count, std::int64_t* steps);
void run_well_mixed_unsteady(const KernelArguments& task, std::int64_t count, std::int64_t* steps);
void run_well_mixed(const KernelArguments& task, std::int64_t count, std::int64_t* steps);
void run_fluvial_particle(const KernelArguments& task, std::int64_t count, std::int64_t* steps);

template <class Scheme, KernelScope Scope>
struct StepKernel {
  KernelArguments given;

  KOKKOS_FUNCTION void operator()(std::int64_t index, std::int64_t& steps) const {
    if constexpr (Scope == KernelScope::all) {
      steps += run(given, index);
    } else {
      KernelArguments narrowed = given;
      narrowed.model.physics = given.model.physics.within(Scope);
      steps += run(narrowed, index);
    }
  }

  THALWEG_INLINE std::int64_t run(const KernelArguments& task, std::int64_t index) const {
    ParticleBlock<typename Scheme::Pack> particle_block(task, index * particles_in_particle_block);
    while (particle_block.regroup()) Scheme::substep(task, given, particle_block);
    return particle_block.land(task);
  }
};

template <class DepthAveraged, class Layered, KernelScope Scope>
void run_kernel(const KernelArguments& task, std::int64_t count, std::int64_t* steps) {
  const std::int64_t blocks =
      (count + particles_in_particle_block - 1) / particles_in_particle_block;
  if (task.model.layer_count > 0)
    return total_over("step in 3D", blocks, steps, StepKernel<Layered, Scope>{task});
  total_over("step in 2D", blocks, steps, StepKernel<DepthAveraged, Scope>{task});
}

}  // namespace thalweg
