#pragma once

#include "core/buffer.hpp"
#include "geometry/distance_grid.hpp"
#include "geometry/shape.hpp"

namespace thalweg {

/// Owns a DistanceGrid on the device.
class SampledVolume {
 public:
  /// Of a shape that is a Volume, as far as it lies in `window`, which is along its own axes and
  /// from its centre. The nodes are half a `spacing` apart, and the same whatever the window.
  DistanceGrid sample(const Shape& shape, const Box<double>& window, double spacing, double margin,
                      int dimensions);

 private:
  Buffer<float> coarse_{"coarse distances"}, fine_{"fine distances"};
  Buffer<std::int32_t> bricks_{"distance bricks"};
};

}  // namespace thalweg
