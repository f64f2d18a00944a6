#include "tracking/output/observers.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tracking/output/observer_table.hpp"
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

/// Where every thread adds to the same few sums, each is kept in so many copies.
constexpr std::int32_t copies = lanes == 1 ? 32 : 1;

std::vector<std::int64_t> add_copies(const Array<std::int64_t>& sums, std::int32_t count) {
  const std::vector<std::int64_t> all = download(sums);
  std::vector<std::int64_t> added(all.size() / count, 0);
  for (std::size_t at = 0; at < all.size(); ++at) added[at / count] += all[at];
  return added;
}

std::int64_t rows_of_run(const TrackerSettings& settings) {
  return series_rows(settings, StepClock(settings.time).ticks_at(settings.time.end));
}

}  // namespace

Observers::Observers(const Communicator& communicator, const TrackerInput& input)
    : communicator_(communicator), input_(input) {
  const TrackerSettings& settings = input.settings;
  if (is_idle()) return;
  std::vector<ObservedOutline> outlines = outlines_of(settings.stations);
  const std::int64_t lines = std::ssize(outlines);
  std::ranges::copy(outlines_of(settings.zones), std::back_inserter(outlines));
  const Point origin = input.river.mesh.origin;
  std::vector<Point> points;
  for (const ObservedOutline& one : outlines) {
    for (std::int32_t index = 0; index < one.outline.count; ++index)
      points.push_back(one.outline.points[index] - origin);
  }
  points_ = upload("outline points", points);
  const Point* next = points_.data();
  for (ObservedOutline& one : outlines) {
    one = {{next, one.outline.count}, one.low - origin,        one.high - origin,
           one.group_low - origin,    one.group_high - origin, one.number};
    next += one.outline.count;
  }
  outlines_ = upload("outlines", outlines);
  sections_ = upload("sections", sections_of(settings.stations));
  std::vector<ObservedDisc> discs = discs_of(settings.stations);
  for (ObservedDisc& one : discs) one.disc.centre = one.disc.centre - origin;
  discs_ = upload("discs", discs);
  model_ = {.lines = outlines_.data(),
            .zones = outlines_.data() + lines,
            .sections = sections_.data(),
            .discs = discs_.data(),
            .line_count = static_cast<std::int32_t>(lines),
            .zone_count = static_cast<std::int32_t>(settings.zones.size()),
            .section_count = static_cast<std::int32_t>(sections_.size()),
            .disc_count = static_cast<std::int32_t>(discs.size()),
            .steps_in_row = static_cast<double>(settings.output.steps_in_row),
            .key = random_key(settings.seed, Stream::passage)};
  make_tallies(station_groups(settings, rows_of_run(settings)));
}

void Observers::make_tallies(std::int32_t groups) {
  const TrackerSettings& settings = input_.settings;
  const std::int64_t rows = rows_of_run(settings);
  const std::size_t series = settings.stations.size() * groups;
  const bool may_reverse = !input_.river.is_steady() && series > 0;
  passages_ = Array<std::int64_t>("passages", 2 * rows * series);
  crossings_ = Array<std::int64_t>("crossings", may_reverse ? passages_.size() : 0);
  extremes_ = upload("first and last passages",
                     std::vector(2 * series, std::numeric_limits<std::int64_t>::max()));
  const std::size_t occupancies = rows * settings.zones.size();
  model_.occupancy_copies = occupancies < 1 << 18 ? copies : 1;
  occupancy_ = Array<std::int64_t>("occupancy", occupancies * model_.occupancy_copies);
  samples_ = Array<std::int64_t>("samples", may_reverse || model_.disc_count > 0
                                                ? sample::size * rows * settings.stations.size()
                                                : 0);
  model_.samples = samples_.data();
  model_.groups = groups;
  model_.passages = passages_.data();
  model_.crossings = may_reverse ? crossings_.data() : nullptr;
  model_.extremes = extremes_.data();
  model_.occupancy = occupancy_.data();
}

Tallies Observers::sum_tallies() const {
  Tallies tallies{0,
                  download(passages_),
                  download(crossings_),
                  download(extremes_),
                  add_copies(occupancy_, model_.occupancy_copies),
                  download(samples_),
                  {},
                  {}};
  communicator_.sum(tallies.passages);
  communicator_.sum(tallies.crossings);
  communicator_.min(tallies.extremes);
  communicator_.sum(tallies.occupancy);
  communicator_.sum(tallies.samples);
  return tallies;
}

void Observers::save(CheckpointWriter& checkpoint) const {
  if (is_idle()) return;
  const Tallies tallies = sum_tallies();
  checkpoint.add("watch/passages", tallies.passages);
  checkpoint.add("watch/crossings", tallies.crossings);
  checkpoint.add("watch/extremes", tallies.extremes);
  checkpoint.add("watch/occupancy", tallies.occupancy);
  checkpoint.add("watch/samples", tallies.samples);
}

void Observers::restore(const h5::File& checkpoint) {
  if (is_idle()) return;
  // A run goes on with the releases told apart, or not, as they were when it began.
  if (const std::int64_t stations = std::ssize(input_.settings.stations); stations > 0)
    make_tallies(static_cast<std::int32_t>(
        h5::count_of(checkpoint.dataset("watch/extremes").shape()) / (2 * stations)));
  if (!communicator_.is_root()) return;
  const auto read = [&](const char* name) {
    return checkpoint.dataset(name).read_all<std::int64_t>();
  };
  const auto fill = [](const Array<std::int64_t>& tally, std::vector<std::int64_t> values) {
    values.resize(tally.size());  // the run may now end at another time
    copy_to_device<std::int64_t>(tally.data(), values);
  };
  fill(passages_, read("watch/passages"));
  fill(extremes_, read("watch/extremes"));
  std::vector<std::int64_t> occupancy;
  for (const std::int64_t sum : read("watch/occupancy")) {
    occupancy.push_back(sum);
    occupancy.resize(occupancy.size() + model_.occupancy_copies - 1, 0);
  }
  fill(occupancy_, occupancy);
  if (checkpoint.has("watch/samples")) fill(samples_, read("watch/samples"));
  if (checkpoint.has("watch/crossings")) return fill(crossings_, read("watch/crossings"));
  // Format 1 has only the first passages, which are taken to have gone downstream.
  std::vector<std::int64_t> crossings = read("watch/passages");
  for (std::size_t at = 0; at < crossings.size(); at += 2) {
    const double sense =
        input_.survey.station_senses[at / 2 / model_.groups % input_.settings.stations.size()];
    crossings[at + 1] /= crossing_unit;
    crossings[at] =
        sense * input_.settings.time.direction() > 0 ? crossings[at + 1] : -crossings[at + 1];
  }
  fill(crossings_, crossings);
}

/// For each station and group, of the particles that wait or move upstream of it and have yet to
/// pass it. After those, for each group, of all that wait or move.
std::vector<std::int64_t> Observers::weights_to_come(const ParticleData& particles,
                                                     const ReleaseTable& release_table,
                                                     const Sampler& sampler) const {
  const Array<double> distances = upload("distances of stations", input_.survey.station_distances);
  const auto stations = static_cast<std::int32_t>(distances.size());
  const std::int32_t groups = model_.groups;
  const double way = input_.settings.time.direction();
  const Array<std::int64_t> weights("weights to come",
                                    (std::size_t{1} + stations) * groups * copies);
  for_each(
      "weigh those to come", stations > 0 ? particles.count : 0, KOKKOS_LAMBDA(std::int64_t slot) {
        if (particles.fate[slot] > fate::active || particles.since[slot] > 1e300) return;
        const BatchRow& batch = release_table.batch_of(particles.id[slot]);
        const double distance = sampler.cell(particles.cell[slot]).distance;
        for (std::int32_t station = 0; station <= stations; ++station) {
          if (station == stations ||
              (way * distance <= way * distances(station) && !particles.has_passed(slot, station)))
            fetch_add(&weights((station * groups + (groups > 1 ? batch.release : 0)) * copies +
                               slot % copies),
                      batch.weight);
        }
      });
  std::vector<std::int64_t> sums = add_copies(weights, copies);
  communicator_.sum(sums);
  return sums;
}

std::vector<std::int64_t> Observers::released_weights(const ParticleData& particles,
                                                      const ReleaseTable& release_table) const {
  const Array<std::int64_t> weights("released weights", std::size_t{copies} * model_.groups);
  const bool apart = model_.groups > 1;
  for_each(
      "weigh the released", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        const BatchRow& batch = release_table.batch_of(particles.id[slot]);
        if (particles.fate[slot] != fate::waiting)
          fetch_add(&weights((apart ? batch.release : 0) * copies + slot % copies), batch.weight);
      });
  std::vector<std::int64_t> sums = add_copies(weights, copies);
  communicator_.sum(sums);
  return sums;
}

Residence Observers::residence(const double* seconds, std::int64_t count) const {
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

Answers Observers::answers(const ParticleData& particles, const ReleaseTable& release_table,
                           const Sampler& sampler, double tick) const {
  if (is_idle()) return {};
  Tallies tallies = sum_tallies();
  tallies.tick = tick;
  tallies.released = released_weights(particles, release_table);
  tallies.to_come = weights_to_come(particles, release_table, sampler);
  std::vector<Residence> residences;
  residences.reserve(particles.zones);
  for (int zone = 0; zone < particles.zones; ++zone)
    residences.push_back(residence(particles.residence_in(zone), particles.count));
  if (!communicator_.is_root()) return {};
  Answers all = station_answers(tallies, input_.settings, input_.river, input_.survey,
                                input_.plan.unit_mass());
  for (Table& table : zone_tables(tallies, input_.settings, residences))
    all.tables.push_back(std::move(table));
  return all;
}

}  // namespace thalweg
