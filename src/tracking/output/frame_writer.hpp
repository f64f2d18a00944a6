#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/device.hpp"
#include "flow/river.hpp"
#include "parallel/bin_sort.hpp"
#include "parallel/communicator.hpp"
#include "storage/particle_file.hpp"
#include "tracking/output/frame_rows.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/particle_data.hpp"

namespace thalweg {

/// Writes the datasets that have a column for each particle; every call is collective. Ranks hold
/// particles by place and the file holds them by id, so each sample goes to the rank that writes
/// its column. That happens in rounds of one slab a rank, which keeps the buffers small.
class FrameWriter {
 public:
  FrameWriter(const Communicator& communicator, const River& river, const TrackerSettings& settings,
              const ParticleData& particles, BinSort& sort);

  void write_origins(ParticleFile& file, const ReleasePlan& plan);
  void write_frame(ParticleFile& file, std::int64_t frame, const Sampler& sampler, double tick);
  void write_fates(ParticleFile& file, const Sampler& sampler, double tick);

  // CUDA needs the functions that hold kernels to be public.

  /// Sorts by column the particles with fates from active to `last_fate`.
  void sort_by_column(std::int32_t last_fate);

  /// Writes `rows(columns, samples)` from the `sample(slot)` of each of those.
  template <class Row, class MakeSample>
  void deal(ParticleFile& file, std::int64_t row, const MakeSample& sample,
            const std::function<RowValues(Range, std::span<const Row>)>& rows);

 private:
  Range columns_in(std::int64_t round) const;

  Communicator communicator_;
  const TrackerSettings& settings_;
  ParticleData particles_;
  BinSort& sort_;
  FileLayout layout_;
  std::int64_t width_;  ///< of the run of columns that a rank writes in a round
  std::int64_t rounds_;
  Array<char> samples_;
  std::vector<char> staging_;
  std::vector<char> received_;
  FrameRows rows_;
};

}  // namespace thalweg
