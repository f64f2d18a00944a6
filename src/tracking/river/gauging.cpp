#include "tracking/river/gauging.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace thalweg {
namespace {

/// A drawn line takes the distance of the water that it cuts most of, on whichever limb that is.
StationPlace place_line(const Mesh& mesh, const FlowEstimate& flow,
                        const std::vector<CornerDistances>& distances,
                        const std::vector<Point>& line) {
  StationPlace place{{slice_line(mesh, line)}};
  std::vector<Point> weighed;
  double total = 0;
  double rise = 0;
  for (const auto& [cell, from, run] : place.transect.slices) {
    const Point middle = from + 0.5 * run;
    const double weight = (flow.unit_discharge(cell) + 1e-30) * length(run);
    total += weighed.emplace_back(Point{distance_at(mesh, distances, cell, middle), weight}).y;
    rise += weight *
            (distance_at(mesh, distances, cell, middle - 0.01 * left_of(run)) - weighed.back().x) /
            length(run);
  }
  std::ranges::sort(weighed, {}, &Point::x);
  double left = 0.5 * total;
  for (std::size_t index = 0; index < weighed.size() && left > 0; left -= weighed[index++].y)
    place.distance = weighed[index].x;
  place.sense = std::copysign(1.0, rise);
  return place;
}

}  // namespace

double StationDischarge::gross_at(double weight) const {
  const double at = clamp(weight, 0, 1) * (samples - 1);
  const int before = std::min(static_cast<int>(at), samples - 2);
  return std::abs(net_at(weight)) +
         blend(counterflow[before], counterflow[before + 1], at - before);
}

void fit_distances(std::vector<Region>& stations, const CentreLine& line) {
  for (Region& station : stations) {
    if (!station.distance) continue;
    if (*station.distance > line.length()) {
      throw InputError(
          "{}: the station '{}' is at {} m, and the reach is {:.6g} m long. Move it upstream.",
          station.origin, station.name, *station.distance, line.length());
    }
    station.distance = clamp(*station.distance, 1e-6 * line.length(), (1 - 1e-6) * line.length());
  }
}

std::vector<StationPlace> place_stations(const River& river,
                                         const std::vector<CornerDistances>& distances,
                                         const std::vector<Region>& stations) {
  std::vector<float> levels;
  for (const Region& station : stations) {
    if (station.distance) levels.push_back(static_cast<float>(*station.distance));
  }
  std::vector<Transect> sections =
      cut_sections(river.mesh(), distances, river.connections(), levels);
  const River::Estimate flow = river.estimate(river.reference());
  std::vector<StationPlace> places;
  places.reserve(stations.size());
  auto section = sections.begin();
  for (const Region& station : stations) {
    places.push_back(station.distance
                         ? StationPlace{std::move(*section++), *station.distance}
                         : place_line(river.mesh(), *flow, distances, station.outline));
  }
  return places;
}

StationDischarge gauge(const Transect& transect, const FlowMoment& first,
                       const FlowMoment& second) {
  const std::vector<double> before = first.discharges(transect);
  const std::vector<double> after = second.discharges(transect);
  StationDischarge found;
  for (std::size_t part = 0; part < before.size(); ++part) {
    found.net = {found.net[0] + before[part], found.net[1] + after[part]};
    for (int sample = 0; sample < StationDischarge::samples; ++sample)
      found.counterflow[sample] +=
          std::abs(blend(before[part], after[part], sample / (StationDischarge::samples - 1.0)));
  }
  for (int sample = 0; sample < StationDischarge::samples; ++sample)
    found.counterflow[sample] -= std::abs(found.net_at(sample / (StationDischarge::samples - 1.0)));
  return found;
}

std::vector<std::string> check_lines(const River& river,
                                     const std::vector<CornerDistances>& distances,
                                     const std::vector<Region>& stations,
                                     const std::vector<StationPlace>& places,
                                     const FlowMoment& flow) {
  const double reach = river.centre_line().length();
  std::vector<float> levels;
  levels.reserve(places.size());
  for (const StationPlace& place : places)
    levels.push_back(static_cast<float>(clamp(place.distance, 1e-4 * reach, (1 - 1e-4) * reach)));
  const std::vector<Transect> sections =
      cut_sections(river.mesh(), distances, river.connections(), levels);
  std::vector<std::string> warnings;
  for (std::size_t index = 0; index < stations.size(); ++index) {
    if (stations[index].distance) continue;
    const StationDischarge line = gauge(places[index].transect, flow, flow);
    const StationDischarge whole = gauge(sections[index], flow, flow);
    const double discharge = std::abs(whole.net[0]);
    if (discharge <= 0.2 * whole.gross_at(0)) continue;  // a lake, or slack water
    const std::string advice =
        fmt::format("Draw it from bank to bank, or give it as 'distance: {:.0f}'", levels[index]);
    if (line.gross_at(0) > whole.gross_at(0) + 0.6 * discharge) {
      warnings.push_back(fmt::format(
          "the line of the station '{}' cuts the river more than once: {:.4g} m3/s cross it, and "
          "the river carries {:.4g} m3/s. Its times and concentrations are wrong. {}",
          stations[index].name, line.gross_at(0), discharge, advice));
    } else if (std::abs(line.net[0]) < 0.85 * discharge) {
      warnings.push_back(
          fmt::format("the line of the station '{}' misses much of the river's discharge: it has "
                      "{:.4g} of {:.4g} m3/s, and particles can pass it by. {}",
                      stations[index].name, std::abs(line.net[0]), discharge, advice));
    }
  }
  return warnings;
}

}  // namespace thalweg
