#include "flow/first_look.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"
#include "flow/readers/read_flow.hpp"
#include "flow/river.hpp"

namespace thalweg {

double round_down(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  const double digit = value / power;
  return std::stod(
      fmt::format("{:.1g}", power * (digit >= 5 ? 5 : 1 + static_cast<double>(digit >= 2))));
}

FirstLook first_look(const std::filesystem::path& file) {
  FirstLook look;
  look.snapshots = list_snapshots(file);
  const std::size_t count = look.snapshots.size();
  RiverSettings settings;
  settings.needs_friction = false;
  look.min_depth = std::exchange(settings.min_depth, 1e-5);
  settings.sources = look.snapshots;
  {
    // Read as if for a run backward from the end, with next to nothing taken as dry.
    const River whole(settings, look.snapshots.back().time, look.snapshots.front().time);
    const River::Flow flow = whole.snapshot(look.chosen = whole.first_flowing());
    if (wet_cells(whole.mesh(), *flow).empty())
      throw InputError("{}: no cell is wet in any snapshot. Give a result that holds water.",
                       file.string());
    double weight = 0;
    double depth = 0;
    for (std::size_t node = 0; node < flow->depth.size(); ++node) {
      const double discharge =
          flow->wet[node] * flow->depth[node] * (1e-12 + length(flow->velocity[node]));
      weight += discharge;
      depth += discharge * flow->depth[node];
    }
    look.min_depth = std::min(look.min_depth, round_down(0.1 * depth / weight));
  }
  settings.min_depth = look.min_depth;
  settings.sources = {look.snapshots[look.chosen]};
  if (count > 1)
    settings.notes = {fmt::format("snapshot {} of 0 to {}, at {} s: the last that flows",
                                  look.chosen, count - 1, settings.sources.front().time)};
  const River river(settings, 0, 0);
  const River::Flow flow = river.snapshot(0);
  look.has_friction = std::ranges::any_of(flow->friction, [](double value) { return value > 0; });
  look.notes = river.notes();
  look.centre_line = river.centre_line();
  look.survey = survey_reach(river.mesh(), *flow, river.centre_line());
  return look;
}

}  // namespace thalweg
