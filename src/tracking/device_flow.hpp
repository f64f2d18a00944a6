#pragma once

#include <cstddef>
#include <cstdint>

#include "core/device.hpp"
#include "flow/river.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/settings.hpp"
#include "tracking/step/model.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

/// The river on the device, one window of time after another.
class DeviceFlow {
 public:
  DeviceFlow(const River& river, const TrackerSettings& settings);

  /// Whether `tick` lies in a window that is not loaded.
  bool is_behind(double tick) const { return window_ == none || tick >= end_tick(); }
  /// Reads the window that `tick` lies in, and points the model at its tables.
  void load(double tick, Model& model);

  const FlowWindow& window() const { return river_.windows()[window_]; }
  double end_tick() const;
  const Sampler& sampler() const { return sampler_; }

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  void load_nodes(const WindowFlow& flow);

  const River& river_;
  const TrackerSettings& settings_;
  StepClock clock_;
  std::size_t window_ = none;
  Array<Quad> shapes_, fields_, levels_, wet_spans_;
  Array<std::int32_t> layer_of_band_;
  Array<SampledCell> cells_;
  Array<Point> positions_;
  Array<SampledNode> nodes_;
  Array<Level> columns_;
  Sampler sampler_{};
};

}  // namespace thalweg
