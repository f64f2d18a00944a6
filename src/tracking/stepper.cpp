#include "tracking/stepper.hpp"

#include "tracking/pack_run.hpp"
#include "tracking/tables.hpp"

namespace thalweg {
namespace {

template <class Velocity>
struct StepKernel {
  Model model;
  ParticleData particles;
  Leg leg;

  KOKKOS_FUNCTION void operator()(std::int64_t pack, std::int64_t& steps) const {
    steps += run_pack<Velocity>(model, particles, leg, pack * lanes);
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
  const std::int64_t packs = (count + lanes - 1) / lanes;
  if (model_.level_count > 0) {
    return sum_over("step in 3D", packs, StepKernel<LayeredVelocity>{model_, particles, leg});
  }
  return sum_over("step in 2D", packs, StepKernel<DepthAveragedVelocity>{model_, particles, leg});
}

}  // namespace thalweg
