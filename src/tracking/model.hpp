#pragma once

#include <cstdint>

#include "core/lanes.hpp"
#include "core/random.hpp"

namespace thalweg {

/// All that a step depends on but the particles. The pointers are to Tables on the device.
struct Model {
  const Quad* shapes = nullptr;
  const Quad* fields = nullptr;
  const Quad* levels = nullptr;
  const std::int32_t* layer_of_band = nullptr;
  std::int32_t level_count = 0;

  RandomKey key{};
  double tick_seconds = 0;
  float vertical_beta = 0;
  bool parabolic = false;
  bool isotropic = true;
};

}  // namespace thalweg
