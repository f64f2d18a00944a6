#pragma once

// What the tracker writes to particles.h5.

#include <cstdint>
#include <span>
#include <vector>

#include "core/vec.hpp"
#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "storage/particle_file.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

/// One particle in a frame, on its way to the rank that writes its column.
struct Sample {
  std::int64_t column;
  Point position;
  double bed;
  double depth;
  float fraction;
  Vec3<float> velocity;
  std::int32_t cell;   ///< in the user's file
  std::int32_t layer;  ///< -1 in a 2D run
};

FrameLayout tracker_layout(std::int64_t particles);

ResultGrid result_grid(const River& river, bool with_coordinates);

/// Turns samples in any order into the rows of the layout's variables.
class FrameRows {
 public:
  explicit FrameRows(std::int64_t cells_in_layer) : cells_in_layer_(cells_in_layer) {}

  /// Columns without a sample read NaN and -1.
  std::vector<const void*> fill(Range columns, std::span<const Sample> samples);

 private:
  std::int64_t cells_in_layer_;
  std::vector<const Sample*> sample_of_;
  std::vector<double> x_, y_, z_, bed_, surface_, depth_, height_;
  std::vector<Vec3<double>> velocity_;
  std::vector<std::int64_t> cell_2d_, cell_3d_;
};

}  // namespace thalweg
