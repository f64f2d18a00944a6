#pragma once

// What a frame says of a particle. It is worked out from the nodes in double precision, since
// elevations and map coordinates need more than the step's tables hold.

#include <cstdint>

#include "core/lanes.hpp"
#include "flow/cell_map.hpp"
#include "flow/snapshot.hpp"
#include "tracking/output/frame_rows.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/step/patch.hpp"
#include "tracking/tables.hpp"

namespace thalweg {

struct SampledCell {
  Four<std::int32_t> nodes;
  std::int32_t source;
};

struct SampledNode {
  double bed;
  double depth;
  Point velocity;
  double shear_stress;
};

/// Interpolates between a cell's nodes, and between those of two snapshots.
class NodeWeights {
 public:
  THALWEG_INLINE NodeWeights(const Four<std::int32_t>& nodes, Point local, std::int32_t later_nodes,
                             double weight)
      : nodes_(nodes), later_nodes_(later_nodes), weight_(weight) {
    const double both = nodes.c == nodes.d ? 0 : local.x * local.y;
    shares_ = {local.x - both, both, local.y - both};
  }

  template <class Value>
  THALWEG_INLINE double operator()(const Value& value) const {
    if (later_nodes_ == 0) return in_snapshot(value, 0);
    // This form gives either snapshot exactly at its own time.
    return (1 - weight_) * in_snapshot(value, 0) + weight_ * in_snapshot(value, later_nodes_);
  }

 private:
  template <class Value>
  THALWEG_INLINE double in_snapshot(const Value& value, std::int32_t base) const {
    const double first = value(base + nodes_.a);
    return first + (shares_.x * (value(base + nodes_.b) - first) +
                    shares_.y * (value(base + nodes_.c) - first) +
                    shares_.z * (value(base + nodes_.d) - first));
  }

  Four<std::int32_t> nodes_;
  std::int32_t later_nodes_;
  double weight_;
  Vec3<double> shares_{};
};

struct Sampler {
  const SampledCell* cells;
  const Point* positions;
  const SampledNode* nodes;  ///< of the window's first snapshot, then of its second
  const Level* columns;      ///< likewise
  const std::int32_t* layer_of_band;
  const Quad* wet_spans;
  int levels;
  std::int32_t later_nodes;  ///< zero unless the window blends
  double from_tick;
  double ticks;
  Patch patch{};

  struct Located {
    Point position;
    NodeWeights at;
  };

  THALWEG_INLINE double weight_at(double tick) const {
    return later_nodes == 0 ? 0 : (tick - from_tick) / ticks;
  }

  THALWEG_INLINE bool is_wet(std::int32_t cell, double tick) const {
    return wet_spans == nullptr ||
           (wet_spans[cell].a <= weight_at(tick) && weight_at(tick) <= wet_spans[cell].b);
  }

  THALWEG_INLINE Located locate(const ParticleData& particles, std::int64_t slot,
                                double tick) const {
    const Four<std::int32_t>& corners = cells[particles.cell[slot]].nodes;
    const Point first = positions[corners.a];
    const Point along = positions[corners.b] - first;
    const Point across = positions[corners.d] - first;
    const Point far = positions[corners.c] - first;
    const CellMap<double> map{along, across,
                              corners.c == corners.d ? Point{0, 0} : far - along - across};
    const Point local = map.locate({particles.x[slot], particles.y[slot]}).local;
    return {first + map.offset(local), NodeWeights(corners, local, later_nodes, weight_at(tick))};
  }

  THALWEG_INLINE double bed(const NodeWeights& at) const {
    return at([&](std::int32_t node) { return nodes[node].bed; });
  }

  THALWEG_INLINE double depth(const NodeWeights& at) const {
    return at([&](std::int32_t node) { return nodes[node].depth; });
  }

  THALWEG_INLINE Sample operator()(const ParticleData& particles, std::int64_t slot,
                                   double tick) const {
    const auto [position, at] = locate(particles, slot, tick);
    Sample sample{};
    sample.position = position;
    sample.bed = bed(at);
    sample.depth = depth(at);
    sample.shear_stress =
        static_cast<float>(at([&](std::int32_t node) { return nodes[node].shear_stress; }));
    sample.fraction = particles.fraction[slot];
    sample.cell = cells[particles.cell[slot]].source;
    sample.layer = -1;
    sample.fate = particles.fate[slot];
    if (levels > 0) {
      sample_column(at, sample);
    } else {
      sample.velocity.x =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.x; }));
      sample.velocity.y =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.y; }));
    }
    if (patch.nodes != nullptr) sample_patch(sample);
    return sample;
  }

  THALWEG_INLINE void sample_patch(Sample& sample) const {
    const Patch::Visitor visitor = patch.find(sample.position - positions[0], sample.fraction);
    if (visitor.depth == 0) return;
    const Vec2<float> level = patch.to_metres(visitor.velocity.horizontal());
    sample.depth = patch.step * visitor.depth;
    sample.velocity = {level.x, level.y, patch.step * visitor.velocity.z};
  }

  THALWEG_INLINE void sample_column(const NodeWeights& at, Sample& sample) const {
    const auto on_level = [&](int level, const auto& value) {
      return at([&](std::int32_t node) {
        return value(columns[static_cast<std::size_t>(node) * levels + level]);
      });
    };
    const auto height_of = [](const Level& level) { return level.height; };
    const double height = sample.fraction * sample.depth;
    int layer = layer_of_band[static_cast<int>(sample.fraction * depth_bands)];
    double low = on_level(layer, height_of);
    double high = on_level(layer + 1, height_of);
    while (height < low && layer > 0) {
      high = low;
      low = on_level(--layer, height_of);
    }
    while (height > high && layer + 2 < levels) {
      low = high;
      high = on_level(++layer + 1, height_of);
    }
    const double weight = clamp((height - low) / max(high - low, 1e-9), 0, 1);
    const auto between = [&](const auto& value) {
      return static_cast<float>(blend(on_level(layer, value), on_level(layer + 1, value), weight));
    };
    sample.layer = layer;
    sample.velocity = {between([](const Level& level) { return level.velocity.x; }),
                       between([](const Level& level) { return level.velocity.y; }),
                       between([](const Level& level) { return level.velocity.z; })};
  }
};

}  // namespace thalweg
