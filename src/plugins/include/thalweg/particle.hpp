#pragma once

// SPH particles as a solver sees them.

#include <cstdint>
#include <thalweg/vector.hpp>

namespace thalweg::plugin {

/// Thalweg's own layout, which changes between versions. Solvers use Particle.
struct SolverArrays {
  /// Each group's record starts with its first slot and its count, which is `lanes` at most.
  const std::int32_t* groups;
  std::int64_t group_count;
  int group_words, lanes;

  const std::int32_t* lists;
  const std::uint16_t* slopes;
  std::int64_t stride;
  double gradient_scale, tick;

  const std::int32_t* position[3];
  const float* velocity[3];
  const float *compression, *predicted_compression, *response;
  float* pressure;
  float* acceleration[3];
  double density, dt;

  THALWEG_FUNCTION Vector velocity_at(std::int64_t slot) const {
    return {velocity[0][slot], velocity[1][slot], velocity[2][slot]};
  }
};

struct Neighbour {
  Vector offset;    ///< from it to the particle
  Vector gradient;  ///< its volume times the gradient of the kernel
  Vector velocity;
  double compression;
};

/// A compression is the density over that at rest, less one.
class Particle {
 public:
  THALWEG_FUNCTION Particle(const SolverArrays& arrays, std::int64_t group, int lane)
      : all_(arrays),
        group_(group),
        lane_(lane),
        slot_(arrays.groups[group * arrays.group_words] + lane) {}

  THALWEG_FUNCTION Vector velocity() const { return all_.velocity_at(slot_); }
  THALWEG_FUNCTION double compression() const { return all_.compression[slot_]; }
  /// As the last Step::predict() found it.
  THALWEG_FUNCTION double predicted_compression() const {
    return all_.predicted_compression[slot_];
  }
  /// A bound on the compression that one pascal here undoes within the step, walls included.
  THALWEG_FUNCTION double relief() const {
    return all_.dt * all_.dt * all_.response[slot_] / all_.density;
  }

  /// That of the last step, until it is set. Below a free surface, suction counts as zero.
  THALWEG_FUNCTION double pressure() const { return all_.density * all_.pressure[slot_]; }
  THALWEG_FUNCTION void set_pressure(double pascals) const {
    all_.pressure[slot_] = static_cast<float>(pascals / all_.density);
  }
  /// Adds to gravity, viscosity and the other forces of this step.
  THALWEG_FUNCTION void accelerate(const Vector& by) const {
    all_.acceleration[0][slot_] += static_cast<float>(by.x);
    all_.acceleration[1][slot_] += static_cast<float>(by.y);
    all_.acceleration[2][slot_] += static_cast<float>(by.z);
  }

  /// Calls `visit(neighbour)` for the other particles within the kernel's support, on any rank.
  template <class Visit>
  THALWEG_FUNCTION void for_each_neighbour(const Visit& visit) const {
    const int tile = all_.lanes == 1 ? 32 : 1;  // of lists that are interleaved
    const std::int64_t list = (group_ - group_ % tile) * all_.stride + group_ % tile;
    for (std::int64_t index = 1; index <= all_.lists[list]; ++index) {
      const std::int32_t other = all_.lists[list + index * tile];
      const double slope = all_.slopes[(list + index * tile) * all_.lanes + lane_];
      if (slope == 0 || other == slot_) continue;
      const Vector ticks{apart(0, other), apart(1, other), apart(2, other)};
      visit(Neighbour{all_.tick * ticks, -all_.gradient_scale * slope * ticks,
                      all_.velocity_at(other), all_.compression[other]});
    }
  }

 private:
  THALWEG_FUNCTION double apart(int axis, std::int32_t other) const {
    return all_.position[axis][slot_] - all_.position[axis][other];
  }

  const SolverArrays& all_;
  std::int64_t group_;
  int lane_;
  std::int32_t slot_;
};

}  // namespace thalweg::plugin
