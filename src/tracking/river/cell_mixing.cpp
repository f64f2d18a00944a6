#include "tracking/river/cell_mixing.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/polygon.hpp"
#include "flow/fields/bends.hpp"
#include "tracking/river/node_mixing.hpp"

namespace thalweg {
namespace {

// These two give a cloud the shape that dye has: it first comes at about 0.85 of the time of its
// peak, and has a long tail. Neither changes its mean time or its variance.
constexpr double usual_area_ratio = 0.2;
constexpr double share_of_dead_zones = 0.85;

/// More stays than this in a step are taken as fewer and longer ones.
constexpr double most_stays_in_step = 8;

/// Zeng and Huai (2014), from dye tests in rivers.
double measured_dispersion(const ChannelSection& section) {
  return 5.4 * std::pow(section.width / section.depth, 0.7) *
         std::pow(section.speed / section.shear_velocity, 0.13) * section.depth * section.speed;
}

/// Over a cell's wet corners.
template <class Value>
double mean_in(const Snapshot& flow, const Cell& cell, const Value& value) {
  double sum = 0;
  double weights = 1e-300;
  for (int corner = 0; corner < (cell.is_triangle() ? 3 : 4); ++corner) {
    const std::int32_t node = cell.nodes[corner];
    if (flow.wet[node] == 0) continue;
    sum += flow.depth[node] * value(node);
    weights += flow.depth[node];
  }
  return sum / weights;
}

double mixing_scale(const Snapshot& flow, std::int32_t node) {
  return flow.shear_velocity_at(node) * flow.depth[node];
}

Point velocity_in(const Snapshot& flow, const Cell& cell) {
  return {mean_in(flow, cell, [&](std::int32_t node) { return flow.velocity[node].x; }),
          mean_in(flow, cell, [&](std::int32_t node) { return flow.velocity[node].y; })};
}

}  // namespace

Symmetric2<double> mixing_at(const Snapshot& flow, const Mixing& mixing, std::int32_t node) {
  return NodeMixing(mixing, flow.levels).tensor(flow.velocity[node], mixing_scale(flow, node));
}

double inner_storage_of(const River& river, const Mixing& mixing) {
  const bool has_sections = !river.snapshot(river.windows().front().first)->sections.empty();
  if (mixing.dispersion && !has_sections) {
    throw InputError(
        "{}: mixing.dispersion is that of a whole cross-section, and this river's model gives most "
        "of that itself. Use mixing.along_factor, across_factor or storage.",
        river.settings().origin);
  }
  return has_sections && mixing.is_natural && mixing.storage.empty() ? usual_area_ratio : 0;
}

CellMixer::CellMixer(const River& river, const TrackerSettings& settings)
    : mesh_(river.mesh()), mixing_(settings.mixing), step_(settings.time.step) {
  if (mixing_.storage.empty()) return;
  zones_.resize(mesh_.cells.size(), nullptr);
  std::vector<double> distances;
  for (const DeadZone& zone : mixing_.storage) {
    if (zone.between && distances.empty()) distances = river.distances();
    const Outline outline{zone.polygon.data(), static_cast<std::int32_t>(zone.polygon.size())};
    for (std::size_t index = 0; index < zones_.size(); ++index) {
      const Cell& cell = mesh_.cells[index];
      if (zone.between ? distances[cell.source] >= zone.between->x &&
                             distances[cell.source] <= zone.between->y
                       : zone.polygon.empty() || outline.contains(mesh_.centre(cell)))
        zones_[index] = &zone;
    }
    if (std::ranges::count(zones_, &zone) == 0) {
      throw InputError(
          "{}: entry {} of mixing.storage covers the middle of no cell. Check where it lies.",
          river.settings().origin, &zone - mixing_.storage.data());
    }
  }
}

std::vector<double> CellMixer::bends_in(const Snapshot& flow) const {
  return mixing_.is_natural && flow.levels == 0 ? bend_strengths(mesh_, flow)
                                                : std::vector<double>();
}

CellMixer::Added CellMixer::added_in(const Snapshot& flow, const std::vector<double>& bends,
                                     std::size_t index) const {
  const Cell& cell = mesh_.cells[index];
  Added added;
  if (!bends.empty()) {
    added.across =
        mixing_.across_factor * bend_mixing * mean_in(flow, cell, [&](std::int32_t node) {
          return bends[node] * bends[node] * mixing_scale(flow, node);
        });
  }
  if (const DeadZone* zone = zones_.empty() ? nullptr : zones_[index];
      zone != nullptr && zone->exchange_rate > 0) {
    added.area_ratio = zone->area_ratio;
    added.stay = zone->area_ratio / zone->exchange_rate;
  }
  if (!mixing_.is_natural || flow.sections.empty()) return added;

  // A dead zone is there even while the water is at rest, since the pace is the same everywhere.
  if (mixing_.inner_storage > 0) added = {0, added.across, 0, mixing_.inner_storage, step_};
  const ChannelSection& section = flow.sections[cell.source];
  if (!(section.speed > 1e-6 && section.shear_velocity > 0)) return added;
  const double scale = section.shear_velocity * section.depth;
  const double present =
      (flow.levels > 0 ? natural_along : mixing_.along_factor * mixing_.along) * scale +
      section.shear_dispersion / (mixing_.across_factor * mixing_.across * scale + 1e-300);
  const double wanted =
      mixing_.along_factor * mixing_.dispersion.value_or(measured_dispersion(section));
  const double square = section.speed * section.speed;
  double by_storage = square * added.area_ratio * added.stay;
  if (mixing_.inner_storage > 0) {
    by_storage = share_of_dead_zones * std::max(wanted - present, 0.0);
    added.stay = by_storage * mixing_.pace() / (square * mixing_.inner_storage);
  }
  // Beside the case's own dead zones, its dispersion is that of the flowing water.
  const bool is_beside = mixing_.dispersion && mixing_.inner_storage == 0;
  const double rest = std::max(wanted - present - (is_beside ? 0 : by_storage), 0.0);
  added.dispersion = present + rest + by_storage;
  added.along = rest * std::min(length(velocity_in(flow, cell)) / section.speed, 1.0);
  return added;
}

std::vector<CellMixing> CellMixer::operator()(const Snapshot& flow) const {
  const std::vector<double> bends = bends_in(flow);
  std::vector<CellMixing> cells(mesh_.cells.size());
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const Added added = added_in(flow, bends, index);
    const auto [xx, xy, yy] = turned_along(velocity_in(flow, mesh_.cells[index]), added.across,
                                           added.along - added.across);
    CellMixing& own = cells[index];
    own.added = {static_cast<float>(xx), static_cast<float>(xy), static_cast<float>(yy)};
    if (added.area_ratio == 0) continue;
    const double stay = std::max(added.stay, added.area_ratio * step_ / most_stays_in_step);
    own.stay = static_cast<float>(stay);
    own.exchange_rate = static_cast<float>(added.area_ratio / stay);
    if (!zones_.empty())
      own.decay_rate = static_cast<float>(zones_[index]->decay_rate.value_or(-1));
  }
  return cells;
}

MeanMixing CellMixer::mean(const Snapshot& flow) const {
  const std::vector<double> bends = bends_in(flow);
  MeanMixing sums;
  double volume = 1e-300;
  double with_storage = 1e-300;
  double stays = 1e-300;
  for (std::size_t index = 0; index < mesh_.cells.size(); ++index) {
    const Cell& cell = mesh_.cells[index];
    if (cell.outside || cell.folded) continue;
    const double water =
        mesh_.area(cell) * mean_in(flow, cell, [&](std::int32_t node) { return flow.depth[node]; });
    const double scale =
        mean_in(flow, cell, [&](std::int32_t node) { return mixing_scale(flow, node); });
    const Added added = added_in(flow, bends, index);
    volume += water;
    sums.along += water * (added.along +
                           mixing_.along_factor * (mixing_.eddy_viscosity +
                                                   NodeMixing(mixing_, flow.levels).along * scale));
    sums.across += water * (added.across + mixing_.across_factor *
                                               (mixing_.eddy_viscosity + mixing_.across * scale));
    sums.vertical += water * mixing_.vertical * scale;
    sums.dispersion += water * added.dispersion;
    sums.area_ratio += water * added.area_ratio;
    with_storage += added.area_ratio > 0 ? water : 0;
    stays += water * added.stay;
  }
  return {sums.along / volume,      sums.across / volume,           sums.vertical / volume,
          sums.dispersion / volume, sums.area_ratio / with_storage, sums.area_ratio / stays};
}

std::vector<std::string> describe_mixing(const Mixing& mixing, const MeanMixing& mean) {
  std::vector<std::string> lines{fmt::format(
      "{}: on average {:.3g} m2/s along the flow, {:.3g} across it and {:.3g} vertically",
      mixing.is_natural ? "natural" : "as the case gives it", mean.along, mean.across,
      mean.vertical)};
  if (mean.area_ratio > 0) {
    lines.push_back(
        fmt::format("dead zones {} the river's volume: an area ratio of {:.3g}, an exchange rate "
                    "of {:.3g} 1/s, and "
                    "stays of {:.3g} s",
                    mixing.inner_storage > 0 ? "within" : "beside", mean.area_ratio,
                    mean.exchange_rate, mean.area_ratio / mean.exchange_rate));
  }
  if (mean.dispersion > 0) {
    lines.push_back(fmt::format(
        "in all, the channel's longitudinal dispersion is {:.4g} m2/s{}", mean.dispersion,
        mixing.dispersion ? ""
                          : ", which for two rivers in three is right within a factor of two"));
  }
  return lines;
}

}  // namespace thalweg
