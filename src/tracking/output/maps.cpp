#include "tracking/output/maps.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "flow/reach.hpp"

namespace thalweg {

Maps::Maps(const Communicator& communicator, const TrackerInput& input)
    : communicator_(communicator),
      input_(input),
      most_steps_(static_cast<std::int32_t>(
          std::clamp<std::int64_t>((1 << 20) / std::ssize(input.river.mesh().cells), 1, 128))),
      weights_("cell weights", most_steps_ * input.river.mesh().cells.size()),
      areas_(input.river.mesh().source_cells(), 0),
      peaks_(areas_.size(), 0),
      arrivals_(areas_.size(), std::nan("")) {
  for (const Cell& cell : input.river.mesh().cells)
    areas_[cell.source] += input.river.mesh().area(cell);
}

void Maps::measure_water(const FlowWindow& window) {
  const Mesh& mesh = input_.river.mesh();
  const River::Flow first = input_.river.snapshot(window.first);
  const River::Flow second = input_.river.snapshot(window.second);
  volumes_.assign(areas_.size(), {0, 0});
  for (const Cell& cell : mesh.cells) {
    volumes_[cell.source] = volumes_[cell.source] + Point{water_volume(mesh, *first, cell),
                                                          water_volume(mesh, *second, cell)};
  }
}

double Maps::concentration(std::int32_t source, double mass, double weight) const {
  return mass > 0 ? mass / ((1 - weight) * volumes_[source].x + weight * volumes_[source].y) : 0;
}

void Maps::note(std::int32_t source, double mass, double tick, const Sampler& sampler) {
  if (mass <= 0) return;
  peaks_[source] = std::max(peaks_[source], concentration(source, mass, sampler.weight_at(tick)));
  if (std::isnan(arrivals_[source]))
    arrivals_[source] = StepClock(input_.settings.time).time_at(tick);
}

void Maps::after_leg(const Leg& leg, const Sampler& sampler) {
  const std::vector<Cell>& cells = input_.river.mesh().cells;
  const std::int64_t width = std::ssize(cells);
  const std::span<const std::int64_t> weights =
      on_host<std::int64_t>(weights_.data(), leg.steps * width, staging_);
  // Only the stretch that holds particles is added up.
  std::array<std::int64_t, 2> bounds{width, 0};  // its first cell, and minus its end
  for (std::int64_t step = 0; step < leg.steps; ++step) {
    const auto row = weights.subspan(step * width, width);
    const auto is_occupied = [](std::int64_t weight) { return weight != 0; };
    bounds[0] = std::min<std::int64_t>(
        bounds[0], std::find_if(row.begin(), row.end(), is_occupied) - row.begin());
    bounds[1] = std::min<std::int64_t>(
        bounds[1], std::find_if(row.rbegin(), row.rend(), is_occupied) - row.rend());
  }
  communicator_.min(bounds);
  const Range stretch{bounds[0], -bounds[1]};
  if (stretch.size() <= 0) return;
  summed_.clear();
  for (std::int64_t step = 0; step < leg.steps; ++step) {
    const auto part = weights.subspan(step * width + stretch.begin, stretch.size());
    summed_.insert(summed_.end(), part.begin(), part.end());
  }
  Kokkos::deep_copy(Array<std::int64_t>(weights_.data(), leg.steps * width), 0);
  communicator_.sum(summed_);

  auto next = summed_.begin();
  for (std::int32_t step = leg.first_step; step < leg.end_step(); ++step) {
    std::int64_t weight = 0;
    for (std::int64_t index = stretch.begin; index < stretch.end; ++index) {
      weight += *next++;
      // The parts of one of the file's cells follow one another.
      if (index + 1 < stretch.end && cells[index + 1].source == cells[index].source) continue;
      note(cells[index].source,
           static_cast<double>(std::exchange(weight, 0)) * input_.plan.unit_mass(),
           leg.end_of(step), sampler);
    }
  }
}

std::vector<double> Maps::masses(const ParticleData& particles, const Roster& roster,
                                 std::int32_t wanted_fate) const {
  const std::vector<Cell>& cells = input_.river.mesh().cells;
  std::int64_t* weights = weights_.data();
  for_each(
      "weigh cells", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        if (particles.fate[slot] == wanted_fate)
          fetch_add(&weights[particles.cell[slot]], roster.batch_of(particles.id[slot]).weight);
      });
  const Array<std::int64_t> used(weights, cells.size());
  const std::vector<std::int64_t> in_cells = download(used);
  Kokkos::deep_copy(used, 0);
  std::vector<std::int64_t> in_sources(areas_.size(), 0);
  for (std::size_t index = 0; index < cells.size(); ++index)
    in_sources[cells[index].source] += in_cells[index];
  communicator_.sum(in_sources);
  std::vector<double> kilograms(in_sources.begin(), in_sources.end());
  for (double& mass : kilograms) mass *= input_.plan.unit_mass();
  return kilograms;
}

void Maps::write(ParticleFile& file, std::int64_t frame, const ParticleData& particles,
                 const Roster& roster, const Sampler& sampler, double tick) {
  const Range columns{0, communicator_.is_root() ? std::ssize(areas_) : 0};
  std::vector<double> values = masses(particles, roster, fate::active);
  for (std::int32_t source = 0; source < std::ssize(values); ++source) {
    if (frame == 0) note(source, values[source], tick, sampler);
    values[source] = concentration(source, values[source], sampler.weight_at(tick));
  }
  file.write(frame, columns, {{"maps/concentration", values.data()}});
  file.write(
      0, columns,
      {{"maps/peak_concentration", peaks_.data()}, {"maps/first_arrival", arrivals_.data()}});
  if (!file.has("maps/deposition")) return;
  values = masses(particles, roster, fate::deposited);
  for (std::size_t source = 0; source < values.size(); ++source) {
    if (values[source] > 0) values[source] /= areas_[source];
  }
  file.write(frame, columns, {{"maps/deposition", values.data()}});
}

void Maps::save(CheckpointWriter& checkpoint) const {
  checkpoint.add("maps/peaks", peaks_);
  checkpoint.add("maps/arrivals", arrivals_);
}

void Maps::restore(const h5::File& checkpoint) {
  checkpoint.dataset("maps/peaks")
      .read({{0}, {std::ssize(peaks_)}}, h5::Type::float64, peaks_.data());
  checkpoint.dataset("maps/arrivals")
      .read({{0}, {std::ssize(arrivals_)}}, h5::Type::float64, arrivals_.data());
}

}  // namespace thalweg
