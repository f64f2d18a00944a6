#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/device.hpp"
#include "parallel/communicator.hpp"
#include "storage/checkpoint.hpp"
#include "tracking/input.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/step/model.hpp"

namespace thalweg {

/// Owns the device memory of a rank's particles. Their number never changes: a rank holds its even
/// share of all particles, be they waiting, moving or gone.
class Particles {
 public:
  /// Allocates the arrays that `wanted` has.
  explicit Particles(const ParticleData& wanted);

  const ParticleData& data() const { return data_; }

  /// In a checkpoint they are the `share` of `total`, in whatever order the ranks hold them.
  void save(CheckpointWriter& checkpoint, std::int64_t total, Range share);
  void restore(const h5::File& checkpoint, Range share);

  /// From the offsets in metres that a checkpoint of format 1 holds in either scheme.
  void convert_to_cell_coordinates(const Sampler& sampler);

  /// Sets going those that are released up to this tick, and returns how many they are.
  std::int64_t release_until(double tick, const Model& model, const Sampler& sampler);

  /// Strands and refloats them when the flow jumps to another snapshot.
  void follow_the_water(double tick, const ReleaseTable& release_table, const Sampler& sampler);

  std::array<std::int64_t, fate::count> count_fates(double tick) const;

 private:
  std::vector<std::shared_ptr<void>> memory_;
  ParticleData data_;
};

}  // namespace thalweg
