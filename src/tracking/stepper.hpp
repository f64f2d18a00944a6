#pragma once

#include <cstdint>

#include "core/device.hpp"
#include "flow/river.hpp"
#include "tracking/model.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/settings.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

/// Holds the tables on the device, and launches the step kernel.
class Stepper {
 public:
  Stepper(const River& river, const TrackerSettings& settings);

  const Model& model() const { return model_; }

  /// Takes the first `count` particles through the leg, and returns the particle-steps.
  std::int64_t run(const ParticleData& particles, std::int64_t count, const Leg& leg) const;

 private:
  Array<Quad> shapes_;
  Array<Quad> fields_;
  Array<Quad> levels_;
  Array<std::int32_t> layer_of_band_;
  Model model_;
};

}  // namespace thalweg
