#include "tracking/output/watch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tracking/step_clock.hpp"

namespace thalweg {
namespace {

std::int64_t count_above(const double* values, std::int64_t count, double limit) {
  return sum_over(
      "count residence times", count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & sum) {
        sum += values[slot] > limit ? 1 : 0;
      });
}

double largest(const double* values, std::int64_t count) {
  double found = 0;
  Kokkos::parallel_reduce(
      "longest residence time", Loop<Kokkos::Static>(0, count),
      KOKKOS_LAMBDA(std::int64_t slot, double& most) { most = max(most, values[slot]); },
      Kokkos::Max<double>(found));
  return found;
}

}  // namespace

Watch::Watch(const Communicator& communicator, const TrackerInput& input)
    : communicator_(communicator), input_(input) {
  const TrackerSettings& settings = input.settings;
  std::vector<Region> regions = settings.stations;
  regions.insert(regions.end(), settings.zones.begin(), settings.zones.end());
  if (regions.empty()) return;
  std::vector<Point> points;
  for (const Region& region : regions) {
    for (const Point point : region.outline) points.push_back(point - input.river.mesh.origin);
  }
  points_ = upload("outline points", points);
  std::vector<Outline> outlines;
  const Point* next = points_.data();
  for (const Region& region : regions) {
    outlines.push_back({next, static_cast<std::int32_t>(region.outline.size())});
    next += region.outline.size();
  }
  outlines_ = upload("outlines", outlines);

  const std::int64_t rows =
      series_rows(settings, StepClock(settings.time).ticks_at(settings.time.end));
  const std::size_t series = settings.stations.size() * station_groups(settings);
  passages_ = Array<std::int64_t>("passages", 2 * rows * series);
  extremes_ = upload("first and last passages",
                     std::vector(2 * series, std::numeric_limits<std::int64_t>::max()));
  occupancy_ = Array<std::int64_t>("occupancy", rows * settings.zones.size());
  model_ = {.stations = outlines_.data(),
            .zones = outlines_.data() + settings.stations.size(),
            .station_count = static_cast<std::int32_t>(settings.stations.size()),
            .zone_count = static_cast<std::int32_t>(settings.zones.size()),
            .groups = station_groups(settings),
            .steps_in_row = static_cast<double>(settings.output.steps_in_row),
            .key = random_key(settings.seed, Stream::passage),
            .passages = passages_.data(),
            .extremes = extremes_.data(),
            .occupancy = occupancy_.data()};
}

Tallies Watch::sum_tallies() const {
  Tallies tallies{0, download(passages_), download(extremes_), download(occupancy_), {}};
  communicator_.sum(tallies.passages);
  communicator_.min(tallies.extremes);
  communicator_.sum(tallies.occupancy);
  return tallies;
}

void Watch::save(CheckpointWriter& checkpoint) const {
  if (outlines_.size() == 0) return;
  const Tallies tallies = sum_tallies();
  checkpoint.add("watch/passages", tallies.passages);
  checkpoint.add("watch/extremes", tallies.extremes);
  checkpoint.add("watch/occupancy", tallies.occupancy);
}

void Watch::restore(const h5::File& checkpoint) {
  if (outlines_.size() == 0 || !communicator_.is_root()) return;
  const auto fill = [&](const Array<std::int64_t>& tally, const char* name) {
    std::vector<std::int64_t> values = checkpoint.dataset(name).read_all<std::int64_t>();
    values.resize(tally.size());  // the run may now end at another time
    copy_to_device<std::int64_t>(tally.data(), values);
  };
  fill(passages_, "watch/passages");
  fill(extremes_, "watch/extremes");
  fill(occupancy_, "watch/occupancy");
}

std::vector<std::int64_t> Watch::released_weights(const ParticleData& particles,
                                                  const Roster& roster) const {
  const Array<std::int64_t> weights("released weights", model_.groups);
  const bool apart = model_.groups > 1;
  for_each(
      "weigh the released", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        const BatchRow& batch = roster.batch_of(particles.id[slot]);
        if (particles.fate[slot] != fate::waiting)
          fetch_add(&weights(apart ? batch.release : 0), batch.weight);
      });
  std::vector<std::int64_t> sums = download(weights);
  communicator_.sum(sums);
  return sums;
}

Residence Watch::residence(const double* seconds, std::int64_t count) const {
  const auto longer_than = [&](double limit) {
    return communicator_.sum(count_above(seconds, count, limit));
  };
  const std::int64_t entered = longer_than(0);
  const double none = std::nan("");
  if (entered == 0) return {0, none, {none, none, none}, none};
  const double longest = communicator_.max(largest(seconds, count));
  // Summed as whole numbers, so that the order does not matter.
  const double unit = longest * static_cast<double>(entered) * 0x1p-61;
  const std::int64_t total = communicator_.sum(sum_over(
      "sum residence times", count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & sum) {
        sum += static_cast<std::int64_t>(seconds[slot] / unit);
      }));
  Residence found{
      entered, static_cast<double>(total) * unit / static_cast<double>(entered), {}, longest};
  for (std::size_t index = 0; index < percentiles.size(); ++index) {
    double low = 0;
    double high = longest;
    for (int halving = 0; halving < 24; ++halving) {
      const double middle = 0.5 * (low + high);
      const auto within = static_cast<double>(entered - longer_than(middle));
      (within >= percentiles[index] * static_cast<double>(entered) ? high : low) = middle;
    }
    found.at_percentiles[index] = high;
  }
  return found;
}

std::vector<Table> Watch::tables(const ParticleData& particles, const Roster& roster,
                                 double tick) const {
  if (outlines_.size() == 0) return {};
  Tallies tallies = sum_tallies();
  tallies.tick = tick;
  tallies.released = released_weights(particles, roster);
  std::vector<Residence> residences;
  residences.reserve(particles.zones);
  for (int zone = 0; zone < particles.zones; ++zone)
    residences.push_back(residence(particles.residence[zone], particles.count));
  if (!communicator_.is_root()) return {};
  std::vector<Table> all = station_tables(tallies, input_.settings, input_.river, input_.survey,
                                          input_.plan.unit_mass());
  for (Table& table : zone_tables(tallies, input_.settings, residences))
    all.push_back(std::move(table));
  return all;
}

}  // namespace thalweg
