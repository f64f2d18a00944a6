#include "tracking/stepper.hpp"

#include "tracking/tables.hpp"
#include "tracking/well_mixed.hpp"

namespace thalweg {
namespace {

template <class Velocity>
struct StepKernel {
  Model model;
  ParticleData particles;
  Leg leg;

  KOKKOS_FUNCTION void operator()(std::int64_t index, std::int64_t& steps) const {
    Squadron squadron(model, particles, leg, index * particles_in_squadron);
    while (squadron.regroup()) well_mixed_substep<Velocity>(model, particles, leg, squadron);
    steps += squadron.land(particles);
  }
};

}  // namespace

Stepper::Stepper(const River& river, const TrackerSettings& settings) {
  const Tables tables = make_tables(river.mesh, river.flow, settings);
  shapes_ = upload("cell shapes", tables.shapes);
  fields_ = upload("cell fields", tables.fields);
  levels_ = upload("cell levels", tables.levels);
  layer_of_band_ = upload("layer of band", tables.layer_of_band);
  model_ = {.shapes = shapes_.data(),
            .fields = fields_.data(),
            .levels = levels_.data(),
            .layer_of_band = layer_of_band_.data(),
            .level_count = river.flow.levels,
            .key = random_key(settings.seed, Stream::walk),
            .tick_seconds = settings.time.step,
            .vertical_beta = static_cast<float>(settings.mixing.vertical),
            .parabolic = settings.mixing.profile == VerticalProfile::parabolic,
            .isotropic = settings.mixing.along == settings.mixing.across};
}

std::int64_t Stepper::run(const ParticleData& particles, std::int64_t count, const Leg& leg) const {
  const std::int64_t squadrons = (count + particles_in_squadron - 1) / particles_in_squadron;
  if (model_.level_count > 0) {
    return sum_over("step in 3D", squadrons, StepKernel<LayeredVelocity>{model_, particles, leg});
  }
  return sum_over("step in 2D", squadrons,
                  StepKernel<DepthAveragedVelocity>{model_, particles, leg});
}

}  // namespace thalweg
