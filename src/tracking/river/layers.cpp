#include "tracking/river/layers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tracking/river/tables.hpp"

namespace thalweg {

int most_layers(int levels) {
  constexpr int fewest_layers = 8;
  return levels < 2 ? 0 : (fewest_layers + levels - 2) / (levels - 1) * (levels - 1) + 1;
}

std::vector<std::int32_t> choose_layers(const Snapshot& flow) {
  std::vector<std::int32_t> layers(depth_bands + 1, 0);
  if (flow.levels < 2) return layers;
  std::vector<double> fractions(flow.levels, 0);
  double depths = 1e-300;
  for (std::int32_t node = 0; node < std::ssize(flow.depth); ++node) {
    if (flow.wet[node] == 0) continue;
    depths += flow.depth[node];
    for (int level = 0; level < flow.levels; ++level)
      fractions[level] += flow.level(node, level).height;
  }
  for (double& fraction : fractions) fraction = clamp(fraction / depths, 0, 1);
  // Each level lies in the middle of a layer, which then has that level's velocity.
  const int parts = (most_layers(flow.levels) - 1) / (flow.levels - 1);
  for (int level = 0; level + 1 < flow.levels; ++level) {
    for (int part = 0; part < parts; ++part) {
      const auto band = std::lround(
          depth_bands * blend(fractions[level], fractions[level + 1], (part + 0.5) / parts));
      if (band > 0 && band < depth_bands) layers[band] = 1;
    }
  }
  std::partial_sum(layers.begin(), layers.end(), layers.begin());
  return layers;
}

std::vector<double> bounds_of_layers(const std::vector<std::int32_t>& layer_of_band) {
  std::vector<double> bounds(layer_of_band.back() + 2, 0);
  for (int band = 0; band < depth_bands; ++band)
    bounds[layer_of_band[band] + 1] = (band + 1.0) / depth_bands;
  return bounds;
}

}  // namespace thalweg
