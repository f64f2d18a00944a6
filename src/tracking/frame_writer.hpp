#pragma once

#include <cstdint>
#include <vector>

#include "core/device.hpp"
#include "flow/river.hpp"
#include "parallel/bin_sort.hpp"
#include "parallel/communicator.hpp"
#include "storage/particle_file.hpp"
#include "tracking/frame_layout.hpp"
#include "tracking/model.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/sampler.hpp"

namespace thalweg {

/// Writes frames. Ranks hold particles by place and the file holds them by id, so each sample goes
/// to the rank that writes its column. That happens in rounds of one slab a rank, which keeps the
/// buffers small.
class FrameWriter {
 public:
  FrameWriter(const Communicator& communicator, const River& river, const Model& model,
              std::int64_t particles);

  /// Collective.
  void write(ParticleFile& file, std::int64_t frame, const ParticleData& particles, BinSort& sort);

 private:
  Communicator communicator_;
  FrameLayout layout_;
  Array<SampledCell> cells_;
  Array<SampledNode> nodes_;
  Array<Level> columns_;
  Sampler sampler_{};
  Array<Sample> samples_;
  std::vector<Sample> staging_;
  std::vector<Sample> received_;
  FrameRows rows_;
};

}  // namespace thalweg
