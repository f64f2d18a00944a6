#include <cmath>

#include "sph/solvers/solver.hpp"

namespace thalweg::sph {
namespace {

double longest_step_by_forces(const Scene& scene, double acceleration) {
  const Settings& settings = scene.settings;
  const Model& model = scene.model;
  const double spacing = settings.spacing;
  const double by_force = 0.25 * std::sqrt(model.smoothing_length() / max(acceleration, 1e-300));
  const double diffusion_rate = 4 * model.greatest_mobility * model.wall_viscosity *
                                scene.lattice.laplacian / (spacing * spacing);
  const double by_tension =
      0.25 * std::sqrt(settings.density * std::pow(spacing, 3) / max(settings.cohesion, 1e-300));
  return min(by_force, min(0.8 / max(diffusion_rate, 1e-300), by_tension));
}

/// For sound, or for the flow where the solver iterates.
double longest_step_by_speed(const Scene& scene, double speed) {
  const Model& model = scene.model;
  const double signal = scene.settings.iterates()
                            ? max<double>(speed, model.speed)
                            : model.sound_speed * std::sqrt(model.greatest_mobility) + speed;
  return scene.settings.courant * model.smoothing_length() / signal;
}

}  // namespace

double stable_step(const Scene& scene, double speed, double acceleration) {
  const double of_water =
      min(longest_step_by_speed(scene, speed), longest_step_by_forces(scene, acceleration));
  // Springs add their stiffness to the water's.
  return scene.model.elastic == 0 ? of_water : 1 / std::hypot(1 / of_water, 1 / scene.soft_step);
}

}  // namespace thalweg::sph
