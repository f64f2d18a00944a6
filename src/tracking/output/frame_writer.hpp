#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>

#include "storage/column_distributor.hpp"
#include "tracking/output/frame_rows.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/river/outline.hpp"

namespace thalweg {

/// Writes the datasets that have a column for each particle; every call is collective.
class FrameWriter {
 public:
  FrameWriter(const Communicator& communicator, const RiverMetadata& river,
              const TrackerSettings& settings, const ParticleData& particles, BinSort& sort);

  void write_origins(ParticleFile& file, const ReleasePlan& plan);
  /// With `defers`, it only takes the frame to the host, and go_on() writes it.
  void write_frame(ParticleFile& file, std::int64_t frame, const Sampler& sampler, double tick,
                   bool defers);
  /// Writes at least this share of what is left of such a frame.
  void go_on(double share);
  bool is_writing() const { return !deferred_.rounds.empty(); }
  void write_fates(ParticleFile& file, const Sampler& sampler, double tick);

  // CUDA needs the functions that hold kernels to be public.

  /// Sorts by column the particles with fates from active to `last_fate`.
  void sort_by_column(std::int32_t last_fate);

 private:
  struct DeferredFrame {
    ParticleFile* file = nullptr;
    std::int64_t frame = 0;
    std::deque<std::vector<Sample>> rounds;  ///< the last so many
  };

  ColumnDistributor::MakeRows<Sample> frame_rows();

  const TrackerSettings& settings_;
  ParticleData particles_;
  FileLayout layout_;
  ColumnDistributor distributor_;
  FrameRows rows_;
  DeferredFrame deferred_;
};

}  // namespace thalweg
