#include "tracking/release/plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/error.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {
namespace {

std::string nearest_water(const Locator& wet, Point point) {
  const Point nearest = wet.nearest(point);
  return fmt::format("The nearest wet point is [{:.3f}, {:.3f}], {:.3g} m away.", nearest.x,
                     nearest.y, length(nearest - point));
}

Spot find_point(const Mesh& mesh, const Locator& wet, const Release& release, const Batch& batch,
                Point point) {
  if (const std::optional<Spot> found = wet.find(point)) return *found;
  std::vector<std::int32_t> sound;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (!mesh.cells[index].folded) sound.push_back(index);
  }
  const char* where = "outside the mesh";
  if (const std::optional<Spot> spot = Locator(mesh, sound).find(point)) {
    where = mesh.cells[spot->cell].outside
                ? "in an end column of cells, which removes particles in this scheme"
                : "on dry ground";
  }
  throw InputError("{}: the release '{}' at [{}, {}] is {}. {}", batch.origin, release.name,
                   point.x, point.y, where, nearest_water(wet, point));
}

double fractional_part(double value) { return value - std::floor(value); }

}  // namespace

ReleasePlan::ReleasePlan(const River& river, const TrackerSettings& settings,
                         std::vector<std::int32_t> wet_cells)
    : settings_(settings),
      water_density_(settings.mixing.scheme == Scheme::fluvial_particle
                         ? 1000
                         : river.settings().friction.water_density),
      wet_(river.mesh(), std::move(wet_cells)) {
  double total_mass = 0;
  for (const Release& release : settings.releases) {
    for (const Batch& batch : release.batches) {
      batches_.push_back(&batch);
      rows_.push_back({(rows_.empty() ? 0 : rows_.back().end) + batch.count, 0,
                       static_cast<std::int32_t>(spreads_.size()), batch.height.datum});
      spots_.push_back(batch.at ? find_point(river.mesh(), wet_, release, batch, *batch.at)
                                : Spot{});
      total_mass += batch.mass;
    }
    Spread& spread = spreads_.emplace_back();
    if (release.place == Place::point || release.place == Place::earlier_result) continue;
    const River::Flow flow = river.at(release.batches.front().time);
    if (release.place == Place::line
            ? spread.line.emplace(river.mesh(), *flow, release).is_empty()
            : spread.area.emplace(river.mesh(), *flow, release).is_empty()) {
      throw InputError("{}: the release '{}' meets no {} at t = {} s. {}", release.origin,
                       release.name, release.by_discharge ? "water that flows through it" : "water",
                       release.batches.front().time,
                       nearest_water(wet_, release.outline.empty() ? river.mesh().nodes.front()
                                                                   : release.outline.front()));
    }
  }
  unit_mass_ = (total_mass > 0 ? total_mass : 1) * 0x1p-61;
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const Batch& batch = *batches_[index];
    const double mass = total_mass > 0 ? batch.mass / static_cast<double>(batch.count)
                                       : 1 / static_cast<double>(rows_.back().end);
    rows_[index].weight = std::max<std::int64_t>(1, std::llround(mass / unit_mass_));
  }
}

std::size_t ReleasePlan::batch_of(std::int64_t id) const {
  return &Roster{rows_.data(), static_cast<std::int32_t>(rows_.size())}.batch_of(id) - rows_.data();
}

Origin ReleasePlan::origin_of(std::int64_t id) const {
  const std::size_t index = batch_of(id);
  const Batch& batch = *batches_[index];
  const Release& release = settings_.releases[rows_[index].release];
  const auto count = static_cast<double>(batch.count);
  const double share = static_cast<double>(id - (rows_[index].end - batch.count)) / count;
  return {&release, rows_[index].release, blend(batch.time, batch.until, share), batch.mass / count,
          traits_of(release, water_density_, random_key(settings_.seed, Stream::traits), id)};
}

Start ReleasePlan::start_of(std::int64_t id, const Vec3<double>* earlier) const {
  const std::size_t index = batch_of(id);
  const Batch& batch = *batches_[index];
  const Origin origin = origin_of(id);
  const Spread& spread = spreads_[origin.release_index];
  const RandomKey key = random_key(settings_.seed, Stream::placement);
  Start start{spots_[index], draw(key, id, 0).a, StepClock(settings_.time).ticks_at(origin.time)};

  if (earlier != nullptr) {
    const bool present = std::isfinite(earlier->x + earlier->y + earlier->z);
    const std::optional<Spot> spot = present ? wet_.find(earlier->horizontal()) : std::nullopt;
    start.spot = spot.value_or(Spot{});
    start.height = spot ? earlier->z : 0;
    if (!spot) start.tick = std::numeric_limits<double>::infinity();
  } else if (!batch.at && spread.line) {
    // Over time, steps of the golden ratio cover the line evenly in any short while.
    const double place = static_cast<double>(id - (rows_[index].end - batch.count)) + 0.5;
    const double share = batch.until == batch.time ? place / static_cast<double>(batch.count)
                                                   : fractional_part(place * std::numbers::phi);
    start.spot = spread.line->spot(share);
    start.height = spread.line->depth_fraction(share, start.height);
  } else if (!batch.at && spread.area) {
    start.spot = spread.area->spot(key, id);
  }
  start.height = batch.height.value.value_or(start.height);

  if (const std::optional<Larva>& larva = origin.release->larva) {
    start.trait = static_cast<float>(
        fractional_part((settings_.time.start + origin.traits.phase) / larva->period));
  } else if (origin.release->grain) {
    start.trait = static_cast<float>(settings_.time.direction() * origin.traits.settling_speed);
  }
  const double expiry = start.tick + origin.traits.lifetime / settings_.time.step;
  start.expiry = static_cast<float>(std::min(expiry, 1e30));
  return start;
}

std::vector<Start> ReleasePlan::starts(Range ids) const {
  std::vector<Start> starts;
  for (std::int64_t first = ids.begin; first < ids.end;) {
    const std::size_t index = batch_of(first);
    const std::int64_t end = std::min(ids.end, rows_[index].end);
    const std::int64_t base = rows_[index].end - batches_[index]->count;
    const std::optional<ParticleSet>& file = settings_.releases[rows_[index].release].earlier;
    const auto earlier =
        file ? file->positions({first - base, end - base}) : std::vector<Vec3<double>>();
    for (std::int64_t id = first; id < end; ++id)
      starts.push_back(start_of(id, file ? &earlier[id - first] : nullptr));
    first = end;
  }
  return starts;
}

std::vector<Behaviour> ReleasePlan::behaviours() const {
  std::vector<Behaviour> behaviours;
  for (const Release& release : settings_.releases) {
    Behaviour& behaviour = behaviours.emplace_back();
    if (release.grain) {
      behaviour.kind = Kind::grain;
      behaviour.critical_shear_velocity =
          static_cast<float>(std::sqrt(release.grain->critical_shear / water_density_));
    } else if (release.larva) {
      const auto swing = static_cast<float>(release.larva->amplitude / 2);
      const double turns = settings_.time.direction() * settings_.time.step / release.larva->period;
      behaviour = {Kind::larva, 0, release.larva->near_surface ? 1 - swing : swing, swing,
                   static_cast<float>(turns)};
    } else if (release.floating) {
      behaviour = {Kind::floating, 0, 1, 0, 0};
    }
  }
  return behaviours;
}

}  // namespace thalweg
