#pragma once

// What a frame says of a particle. It is worked out from the nodes in double precision, since
// elevations and map coordinates need more than the step's tables hold.

#include <cstdint>

#include "core/lanes.hpp"
#include "flow/discharge/triangles.hpp"
#include "flow/fields/snapshot.hpp"
#include "flow/mesh/cell_map.hpp"
#include "tracking/output/frame_rows.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/river/cell_places.hpp"
#include "tracking/river/tables.hpp"
#include "tracking/step/window_grid.hpp"

namespace thalweg {

struct SampledCell {
  Four<std::int32_t> nodes;
  std::int32_t source;
  std::int32_t head;  ///< the first cell with that source
  float distance;     ///< along the river, if the case has stations
};

/// The ticks of a window; none unless it blends two snapshots.
struct WindowClock {
  double from_tick = 0, ticks = 0;

  THALWEG_INLINE bool blends() const { return ticks != 0; }
  THALWEG_INLINE double weight_at(double tick) const {
    return blends() ? (tick - from_tick) / ticks : 0;
  }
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
  THALWEG_INLINE NodeWeights(const Four<std::int32_t>& nodes, Point local, bool blends,
                             double weight)
      : nodes_(nodes), blends_(blends), weight_(weight) {
    const double both = nodes.c == nodes.d ? 0 : local.x * local.y;
    shares_ = {local.x - both, both, local.y - both};
  }

  template <class Value>
  THALWEG_INLINE double operator()(const Value& value) const {
    if (!blends_) return in_snapshot(value, 1, 0);
    // This form gives either snapshot exactly at its own time.
    return (1 - weight_) * in_snapshot(value, 2, 0) + weight_ * in_snapshot(value, 2, 1);
  }

 private:
  template <class Value>
  THALWEG_INLINE double in_snapshot(const Value& value, std::int32_t stride,
                                    std::int32_t which) const {
    const double first = value(stride * nodes_.a + which);
    return first + (shares_.x * (value(stride * nodes_.b + which) - first) +
                    shares_.y * (value(stride * nodes_.c + which) - first) +
                    shares_.z * (value(stride * nodes_.d + which) - first));
  }

  Four<std::int32_t> nodes_;
  bool blends_;
  double weight_;
  Vec3<double> shares_{};
};

struct Sampler {
  CellPlaces places;
  std::int64_t cell_count;  ///< that it holds
  const SampledCell* cells;
  const Point* positions;
  const SampledNode* nodes;  ///< each in the window's first snapshot, and then in its second
  const Level* columns;      ///< likewise
  const std::int32_t* layer_of_band;
  const Quad* wet_spans;
  int levels;
  bool in_cell_coordinates;  ///< see ParticleData::x
  WindowClock clock;
  Point origin;  ///< the mesh's first node
  WindowGrid window_grid{};

  struct LocatedParticle {
    Point position;
    NodeWeights at;
  };

  THALWEG_INLINE const SampledCell& cell(std::int32_t index) const {
    return cells[places.place_of(index)];
  }

  THALWEG_INLINE bool is_wet(std::int32_t index, double tick) const {
    if (wet_spans == nullptr) return true;
    const Quad& span = wet_spans[places.place_of(index)];
    return span.a <= clock.weight_at(tick) && clock.weight_at(tick) <= span.b;
  }

  THALWEG_INLINE CellMap<double> map_of(const Four<std::int32_t>& corners) const {
    const Point first = positions[corners.a];
    const Point along = positions[corners.b] - first;
    const Point across = positions[corners.d] - first;
    const Point far = positions[corners.c] - first;
    return {along, across, corners.c == corners.d ? Point{0, 0} : far - along - across};
  }

  THALWEG_INLINE LocatedParticle locate(const ParticleData& particles, std::int64_t slot,
                                        double tick) const {
    const Four<std::int32_t>& corners = cell(particles.cell[slot]).nodes;
    const CellMap<double> map = map_of(corners);
    const Vec2<float> held{particles.x[slot], particles.y[slot]};
    const Point local =
        map.locate(in_cell_coordinates ? from_cell_coordinates(map, held) : Point{held.x, held.y})
            .local;
    return {positions[corners.a] + map.offset(local),
            NodeWeights(corners, local, clock.blends(), clock.weight_at(tick))};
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
    sample.cell = cell(particles.cell[slot]).source;
    sample.layer = -1;
    sample.fate = particles.fate_at(slot, tick);
    if (levels > 0) {
      sample_column(at, sample);
    } else {
      sample.velocity.x =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.x; }));
      sample.velocity.y =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.y; }));
    }
    if (window_grid.nodes != nullptr) sample_window_grid(sample);
    return sample;
  }

  THALWEG_INLINE void sample_window_grid(Sample& sample) const {
    const WindowGrid::TracerInWindow visitor =
        window_grid.find(sample.position - origin, sample.fraction);
    if (visitor.depth == 0) return;
    const Vec2<float> level = window_grid.to_metres(visitor.velocity.horizontal());
    sample.depth = window_grid.step * visitor.depth;
    sample.velocity = {level.x, level.y, window_grid.step * visitor.velocity.z};
  }

  THALWEG_INLINE void sample_column(const NodeWeights& at, Sample& sample) const {
    const auto on_level = [&](int level, const auto& value) THALWEG_STAGE {
      return at([&](std::int32_t node) THALWEG_STAGE {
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
    const auto between = [&](const auto& value) THALWEG_STAGE {
      return static_cast<float>(blend(on_level(layer, value), on_level(layer + 1, value), weight));
    };
    sample.layer = layer;
    sample.velocity = {between([](const Level& level) { return level.velocity.x; }),
                       between([](const Level& level) { return level.velocity.y; }),
                       between([](const Level& level) { return level.velocity.z; })};
  }
};

}  // namespace thalweg
