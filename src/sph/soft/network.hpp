#pragma once

// The soft matter as kernels see it. Its tables go by id, and nodes say where each particle is now.

#include "sph/particles/fluid.hpp"

namespace thalweg::sph {

struct SoftNode {
  enum Presence : std::int32_t { absent, ghost, own };

  Ticks at;
  Presence presence;  ///< on this rank
  Vec3<float> velocity;
  std::int32_t slot;
};

struct SpringNetwork {
  SoftNode* nodes;
  const float* mobilities;
  /// Of each particle's springs. A rank holds those of the particles that it has had of late, and
  /// the others start at -1.
  const Range* spans;
  const Spring* springs;
  const Ticks* anchors;
  const float* activations;
  Ticks period;  ///< zero along an axis that has none
  float reach;   ///< in metres; what is nearer than this to a particle is on its rank

  /// In ticks, to the nearest image.
  THALWEG_INLINE Vec3<float> offset(const Ticks& from, const Ticks& to) const {
    Ticks apart = to - from;
    for (int axis = 0; axis < 3 && (period.x | period.y | period.z) != 0; ++axis) {
      while (period[axis] > 0 && abs(apart[axis]) > period[axis] / 2 + 1)
        apart[axis] += apart[axis] > 0 ? -period[axis] : period[axis];
    }
    return as<float>(apart);
  }
};

/// Sets the nodes, and each particle's mobility. Sets `lacks_springs` if one of its own does.
void locate(const Fluid& fluid, const SpringNetwork& network, Field mobility,
            std::int32_t* lacks_springs);

/// What the water does to the corners of membranes, in whole numbers that add up in any order.
struct MembraneReactions {
  std::int64_t* sums;  ///< three for each elastic particle; null without membranes
  float unit;          ///< of acceleration
};

/// Turns the accelerations of elastic particles from those of water into their own, adds their
/// springs and reactions, and stops their shifting. `longest` becomes minus the bits of the longest
/// spring's length, if that is nearly beyond reach.
void pull_springs(const Fluid& fluid, const SpringNetwork& network,
                  const MembraneReactions& reactions, VectorField acceleration, VectorField shift,
                  std::int64_t* longest);

/// Finds seven sums over this rank's own of the particles `ids`: their ticks, their velocities in
/// `unit`, and their number.
void add_up(const SpringNetwork& network, Range ids, double unit, Totals<7>* result);

/// Sets each particle's greatest strain and activation among its springs; zero for water.
void measure_springs(const Fluid& fluid, const SpringNetwork& network, Field strain,
                     Field activation);

}  // namespace thalweg::sph
