#include "tracking/river/survey.hpp"

#include <algorithm>
#include <bit>

#include "core/error.hpp"
#include "core/fingerprint.hpp"
#include "flow/mesh/misplacement.hpp"
#include "flow/reach/openings.hpp"
#include "flow/reach/reach.hpp"
#include "flow/reach/water_check.hpp"
#include "tracking/river/station_points.hpp"

namespace thalweg {
namespace {

std::int64_t fingerprint_of(const Snapshot& flow, std::size_t nodes, double time) {
  Fingerprint print;
  print.add(time);
  for (std::size_t node = 0; node < nodes; ++node) {
    for (const double value :
         {flow.bed[node], flow.depth[node], flow.friction[node], 1.0 * flow.wet[node]})
      print.add(value);
    print.add(flow.velocity[node]);
  }
  for (const Level& level : std::span(flow.columns).first(nodes * flow.levels)) {
    for (const float value : {level.height, level.velocity.x, level.velocity.y, level.velocity.z})
      print.add(value);
  }
  return print.value();
}

/// Sums a list of structures that hold only doubles.
template <class T>
void sum_over_readers(const Communicator& communicator, std::vector<T>& values) {
  communicator.sum(std::span(reinterpret_cast<double*>(values.data()),
                             values.size() * (sizeof(T) / sizeof(double))));
}

/// The flow at the start of a window and at its end, as the run's scheme sees it.
std::array<FlowMoment, 2> ends_of(const River& river, const FlowWindow& window) {
  const River::Flow first = river.snapshot(window.first);
  const River::Flow second = river.snapshot(window.second);
  const River::Discharges field =
      river.settings().fluvial_particle_rules ? nullptr : river.discharges(window);
  const double weight = window.second < window.first ? 1 : 0;
  return {FlowMoment{river.mesh(), first, field, weight},
          FlowMoment{river.mesh(), second, field, 1 - weight}};
}

/// The most that passes each edge of the outline, either way.
class OutlineFlows {
 public:
  explicit OutlineFlows(const Mesh& mesh)
      : mesh_(mesh), outline_(outline_of(mesh)), minus_bits_(2 * outline_.size(), 1) {}

  /// Returns the sums of what flows in and out.
  Point include(const FlowMoment& flow) {
    Point sums{0, 0};
    for (std::size_t index = 0; index < outline_.size(); ++index) {
      const CellEdge side = outline_[index];
      const Cell& cell = mesh_.cells[side.cell];
      if (flow.field ? flow.field->kind(side) != FaceKind::open
                     : cell.neighbours[side.edge] != open_edge)
        continue;
      const double outflow =
          flow.field
              ? flow.field->discharge(side, flow.weight)
              : flow.discharge({side.cell,
                                mesh_.nodes[cell.nodes[side.edge]] - mesh_.nodes[cell.nodes[0]],
                                run_of(mesh_, side)});
      const Point ways{outflow < 0 ? -outflow : 0, outflow > 0 ? outflow : 0};
      minus_bits_[2 * index] = std::min(minus_bits_[2 * index], -long_bits_of(ways.x));
      minus_bits_[2 * index + 1] = std::min(minus_bits_[2 * index + 1], -long_bits_of(ways.y));
      sums = sums + ways;
    }
    return sums;
  }

  /// Collective. Those that have been open.
  std::vector<OpenEdgeFlow> of_all(const Communicator& communicator) {
    communicator.min(minus_bits_);
    std::vector<OpenEdgeFlow> open;
    for (std::size_t index = 0; index < outline_.size(); ++index) {
      if (minus_bits_[2 * index] <= 0)
        open.push_back({outline_[index], std::bit_cast<double>(-minus_bits_[2 * index]),
                        std::bit_cast<double>(-minus_bits_[2 * index + 1])});
    }
    return open;
  }

 private:
  const Mesh& mesh_;
  std::vector<CellEdge> outline_;
  std::vector<std::int64_t> minus_bits_;
};

/// The fluvial-particle scheme takes the flow as it comes.
WaterBalance unbalanced_water(const std::array<FlowMoment, 2>& ends, Point passing) {
  WaterBalance water{0, passing.x, passing.y, passing.x, passing.y, 0};
  for (const FlowMoment& end : ends) {
    for (const std::int32_t cell : end.wet_cells())
      water.volume += 0.5 * water_volume(end.mesh, *end.nodes, end.mesh.cells[cell]);
  }
  return water;
}

WaterBalance mean_over_run(const std::vector<WaterBalance>& balances,
                           const std::vector<FlowWindow>& windows, const Timing& time) {
  const auto within_run = [&](double at) {
    return clamp(at, min(time.start, time.end), max(time.start, time.end));
  };
  WaterBalance mean;
  for (std::size_t index = 0; index < windows.size(); ++index) {
    const double share =
        (within_run(windows[index].to) - within_run(windows[index].from)) / (time.end - time.start);
    for (double WaterBalance::*member :
         {&WaterBalance::volume, &WaterBalance::inflow, &WaterBalance::outflow,
          &WaterBalance::model_inflow, &WaterBalance::model_outflow, &WaterBalance::correction})
      mean.*member += share * (balances[index].*member);
  }
  return mean;
}

void name_openings(RiverSurvey& survey, const River& river, const std::vector<Opening>& openings,
                   bool is_backward) {
  const Mesh& mesh = river.mesh();
  const CentreLine& line = river.centre_line();
  const Opening* inlet = opening_at(mesh, openings, line.at(0));
  const Opening* outlet = opening_at(mesh, openings, line.at(line.length()));
  // The centre line of a flood may end before the outlet, and that of a bay has its one opening at
  // either end.
  if (const auto largest = std::ranges::max_element(openings, {}, &Opening::outflow);
      (outlet == nullptr || outlet->outflow == 0) && largest != openings.end() &&
      largest->outflow > 0)
    outlet = &*largest;
  int others = 0;
  for (const Opening& opening : openings) {
    for (const CellEdge side : opening.edges) {
      const auto [from, to] = nodes_of(mesh, side);
      survey.exit_edges.push_back({side.cell, static_cast<std::int32_t>(survey.openings.size()),
                                   mesh.nodes[from], mesh.nodes[to]});
    }
    survey.openings.push_back({&opening == outlet  ? "outlet"
                               : &opening == inlet ? "inlet"
                                                   : fmt::format("opening {}", ++others),
                               opening.place,
                               &opening == (is_backward && inlet != nullptr ? inlet : outlet)});
  }
  std::ranges::stable_sort(survey.exit_edges, {}, &ExitEdge::cell);
}

}  // namespace

std::int64_t fingerprint_of(const Connections& connections) {
  Fingerprint print;
  for (const CellEdge side : connections.listed.value_or(std::vector<CellEdge>()))
    print.add(4.0 * side.cell + side.edge);
  for (const Mouth& mouth : connections.mouths) {
    const Structure& structure = connections.structures[mouth.structure];
    const StructureEnd& end = structure.ends[mouth.end];
    for (const double value : {5.0 * mouth.cell + mouth.edge, end.sill, end.is_inlet ? 1.0 : 0.0,
                               structure.discharge.value_or(0)})
      print.add(value);
  }
  return print.value();
}

std::int64_t fingerprint_of(const Mesh& mesh) {
  Fingerprint print;
  for (const Point node : mesh.nodes) print.add(node);
  for (const Cell& cell : mesh.cells) {
    for (const std::int32_t node : cell.nodes) print.add(node);
  }
  return print.value();
}

RiverSurvey::RiverSurvey(const Communicator& communicator, const River& river,
                         const TrackerSettings& settings)
    : fingerprints(river.settings().sources.size(), 0),
      discharges(settings.stations.size(), std::vector<StationDischarge>(river.windows().size())) {
  const Mesh& mesh = river.mesh();
  const std::vector<FlowWindow>& windows = river.windows();
  std::vector<Region> stations = settings.stations;
  std::vector<StationPoint> points;
  std::vector<StationPlace> places;
  std::vector<std::int64_t> times_wet(mesh.cells.size(), 0);
  std::vector<WaterBalance> balances(windows.size());
  OutlineFlows outline(mesh);
  communicator.together([&] {
    mean_speed = river.estimate(river.reference())->mean_speed;
    if (communicator.is_root())
      mixing = CellMixer(river, settings).mean(*river.snapshot(river.reference()));
    if (!settings.stations.empty() ||
        settings.any_release([](const Release& one) { return one.place == Place::section; })) {
      distances = distances_along_river(mesh, *river.estimate(river.reference()),
                                        river.connections(), river.centre_line());
    }
    if (!settings.stations.empty()) {
      points = place_points(river, distances, stations);
      for (std::size_t station = 0; station < stations.size(); ++station) {
        if (stations[station].disc) stations[station].distance = points[station].distance;
      }
      places = place_stations(river, distances, stations);
    }
    for (std::size_t index = communicator.rank(); index < windows.size();
         index += communicator.size()) {
      const std::array<FlowMoment, 2> ends = ends_of(river, windows[index]);
      const auto fingerprint = [&](std::size_t snapshot, const FlowMoment& flow) {
        fingerprints[snapshot] = fingerprint_of(*flow.nodes, river.undivided_mesh().nodes.size(),
                                                river.settings().sources[snapshot].time);
      };
      fingerprint(windows[index].first, ends[0]);
      if (index + 1 == windows.size() && windows[index].blends())
        fingerprint(windows[index].second, ends[1]);
      for (std::int32_t cell = 0; cell < std::ssize(times_wet); ++cell)
        times_wet[cell] += ends[0].is_wet(cell) || ends[1].is_wet(cell) ? 1 : 0;
      for (std::size_t station = 0; station < places.size(); ++station) {
        const SampledWater& around = points[station].water;
        discharges[station][index] = gauge(places[station].transect, ends[0], ends[1]);
        discharges[station][index].volume = {around.volume_in(ends[0]), around.volume_in(ends[1])};
      }
      const Point passing = 0.5 * (outline.include(ends[0]) + outline.include(ends[1]));
      balances[index] = ends[0].field ? ends[0].field->balance : unbalanced_water(ends, passing);
    }
  });
  warnings = river.warnings();
  communicator.sum(fingerprints);
  communicator.sum(times_wet);
  for (std::vector<StationDischarge>& series : discharges) sum_over_readers(communicator, series);
  sum_over_readers(communicator, balances);
  const std::vector<OpenEdgeFlow> open_edges = outline.of_all(communicator);
  for (std::int32_t cell = 0; cell < std::ssize(times_wet); ++cell) {
    if (times_wet[cell] > 0) wet_cells.push_back(cell);
  }

  wet_sources = count_sources(mesh, wet_cells);
  if (wet_cells.empty()) {
    throw InputError(
        "{}: no cell is wet at any time of the run. Lower river.min_depth, or check the arrays: "
        "{}.",
        river.settings().origin, river.notes().front());
  }
  for (std::size_t station = 0; station < places.size(); ++station) {
    station_distances.push_back(places[station].distance);
    station_senses.push_back(places[station].sense);
    station_discs.push_back(points[station].disc);
    const Region& given = stations[station];
    if (given.disc && std::ranges::all_of(discharges[station], [](const StationDischarge& one) {
          return one.volume_at(0.5) == 0;
        }))
      throw InputError("{}", points[station].refusal);
    if (!points[station].warning.empty()) warnings.push_back(points[station].warning);
    if (!given.distance &&
        std::ranges::none_of(places[station].transect.slices,
                             [&](const LinePiece& slice) { return times_wet[slice.cell] > 0; })) {
      throw InputError(
          "{}: the line of the station '{}' crosses no water. Draw it from bank to bank.{}",
          given.origin, given.name,
          misplacement_hint(river.mesh(), river.settings().system, given.outline));
    }
  }
  water = mean_over_run(balances, windows, settings.time);
  name_openings(*this, river, gather_openings(mesh, open_edges), settings.time.direction() < 0);
  if (!communicator.is_root()) return;
  std::ranges::move(water_warnings(river, water), std::back_inserter(warnings));
  if (settings.mixing.is_natural && mixing.across < 1e-6) {
    warnings.emplace_back(
        "natural mixing comes from the current, and this water has next to none. Give "
        "mixing.eddy_viscosity");
  }
  if (places.empty()) return;
  // Lines are held against the river when it flows most.
  const auto strongest = std::ranges::max_element(
      balances, {}, [](const WaterBalance& one) { return one.inflow + one.outflow; });
  FlowMoment flow = ends_of(river, windows[strongest - balances.begin()])[1];
  if (flow.field) flow.weight = 0.5;
  std::ranges::move(check_lines(river, distances, stations, places, flow),
                    std::back_inserter(warnings));
}

}  // namespace thalweg
