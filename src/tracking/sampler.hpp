#pragma once

// What a frame says of a particle. It is worked out from the nodes in double precision, since
// elevations and map coordinates need more than the step's tables hold.

#include <cstdint>

#include "core/lanes.hpp"
#include "flow/cell_map.hpp"
#include "flow/snapshot.hpp"
#include "tracking/frame_layout.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/tables.hpp"

namespace thalweg {

struct SampledCell {
  Four<std::int32_t> nodes;
  std::int32_t source;
};

struct SampledNode {
  Point position;
  double bed;
  double depth;
  Point velocity;
};

/// The weights of a cell's four nodes at one point.
class NodeWeights {
 public:
  THALWEG_INLINE NodeWeights(const Four<std::int32_t>& nodes, Point local) : nodes_(nodes) {
    const double both = nodes.c == nodes.d ? 0 : local.x * local.y;
    weights_ = {1 - local.x - local.y + both, local.x - both, both, local.y - both};
  }

  template <class Value>
  THALWEG_INLINE double operator()(const Value& value) const {
    const double first = value(nodes_.a);
    return first +
           (weights_.b * (value(nodes_.b) - first) + weights_.c * (value(nodes_.c) - first) +
            weights_.d * (value(nodes_.d) - first));
  }

 private:
  Four<std::int32_t> nodes_;
  Four<double> weights_{};
};

struct Sampler {
  const SampledCell* cells;
  const SampledNode* nodes;
  const Level* columns;
  const std::int32_t* layer_of_band;
  int levels;

  THALWEG_INLINE Sample operator()(const ParticleData& particles, std::int64_t slot) const {
    const SampledCell& cell = cells[particles.cell[slot]];
    const Point first = nodes[cell.nodes.a].position;
    const Point along = nodes[cell.nodes.b].position - first;
    const Point across = nodes[cell.nodes.d].position - first;
    const Point far = nodes[cell.nodes.c].position - first;
    const CellMap<double> map{along, across,
                              cell.nodes.c == cell.nodes.d ? Point{0, 0} : far - along - across};
    const Point local = map.locate({particles.x[slot], particles.y[slot]}).local;
    const NodeWeights at(cell.nodes, local);

    Sample sample{};
    sample.position = first + map.offset(local);
    sample.bed = at([&](std::int32_t node) { return nodes[node].bed; });
    sample.depth = at([&](std::int32_t node) { return nodes[node].depth; });
    sample.fraction = particles.fraction[slot];
    sample.cell = cell.source;
    sample.layer = -1;
    if (levels > 0) {
      sample_column(at, sample);
    } else {
      sample.velocity.x =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.x; }));
      sample.velocity.y =
          static_cast<float>(at([&](std::int32_t node) { return nodes[node].velocity.y; }));
    }
    return sample;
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
