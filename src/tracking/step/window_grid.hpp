#pragma once

// A part of the river in which another solver gives the velocity, in three dimensions and around
// solids. Tracers keep their cell and their depth fraction there, but the depth is the window
// grid's.

#include <cstdint>

#include "core/space.hpp"

namespace thalweg {

/// Calls `visit(node, weight, slope of the weight)` for the eight nodes around a place in a grid,
/// which is given in steps from its first node.
template <class Visit>
THALWEG_INLINE void for_each_node_around(const Vec3<std::int32_t>& nodes, const Vec3<float>& place,
                                         const Visit& visit) {
  Vec3<std::int32_t> cell{};
  Vec3<float> share{};
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = truncate(clamp(place[axis], 0, to_real(nodes[axis] - 2)));
    share[axis] = clamp(place[axis] - to_real(cell[axis]), 0, 1);
  }
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3<std::int32_t> up{corner & 1, corner >> 1 & 1, corner >> 2};
    const Vec3<float> sign = as<float>(2 * up - thrice(1));
    const Vec3<float> w = as<float>(thrice(1) - up) + scaled(sign, share);
    const Vec3<std::int32_t> at = cell + up;
    visit((std::int64_t{at.z} * nodes.y + at.y) * nodes.x + at.x, w.x * w.y * w.z,
          scaled(sign, {w.y * w.z, w.x * w.z, w.x * w.y}));
  }
}

/// Lengths are in steps of the grid and along its axes, and heights from its lowest node.
struct WindowGrid {
  struct Node {
    Vec3<float> momentum;  ///< the velocity times the weight
    float weight;          ///< of the water there; 1 in the depth
    float clearance;       ///< to the solids
  };
  struct Column {
    float bed, depth;
    Flag is_inside;
  };

  const Node* nodes = nullptr;  ///< null without a window grid
  const Column* columns = nullptr;
  Vec3<std::int32_t> counts{};
  Point origin{};  ///< from the mesh's first node
  Vec2<float> x_axis{};
  float step = 0;  ///< in metres

  THALWEG_INLINE Vec2<float> to_grid(Vec2<float> metres) const {
    return (1 / step) * Vec2<float>{dot(metres, x_axis), cross(x_axis, metres)};
  }
  THALWEG_INLINE Vec2<float> to_metres(Vec2<float> steps) const {
    return step * multiply_add(steps.x, x_axis, steps.y * left_of(x_axis));
  }

  /// A tracer in the window grid.
  struct TracerInWindow {
    Vec3<float> place{}, velocity{};
    float depth = 0;  ///< zero if it is not in the window grid's water
  };

  THALWEG_CALLED TracerInWindow find(Point position, float fraction) const {
    const Vec2<float> plan = to_grid(
        {static_cast<float>(position.x - origin.x), static_cast<float>(position.y - origin.y)});
    if (min(plan.x, plan.y) < 0 || plan.x > to_real(counts.x - 1) ||
        plan.y > to_real(counts.y - 1) ||
        !columns[truncate(plan.y + 0.5F) * std::int64_t{counts.x} + truncate(plan.x + 0.5F)]
             .is_inside)
      return {};
    const Column column = column_at(plan);
    TracerInWindow visitor{
        {plan.x, plan.y, column.bed + fraction * column.depth}, {}, column.depth};
    if (!feel(visitor.place, visitor.velocity) && clearance_at(visitor.place).distance > 1)
      return {};
    return visitor;
  }

  /// Carries it for so many seconds by the midpoint rule, while it makes a `jump`, which becomes
  /// its whole move in metres. Returns its new depth fraction.
  THALWEG_CALLED float carry(TracerInWindow visitor, float seconds, Vec2<float>& jump) const {
    const Vec2<float> drift = to_grid(jump);
    const float parts =
        clamp(ceil(2 * (seconds * length(visitor.velocity) + length(drift))), 1, 256);
    const float dt = seconds / parts;
    Vec3<float> place = visitor.place;
    for (int part = 0; part < truncate(parts); ++part) {
      feel(place, visitor.velocity);
      feel(multiply_add(dt / 2, visitor.velocity, place), visitor.velocity);
      place = multiply_add(dt, visitor.velocity,
                           place + (1 / parts) * Vec3<float>{drift.x, drift.y, 0});
      place = out_of_solids(place);
    }
    jump = to_metres(place.horizontal() - visitor.place.horizontal());
    const Column column = column_at(place.horizontal());
    return clamp((place.z - column.bed) / max(column.depth, 1e-3F), 0, 1);
  }

 private:
  THALWEG_INLINE Column column_at(Vec2<float> plan) const {
    Column column{};
    for_each_node_around({counts.x, counts.y, 2}, {plan.x, plan.y, 0},
                         [&](std::int64_t node, float weight, const Vec3<float>&) THALWEG_STAGE {
                           if (weight == 0) return;
                           column.bed += weight * columns[node].bed;
                           column.depth += weight * columns[node].depth;
                         });
    return column;
  }

  /// Sets the velocity, unless there is no water there or just below.
  THALWEG_CALLED bool feel(Vec3<float> place, Vec3<float>& velocity) const {
    for (int lower = 0; lower < 3; ++lower, place.z -= 1) {
      Node sum{};
      for_each_node_around(
          counts, place, [&](std::int64_t node, float weight, const Vec3<float>&) THALWEG_STAGE {
            sum.momentum = multiply_add(weight, nodes[node].momentum, sum.momentum);
            sum.weight += weight * nodes[node].weight;
          });
      if (sum.weight < 0.01F) continue;
      velocity = (1 / sum.weight) * sum.momentum;
      return true;
    }
    return false;
  }

  /// With its gradient.
  struct Clearance {
    float distance;
    Vec3<float> slope;
  };

  THALWEG_INLINE Clearance clearance_at(const Vec3<float>& place) const {
    Clearance sum{};
    for_each_node_around(counts, place,
                         [&](std::int64_t node, float weight, const Vec3<float>& slope)
                             THALWEG_STAGE {
                               sum.distance += weight * nodes[node].clearance;
                               sum.slope = multiply_add(nodes[node].clearance, slope, sum.slope);
                             });
    return sum;
  }

  /// By reflection. The margin covers the error of the grid, and keeps tracers where water flows.
  THALWEG_INLINE Vec3<float> out_of_solids(Vec3<float> place) const {
    constexpr float margin = 0.2F;
    for (int round = 0; round < 4; ++round) {
      const auto [distance, slope] = clearance_at(place);
      if (distance >= margin) break;
      const float depth = margin - distance;
      place = multiply_add((depth + min(depth, 0.5F)) / max(length(slope), 1e-3F), slope, place);
    }
    return place;
  }
};

}  // namespace thalweg
