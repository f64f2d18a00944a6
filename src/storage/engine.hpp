#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "storage/checkpoint.hpp"
#include "storage/hdf5.hpp"
#include "storage/particle_file.hpp"
#include "storage/table.hpp"

namespace thalweg {

/// The state of a run in numbers, summed over the ranks.
struct RunStatistics {
  std::int64_t steps = 0;
  std::int64_t particle_steps = 0;
  std::int64_t migrated = 0;  ///< times that a particle changed rank, since the last restart
  std::int64_t unreleased = 0;
  std::vector<std::pair<std::string, std::int64_t>> fates;  ///< of those released
  std::vector<std::pair<std::string, double>> solver = {};  ///< figures of an SPH run
  std::vector<std::string> warnings = {};
  std::vector<std::pair<std::string, double>> volumes = {};  ///< the balance of its water
  /// Of the water, where `fates` are those of tracers.
  std::vector<std::pair<std::string, std::int64_t>> fluid_fates = {};
  std::vector<std::pair<std::string, double>> water = {};   ///< the balance of a river
  std::vector<std::pair<std::string, double>> mixing = {};  ///< its mean coefficients
  std::vector<std::string> assumptions = {};                ///< what was read and chosen, on rank 0
  std::int64_t own_particle_steps = 0;  ///< of this rank alone, since the last restart
  std::int64_t most_cells_held = 0;     ///< of the river, by any rank at any time
};

/// The solution has become meaningless. Engine::advance() throws it on all ranks, and the engine
/// can still give its answers up to that time.
struct SolutionBlewUp : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// All that the run loop knows of an engine. Every call is collective. The first is either start()
/// or restore().
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  virtual void start() = 0;
  virtual void restore(const h5::File& checkpoint) = 0;
  virtual void save(CheckpointWriter& checkpoint) = 0;

  /// Moves on by a fraction of a second of work, towards the time `until`, and returns the time
  /// reached. It stops on a frame's time exactly, and on any other at most a step late.
  virtual double advance(double until) = 0;

  /// The last time on the way to `time` at which the engine can pause and change no result.
  virtual double pause_before(double time) const = 0;

  /// The warnings that have come up since the last call. Not collective.
  virtual std::vector<std::string> take_warnings() { return {}; }

  /// There is one file, or two where both engines run.
  virtual void write_frame(std::span<ParticleFile> files, std::int64_t frame) = 0;

  /// The same, but a GPU's engine may leave part of the writing to be done while its next steps
  /// run.
  virtual void start_frame(std::span<ParticleFile> files, std::int64_t frame) {
    write_frame(files, frame);
  }
  /// Whether any is left. Not collective.
  virtual bool is_writing() const { return false; }
  virtual void finish_writing() {}

  /// Writes what has become of each particle, when a run ends or stops.
  virtual void write_fates(ParticleFile& /*file*/) {}

  /// The tables so far, on rank 0. Asking for them changes no result.
  virtual std::vector<Table> answers() = 0;

  virtual std::int64_t particle_steps() const = 0;
  virtual RunStatistics statistics() const = 0;
};

}  // namespace thalweg
