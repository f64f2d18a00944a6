#include <cmath>

#include "sph/solvers/solver.hpp"

namespace thalweg::sph {

StepLimits::StepLimits(const Scene& scene, double speed, double acceleration) {
  const Settings& settings = scene.settings;
  const Model& model = scene.model;
  const double spacing = settings.spacing;
  const double signal = settings.iterates()
                            ? max<double>(speed, model.speed)
                            : model.sound_speed * std::sqrt(model.greatest_mobility) + speed;
  by_speed = settings.courant * model.smoothing_length() / signal;
  by_force = 0.25 * std::sqrt(model.smoothing_length() / max(acceleration, 1e-300));
  const double diffusion_rate = 4 * model.greatest_mobility * model.wall_viscosity *
                                scene.lattice.laplacian / (spacing * spacing);
  by_viscosity = 0.8 / max(diffusion_rate, 1e-300);
  by_tension =
      0.25 * std::sqrt(settings.density * std::pow(spacing, 3) / max(settings.cohesion, 1e-300));
}

double stable_step(const Scene& scene, double speed, double acceleration) {
  const auto [by_speed, by_force, by_viscosity, by_tension] =
      StepLimits(scene, speed, acceleration);
  const double of_water = min(min(by_speed, by_force), min(by_viscosity, by_tension));
  // Springs add their stiffness to the water's.
  return scene.model.elastic == 0 ? of_water : 1 / std::hypot(1 / of_water, 1 / scene.soft_step);
}

}  // namespace thalweg::sph
