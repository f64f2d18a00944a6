#pragma once

// Fills the table of layers: first a thread for each node, and then one for each cell. The layers
// share each face's discharge as the model's profile does, and continuity gives the flow between
// them.

#include "flow/discharge/estimate.hpp"
#include "flow/discharge/triangles.hpp"
#include "tracking/river/part_view.hpp"
#include "tracking/river/tables.hpp"

namespace thalweg {

/// At a node: the velocity times the layer's share of the depth, and the size of that.
struct LayerFlow {
  Point sum;
  double size;
};

struct LayerSharer {
  PartView part;
  int layers;
  const double* bounds;  ///< the depth fractions of the layers' floors, and then one
  double way;            ///< -1 in a backward run, whose discharges are reversed already
  LayerFlow* profiles;   ///< for each node: its layers, and then their total

  THALWEG_INLINE double thickness(int layer) const { return bounds[layer + 1] - bounds[layer]; }
  THALWEG_INLINE LayerFlow* profile_at(std::int64_t node) const {
    return profiles + node * (layers + 1);
  }

  /// The velocity is linear between levels, and even below the lowest and above the highest.
  THALWEG_INLINE void integrate_profile(std::int64_t node) const {
    const SnapshotView& flow = part.nodes;
    LayerFlow* own = profile_at(node);
    for (int layer = 0; layer <= layers; ++layer) own[layer] = {{0, 0}, 0};
    if (flow.wet[node] == 0 || !(flow.depth[node] > 0)) return;
    const auto velocity_at = [&](int level) THALWEG_STAGE {
      const Vec3<float>& velocity = flow.level(node, clamp(level, 0, flow.levels - 1)).velocity;
      return Point{way * velocity.x, way * velocity.y};
    };
    int layer = 0;
    double done = 0;
    double high = 0;
    for (int level = 0; level <= flow.levels; ++level) {
      const double low = high;
      high =
          level == flow.levels ? 1 : clamp(flow.level(node, level).height / flow.depth[node], 0, 1);
      while (done < high) {
        const double to = min(high, bounds[layer + 1]);
        const double share = (0.5 * (done + to) - low) / (high - low);
        own[layer].sum = own[layer].sum + (to - done) * ((1 - share) * velocity_at(level - 1) +
                                                         share * velocity_at(level));
        done = to;
        if (to == bounds[layer + 1] && layer + 1 < layers) ++layer;
      }
    }
    for (layer = 0; layer < layers; ++layer) {
      own[layer].size = length(own[layer].sum);
      own[layers] = {own[layers].sum + own[layer].sum, own[layers].size + own[layer].size};
    }
  }

  /// The rows of a cell's layers, one half after the other.
  THALWEG_INLINE void fill(std::int64_t index, int halves, Quad* rows) const {
    const Cell& cell = part.cells[index];
    const int filled = cell.folded ? 0 : halves_of(cell);
    // The other rows are still water.
    for (int at = filled * layers * layer_row::size; at < halves * layers * layer_row::size; ++at)
      rows[at] = quad(0, 0, 0, 1);
    if (filled == 0) return;
    const FaceShares faces[4]{shares_of(index, 0), shares_of(index, 1), shares_of(index, 2),
                              shares_of(index, 3)};
    const std::array<double, 4> whole = in_double(part.flows[index].discharge);
    const double net = whole[0] + whole[1] + whole[2] + whole[3];
    const CellMap<double> map = map_of(cell, part.positions);
    const double depth = max(part.flows[index].depth, shallowest);
    const double flow_scale = part.flow_scale(index);
    const double per_area = 1 / area_of(cell, part.positions);
    const double first_share = share_of_first_half(map);
    const Point scales{flow_scale / Triangle<double>::of(map, false).twice_area(),
                       flow_scale / Triangle<double>::of(map, filled == 2).twice_area()};
    double floor = 0;
    for (int layer = 0; layer < layers; ++layer) {
      const double share = thickness(layer);
      const std::array<double, 4> out{faces[0].of(layer, share), faces[1].of(layer, share),
                                      faces[2].of(layer, share), faces[3].of(layer, share)};
      const double lost = (out[0] + out[1] + out[2] + out[3] - net * share) * per_area;
      const double top = layer + 1 < layers ? floor - lost : 0;
      for (int half = 0; half < filled; ++half) {
        const std::array<double, 3> own =
            discharges_of_half(out, cell.is_triangle(), first_share, half);
        const double scale = (half == 0 ? scales.x : scales.y) / share;
        Quad* row = rows + std::int64_t{half * layers + layer} * layer_row::size;
        row[layer_row::flow] = quad(scale * own[0], scale * own[1], scale * own[2], depth);
        row[layer_row::vertical] =
            quad(flow_scale * floor, flow_scale * top, bounds[layer], bounds[layer + 1]);
      }
      floor = top;
    }
  }

 private:
  /// A layer takes what it carries by itself, and then by its speed a part of what the face's
  /// discharge has more. The cell beyond the face finds the same numbers with the other sign.
  struct FaceShares {
    const LayerFlow *first, *second;  ///< at its ends
    Point depths, weights, run;
    double rest;  ///< for each unit of strength

    THALWEG_INLINE double carried(int layer) const {
      return cross(weights.x * first[layer].sum + weights.y * second[layer].sum, run);
    }
    THALWEG_INLINE double strength(int layer, double thickness) const {
      return (depths.x * first[layer].size + depths.y * second[layer].size) + 1e-12 * thickness;
    }
    THALWEG_INLINE double of(int layer, double thickness) const {
      return carried(layer) + rest * strength(layer, thickness);
    }
  };

  THALWEG_INLINE FaceShares shares_of(std::int64_t index, int edge) const {
    const std::int32_t from = part.cells[index].nodes[edge];
    const std::int32_t to = part.cells[index].nodes[(edge + 1) % 4];
    const double a = water_depth(part.nodes, from, part.min_depth);
    const double b = water_depth(part.nodes, to, part.min_depth);
    FaceShares face{
        profile_at(from), profile_at(to), {a, b}, {(2 * a + b) / 6, (a + 2 * b) / 6}, {0, 0}, 0};
    const std::int32_t code = part.faces[index][edge];
    if (code == beyond::wall) return face;
    // Into a structure all layers flow one way.
    if (code != beyond::structure) face.run = part.positions[to] - part.positions[from];
    face.rest =
        (part.flows[index].discharge[edge] - face.carried(layers)) / face.strength(layers, 1);
    return face;
  }
};

}  // namespace thalweg
