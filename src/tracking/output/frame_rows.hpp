#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/vec.hpp"
#include "parallel/communicator.hpp"
#include "storage/particle_file.hpp"
#include "tracking/release/plan.hpp"

namespace thalweg {

/// One particle in a frame, on its way to the rank that writes its column.
struct Sample {
  std::int64_t column;
  Point position;
  double bed;
  double depth;
  float fraction;
  Vec3<float> velocity;
  float shear_stress;
  std::int32_t cell;   ///< in the user's file
  std::int32_t layer;  ///< -1 in a 2D run
  std::int32_t fate;
};

/// Likewise at the end of a run.
struct FateSample {
  std::int64_t column;
  Point position;
  double time;
  float fraction;
  std::int32_t fate;
};

struct ValueSample {
  std::int64_t column;
  double value;
};

/// Turns samples in any order into rows of the file's datasets, which are valid until the next
/// call.
class FrameRows {
 public:
  FrameRows(const FileLayout& layout, std::int64_t cells_in_layer);

  /// Columns without a sample read NaN and -1.
  RowValues frame(Range columns, std::span<const Sample> samples);
  RowValues fates(Range columns, std::span<const FateSample> samples);
  RowValues values(Range columns, std::span<const ValueSample> samples, const std::string& path);

  /// What never changes about the particles, of which every `stride`-th has a column.
  RowValues origins(Range columns, const ReleasePlan& plan, std::int64_t stride);

 private:
  /// Adds the row of `value(item)`, if the layout has that dataset.
  template <class Item, class Value>
  void add(const std::string& path, const std::vector<Item>& items, const Value& value);

  std::vector<std::string> paths_;
  std::int64_t cells_in_layer_;
  RowValues rows_;
  std::vector<std::vector<char>> buffers_;
};

}  // namespace thalweg
