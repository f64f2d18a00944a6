#include "sph/solvers/custom_step.hpp"

#include <cstddef>
#include <thalweg/particle.hpp>

namespace thalweg::sph {

CustomStep::CustomStep(Fluid& fluid, const PressureSystem& system, double seconds, double stiffness,
                       std::function<double()> prediction)
    : fluid_(fluid), system_(system), prediction_(std::move(prediction)) {
  const Settings& settings = fluid.scene().settings;
  dt = seconds;
  density = settings.density;
  tolerance = settings.tolerance;
  max_iterations = settings.most_iterations;
  bulk_modulus = density * stiffness;
  fluid.share(fluid.compression);
}

plugin::SolverArrays CustomStep::arrays() const {
  static_assert(offsetof(Group, first) == 0 && offsetof(Group, count) == sizeof(std::int32_t));
  const FluidView view = fluid_.view();
  const PairListView pairs = system_.pairs();
  const VectorColumns forces = fluid_[system_.forces];
  return {.groups = reinterpret_cast<const std::int32_t*>(view.groups),
          .group_count = view.end_group,
          .group_words = static_cast<int>(sizeof(Group)) / 4,
          .lanes = lanes,
          .lists = pairs.lists,
          .slopes = pairs.slopes,
          .stride = pairs.stride,
          .gradient_scale = view.model.gradient_scale * pairs.slope_unit,
          .tick = view.model.tick,
          .position = {view.position.x, view.position.y, view.position.z},
          .velocity = {view.velocity.x, view.velocity.y, view.velocity.z},
          .compression = view.compression,
          .predicted_compression = fluid_[system_.predicted_compression],
          .response = fluid_[system_.response()],
          .pressure = view.pressure,
          .acceleration = {forces.x, forces.y, forces.z},
          .density = density,
          .dt = dt};
}

}  // namespace thalweg::sph
