#include "sph/solvers/cohesion.hpp"

#include "sph/walls/contact.hpp"

namespace thalweg::sph {
namespace {

/// `volumes` is null for water.
THALWEG_INLINE Vector attraction(const Model& model, const Own& own, const Cloud& cloud,
                                 const float* volumes) {
  Vector sum = zero_vector();
  for_each_pair(model, own, cloud, [&](const auto& pair) THALWEG_STAGE {
    const Real beyond = pair.square - model.cohesion_radius * model.cohesion_radius;
    const float volume = volumes != nullptr ? volumes[pair.other] : 1;
    sum = multiply_add(volume * pair.slope * beyond, pair.offset, sum);
  });
  return (-model.cohesion * power<3>(model.tick / model.spacing)) * sum;
}

}  // namespace

void add_cohesion(const Fluid& fluid, VectorField acceleration, double seconds) {
  const FluidView view = fluid.view();
  if (view.model.cohesion == 0) return;
  const VectorColumns accelerations = fluid[acceleration];
  const auto dt = static_cast<float>(seconds);
  for_each_group(
      "add cohesion", view, KOKKOS_LAMBDA(const Own& own, std::int64_t) {
        Vector total = own.read(accelerations) + attraction(view.model, own, view.cloud, nullptr);
        for (const Wall& wall : view.walls) {
          if (wall.adhesion == 0) continue;
          const Vector pull = wall.adhesion * attraction(view.model, own, wall.points, wall.volume);
          total = total + pull;
          if (wall.load >= 0)
            add_load(view.loads, wall, false, own, wall.offset_of(view.model, own), -dt * pull);
        }
        own.write(accelerations, total);
      });
}

}  // namespace thalweg::sph
