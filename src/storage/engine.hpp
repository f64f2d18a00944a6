#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "storage/particle_file.hpp"

namespace thalweg {

/// The state of a run in numbers, summed over the ranks.
struct Census {
  std::int64_t steps = 0;
  std::int64_t particle_steps = 0;
  std::int64_t migrated = 0;  ///< times that a particle changed rank
  std::int64_t unreleased = 0;
  std::vector<std::pair<std::string, std::int64_t>> fates;  ///< of those released
};

/// All that the run loop knows of an engine. Every call is collective.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Moves on by about a second of work, and no further than the time `until`. Returns the time
  /// reached, which is `until` exactly once it is there.
  virtual double advance(double until) = 0;

  virtual void write_frame(ParticleFile& file, std::int64_t frame) = 0;
  virtual std::int64_t particle_steps() const = 0;
  virtual Census census() const = 0;
};

}  // namespace thalweg
