#include "tracking/output/curves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "tracking/step/model.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {
namespace {

const double none = std::nan("");

/// The rows of a series, in ticks. The last may be cut short by the end of the run.
struct RowTicks {
  double width;
  double end;

  double from(std::size_t row) const { return static_cast<double>(row) * width; }
  double to(std::size_t row) const { return std::min(from(row + 1), end); }
};

/// What first passed a station in each row, from one release or from all.
struct Curve {
  std::vector<double> counts;
  std::vector<double> weights;
  std::int64_t arrived = 0;  ///< the exact sum of the weights
  std::int64_t released = 0;
  double first = none;  ///< in ticks
  double last = none;

  void include(const Curve& other) {
    counts.resize(other.counts.size());
    weights.resize(other.weights.size());
    std::ranges::transform(counts, other.counts, counts.begin(), std::plus<>());
    std::ranges::transform(weights, other.weights, weights.begin(), std::plus<>());
    arrived += other.arrived;
    released += other.released;
    first = std::fmin(first, other.first);
    last = std::fmax(last, other.last);
  }

  double count() const { return std::accumulate(counts.begin(), counts.end(), 0.0); }
  double share_of(double weight) const {
    return released > 0 ? std::min(weight / static_cast<double>(released), 1.0) : 0;
  }

  /// The tick by which `share` of what arrived had done so.
  double percentile(double share, const RowTicks& rows) const {
    double wanted = share * static_cast<double>(arrived);
    for (std::size_t row = 0; row < weights.size(); wanted -= weights[row++]) {
      if (weights[row] > 0 && weights[row] >= wanted) {
        return blend(std::max(rows.from(row), first), std::min(rows.to(row), last),
                     wanted / weights[row]);
      }
    }
    return none;
  }
};

Curve curve_of(const Tallies& tallies, std::size_t series, std::size_t group, std::size_t rows) {
  const std::size_t all_series = tallies.extremes.size() / 2;
  Curve curve;
  for (std::size_t row = 0; row < rows; ++row) {
    curve.counts.push_back(static_cast<double>(tallies.passages[2 * (row * all_series + series)]));
    curve.weights.push_back(
        static_cast<double>(tallies.passages[2 * (row * all_series + series) + 1]));
    curve.arrived += tallies.passages[2 * (row * all_series + series) + 1];
  }
  curve.released = tallies.released[group];
  if (curve.count() > 0) {
    curve.first = std::bit_cast<double>(tallies.extremes[2 * series]);
    curve.last = std::bit_cast<double>(-tallies.extremes[2 * series + 1]);
  }
  return curve;
}

struct Peak {
  double tick = none;
  double weight_per_tick = 0;
};

/// The highest row of a sampled curve is mostly noise, so it is first smoothed by a Gaussian with
/// half the width of Silverman's rule.
Peak peak_of(const Curve& curve, const RowTicks& rows) {
  if (curve.count() == 0) return {};
  const double spread = (curve.percentile(0.75, rows) - curve.percentile(0.25, rows)) / 1.34;
  const double deviation =
      std::max(0.45 * spread * std::pow(curve.count(), -0.2) / rows.width, 1e-3);
  const auto reach = static_cast<std::int64_t>(4 * deviation);
  std::vector<double> kernel;
  for (std::int64_t offset = -reach; offset <= reach; ++offset) {
    kernel.push_back(std::exp(-0.5 * std::pow(static_cast<double>(offset) / deviation, 2)));
  }
  Peak peak;
  const std::int64_t count = std::ssize(curve.weights);
  for (std::int64_t row = 0; row < count; row += 1 + reach / 200) {
    double weight = 0;
    double ticks = 0;
    for (std::int64_t other = std::max<std::int64_t>(row - reach, 0);
         other < std::min(row + reach + 1, count); ++other) {
      weight += kernel[other - row + reach] * curve.weights[other];
      ticks += kernel[other - row + reach] * (rows.to(other) - rows.from(other));
    }
    if (weight > peak.weight_per_tick * ticks) {
      peak = {clamp(0.5 * (rows.from(row) + rows.to(row)), curve.first, curve.last),
              weight / ticks};
    }
  }
  return peak;
}

class StationReport {
 public:
  StationReport(const TrackerSettings& settings, const RiverOutline& river,
                const std::vector<double>& discharges, double tick, double unit_mass)
      : river_(river),
        discharges_(discharges),
        clock_(settings.time),
        rows_{static_cast<double>(settings.output.steps_in_row), tick},
        flux_unit_(unit_mass / settings.time.step) {}

  /// `parts` are the curves of the releases, where they are told apart.
  Table series(const std::string& name, const Curve& all, const std::vector<Curve>& parts,
               const std::vector<Release>& releases) const {
    Table table{"stations/" + file_name_for(name),
                {{"time", "s"},
                 {"particles", "1"},
                 {"share passed", "1"},
                 {"mass flux", "kg/s"},
                 {"concentration", "kg/m3"},
                 {"discharge", "m3/s"}},
                {}};
    for (std::size_t part = 0; part < parts.size(); ++part) {
      table.columns.push_back({"concentration of " + releases[part].name, "kg/m3"});
    }
    double passed = 0;
    for (std::size_t row = 0; row < all.weights.size(); ++row) {
      const double per_weight = flux_unit_ / (rows_.to(row) - rows_.from(row));
      const double flow = discharge(0.5 * (rows_.from(row) + rows_.to(row)));
      const double flux = all.weights[row] * per_weight;
      passed += all.weights[row];
      std::vector<Table::Value>& values = table.rows.emplace_back();
      values = {clock_.time_at(rows_.to(row)), all.counts[row],
                all.share_of(passed),          flux,
                diluted(flux, flow),           flow};
      for (const Curve& part : parts)
        values.emplace_back(diluted(part.weights[row] * per_weight, flow));
    }
    return table;
  }

  std::vector<Table::Value> arrivals(const std::string& station, const std::string& release,
                                     const Curve& curve) const {
    const Peak peak = peak_of(curve, rows_);
    std::vector<Table::Value> row{station, release, clock_.time_at(curve.first),
                                  clock_.time_at(peak.tick)};
    for (const double share : percentiles)
      row.emplace_back(clock_.time_at(curve.percentile(share, rows_)));
    row.emplace_back(curve.share_of(static_cast<double>(curve.arrived)));
    row.emplace_back(
        curve.count() > 0 ? diluted(peak.weight_per_tick * flux_unit_, discharge(peak.tick)) : 0);
    row.emplace_back(curve.count());
    return row;
  }

 private:
  static double diluted(double flux, double flow) { return flow > 0 ? flux / flow : none; }

  double discharge(double tick) const {
    const std::vector<FlowWindow>& windows = river_.windows;
    const FlowWindow& window = *std::partition_point(
        windows.begin(), windows.end() - 1,
        [&](const FlowWindow& other) { return clock_.ticks_at(other.to) <= tick; });
    const double weight =
        window.blends() ? (clock_.time_at(tick) - window.from) / (window.to - window.from) : 0;
    return std::abs(blend(discharges_[window.first], discharges_[window.second], weight));
  }

  const RiverOutline& river_;
  const std::vector<double>& discharges_;
  StepClock clock_;
  RowTicks rows_;
  double flux_unit_;
};

}  // namespace

std::int64_t series_rows(const TrackerSettings& settings, double tick) {
  return std::llround(std::ceil(tick / static_cast<double>(settings.output.steps_in_row)));
}

std::int32_t station_groups(const TrackerSettings& settings) {
  constexpr std::size_t most_told_apart = 16;
  return settings.releases.size() <= most_told_apart
             ? static_cast<std::int32_t>(settings.releases.size())
             : 1;
}

std::vector<Table> station_tables(const Tallies& tallies, const TrackerSettings& settings,
                                  const RiverOutline& river, const Survey& survey,
                                  double unit_mass) {
  if (settings.stations.empty()) return {};
  Table arrivals{"stations",
                 {{"station", ""},
                  {"release", ""},
                  {"first_arrival", "s"},
                  {"peak_time", "s"},
                  {"time_5", "s"},
                  {"time_50", "s"},
                  {"time_95", "s"},
                  {"share_recovered", "1"},
                  {"peak_concentration", "kg/m3"},
                  {"particles", "1"}},
                 {},
                 true};
  std::vector<Table> tables;
  const std::size_t groups = station_groups(settings);
  for (std::size_t station = 0; station < settings.stations.size(); ++station) {
    const std::string& name = settings.stations[station].name;
    Curve all;
    std::vector<Curve> parts;
    for (std::size_t group = 0; group < groups; ++group) {
      all.include(parts.emplace_back(
          curve_of(tallies, station * groups + group, group, series_rows(settings, tallies.tick))));
    }
    if (groups == 1) parts.clear();
    const StationReport report(settings, river, survey.discharges[station], tallies.tick,
                               unit_mass);
    tables.push_back(report.series(name, all, parts, settings.releases));
    arrivals.rows.push_back(report.arrivals(name, "all", all));
    for (std::size_t part = 0; part < parts.size(); ++part) {
      arrivals.rows.push_back(report.arrivals(name, settings.releases[part].name, parts[part]));
    }
  }
  tables.push_back(arrivals);
  return tables;
}

std::vector<Table> zone_tables(const Tallies& tallies, const TrackerSettings& settings,
                               const std::vector<Residence>& residences) {
  if (settings.zones.empty()) return {};
  Table overview{"zones",
                 {{"zone", ""},
                  {"particles", "1"},
                  {"mean_residence", "s"},
                  {"residence_5", "s"},
                  {"residence_50", "s"},
                  {"residence_95", "s"},
                  {"longest_residence", "s"}},
                 {},
                 true};
  std::vector<Table> tables;
  const RowTicks rows{static_cast<double>(settings.output.steps_in_row), tallies.tick};
  for (std::size_t zone = 0; zone < settings.zones.size(); ++zone) {
    const std::string& name = settings.zones[zone].name;
    Table& series = tables.emplace_back(
        Table{"zones/" + file_name_for(name), {{"time", "s"}, {"mean particles inside", "1"}}, {}});
    for (std::int64_t row = 0; row < series_rows(settings, tallies.tick); ++row) {
      const double ticks =
          static_cast<double>(tallies.occupancy[row * settings.zones.size() + zone]) /
          occupancy_scale;
      series.rows.push_back({StepClock(settings.time).time_at(rows.to(row)),
                             ticks / (rows.to(row) - rows.from(row))});
    }
    const auto& [entered, mean, at, longest] = residences[zone];
    overview.rows.push_back(
        {name, static_cast<double>(entered), mean, at[0], at[1], at[2], longest});
  }
  tables.push_back(overview);
  return tables;
}

}  // namespace thalweg
