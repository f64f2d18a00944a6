#pragma once

#include <cstdint>
#include <vector>

#include "core/device.hpp"
#include "storage/checkpoint.hpp"
#include "storage/particle_file.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/step/model.hpp"
#include "tracking/step_clock.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {

/// Concentration, its peak, first arrival and deposition in each cell of the user's mesh. The
/// kernel weighs every cell at every step of a leg, and the ranks add that up after the leg.
class Maps {
 public:
  Maps(const Communicator& communicator, const TrackerInput& input);

  /// The longest leg that the weights have room for.
  std::int32_t most_steps() const { return most_steps_; }
  std::int64_t* cell_weights() const { return weights_.data(); }

  void measure_water(const FlowWindow& window);

  // These are collective.
  void after_leg(const Leg& leg, const Sampler& sampler);
  void write(ParticleFile& file, std::int64_t frame, const ParticleData& particles,
             const Roster& roster, const Sampler& sampler, double tick);
  void save(CheckpointWriter& checkpoint) const;

  void restore(const h5::File& checkpoint);

  /// The kilograms with this fate in each cell of the user's mesh. Public for CUDA's sake.
  std::vector<double> masses(const ParticleData& particles, const Roster& roster,
                             std::int32_t wanted_fate) const;

 private:
  double concentration(std::int32_t source, double mass, double weight) const;
  void note(std::int32_t source, double mass, double tick, const Sampler& sampler);

  Communicator communicator_;
  const TrackerInput& input_;
  std::int32_t most_steps_;
  Array<std::int64_t> weights_;
  std::vector<std::int64_t> staging_;
  std::vector<std::int64_t> summed_;
  // For each cell of the user's mesh:
  std::vector<double> areas_;
  std::vector<Point> volumes_;  ///< in the window's two snapshots
  std::vector<double> peaks_;
  std::vector<double> arrivals_;
};

}  // namespace thalweg
