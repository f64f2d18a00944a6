#pragma once

// Stations and zones during a step. Only particles close to a station, or inside a zone, leave the
// vectorised path. All tallies are whole numbers, so their sums do not depend on the order.

#include <cmath>
#include <cstdint>

#include "core/device.hpp"
#include "tracking/river/tables.hpp"
#include "tracking/step/pack_state.hpp"
#include "tracking/step/passage.hpp"

namespace thalweg {

struct ObservedPlace {
  Int cell;
  Four<Real> origin;  ///< as in shape_row
  Vec2<Real> offset;
  Real distance;  ///< along the river

  THALWEG_INLINE Point of_lane(int lane) const {
    const auto own = [lane](const Real& pack) -> double { return lane_of(pack, lane); };
    return {own(origin.a) + own(origin.c) + own(offset.x),
            own(origin.b) + own(origin.d) + own(offset.y)};
  }

  /// Sections alone need no place in plan.
  THALWEG_INLINE void set(const ObserverModel& observers, const ObservedPlace& other) {
    cell = other.cell;
    distance = other.distance;
    if (!observers.needs_places()) return;
    origin = {other.origin.a, other.origin.b, other.origin.c, other.origin.d};
    offset = other.offset;
  }

  THALWEG_INLINE void adopt(Mask chosen, const ObservedPlace& other) {
    origin = {select(chosen, other.origin.a, origin.a), select(chosen, other.origin.b, origin.b),
              select(chosen, other.origin.c, origin.c), select(chosen, other.origin.d, origin.d)};
    offset = select(chosen, other.offset, offset);
    distance = select(chosen, other.distance, distance);
  }
};

/// A pack's substep.
struct ObservedMove {
  ObservedPlace from, to;
  ObservedPlace carried;  ///< by the current alone; needed only with ObserverModel::crossings
  // Of the random part of the move.
  Symmetric2<Real> covariance;
  Real variance_along;
  /// Two distances along the river, with no section between them.
  Vec2<Real> clear_reach;

  /// Whether the path may have come as far as one of those.
  THALWEG_INLINE Mask leaves_clear_reach(Real carried_to) const {
    const Real stray = multiply_add(Real(3.0F), sqrt(variance_along), Real(1e-3F));
    return min(min(from.distance, to.distance) - stray, carried_to) <= clear_reach.x ||
           max(max(from.distance, to.distance) + stray, carried_to) >= clear_reach.y;
  }
};

/// A row of a series takes the ticks up to and including its end.
THALWEG_INLINE std::int64_t row_of(const ObserverModel& observers, double tick) {
  return static_cast<std::int64_t>(max(ceil(tick / observers.steps_in_row) - 1, 0.0));
}

/// Calls `visit(outline)` for each whose bounds meet a box.
template <class Visit>
THALWEG_INLINE void for_each_outline_in(const ObservedOutline* outlines, std::int32_t count,
                                        Point low, Point high, const Visit& visit) {
  const auto meets = [&](Point from, Point to) THALWEG_STAGE {
    return from.x <= high.x && to.x >= low.x && from.y <= high.y && to.y >= low.y;
  };
  for (std::int32_t first = 0; first < count; first += outlines_in_group) {
    if (!meets(outlines[first].group_low, outlines[first].group_high)) continue;
    for (std::int32_t index = first; index < min(first + outlines_in_group, count); ++index) {
      if (meets(outlines[index].low, outlines[index].high)) visit(outlines[index]);
    }
  }
}

/// Books what one particle does at the stations in a substep.
class StationTally {
 public:
  THALWEG_INLINE StationTally(const KernelArguments& task, const PackState& state, int lane)
      : task_(task),
        observers_(task.model.physics.observers),
        batch_(*state.behaviours.batch[lane]),
        slot_(state.first + lane),
        step_(lane_of(state.step, lane)) {}

  THALWEG_INLINE bool has_passed(std::int32_t station) const {
    return task_.particles.has_passed(slot_, station);
  }

  THALWEG_INLINE Four<double> random(std::int32_t station) const {
    const auto number = static_cast<std::uint32_t>(station);
    const RandomKey key{observers_.key.a + (number << 24) + (number >> 8 << 16),
                        observers_.key.b + (task_.step_batch.part << 1)};
    return draw(key, task_.particles.id[slot_], step_);
  }

  THALWEG_INLINE void pass(std::int32_t station, double when) const {
    task_.particles.mark_passed(slot_, station);
    const double tick = clamp(when, 0, task_.step_batch.end_of(step_));
    std::int64_t* tally = observers_.passages + place_of(station, tick);
    fetch_add(tally, std::int64_t{1});
    fetch_add(tally + 1, batch_.weight);
    const std::int64_t bits = long_bits_of(tick);
    lower_to(observers_.extremes + place_of(station, 0), bits);
    lower_to(observers_.extremes + place_of(station, 0) + 1, -bits);
  }

  /// Of the whole move, and of the current's part in it.
  THALWEG_INLINE void cross(std::int32_t station, int net, int carried) const {
    std::int64_t* tally = observers_.crossings + place_of(station, step_ + 0.5);
    // Weights add up to 2^61, which a particle that comes by with every tide would overflow.
    const std::int64_t weight = (batch_.weight + crossing_unit / 2) / crossing_unit;
    if (net != 0) fetch_add(tally, net * weight);
    if (carried == 0) return;
    const std::int64_t moved = (carried < 0 ? -carried : carried) * weight;
    fetch_add(tally + 1, moved);
    fetch_add(samples_of(station) + sample::carried_halves, half() * moved);
  }

  /// Where a step ends. Only there is a cloud sure to be as even as the water, near a bank too.
  THALWEG_INLINE void visit_discs(Point place) const {
    const StepBatch& steps = task_.step_batch;
    const auto weight = static_cast<std::int64_t>(
        floor(static_cast<double>(batch_.weight) * ((steps.to - steps.from) / steps.steps) /
                  sample_unit(observers_.steps_in_row) +
              0.5));
    for (std::int32_t index = 0; index < observers_.disc_count; ++index) {
      const ObservedDisc& one = observers_.discs[index];
      const Point offset = place - one.disc.centre;
      if (dot(offset, offset) > one.disc.radius * one.disc.radius) continue;
      fetch_add(samples_of(one.station) + sample::present, weight);
      fetch_add(samples_of(one.station) + sample::present_halves, half() * weight);
    }
  }

  /// For a move between two distances along the river. The current alone took it to `carried`.
  THALWEG_INLINE void tally_sections(double from, double to, double carried, double variance,
                                     double from_tick, double ticks) const {
    const double stray = 3 * std::sqrt(variance) + on_line;
    const double low = min(min(from, to) - stray, carried);
    const double high = max(max(from, to) + stray, carried);
    std::int32_t first = 0;
    for (std::int32_t end = observers_.section_count; first < end;) {
      const std::int32_t middle = (first + end) / 2;
      (observers_.sections[middle].distance < low ? first : end) =
          observers_.sections[middle].distance < low ? middle + 1 : middle;
    }
    for (std::int32_t index = first;
         index < observers_.section_count && observers_.sections[index].distance <= high; ++index) {
      const double level = observers_.sections[index].distance;
      const std::int32_t station = observers_.sections[index].station;
      const auto crossed = [&](double end) {
        return (end >= level ? 1 : 0) - (from >= level ? 1 : 0);
      };
      if (observers_.crossings != nullptr) cross(station, crossed(to), crossed(carried));
      if (has_passed(station) || !may_meet(from - level, to - level, variance)) continue;
      const double share = meeting(from - level, to - level, variance, random(station));
      if (share <= 1) pass(station, from_tick + share * ticks);
    }
  }

 private:
  THALWEG_INLINE std::int64_t half() const { return task_.particles.id[slot_] % 2 == 0 ? 1 : -1; }

  THALWEG_INLINE std::int64_t* samples_of(std::int32_t station) const {
    const std::int64_t stations = observers_.line_count + observers_.section_count;
    return observers_.samples +
           sample::size * (row_of(observers_, step_ + 0.5) * stations + station);
  }

  THALWEG_INLINE std::int64_t place_of(std::int32_t station, double tick) const {
    const std::int64_t stations = observers_.line_count + observers_.section_count;
    return 2 * ((row_of(observers_, tick) * stations + station) * observers_.groups +
                (observers_.groups > 1 ? batch_.release : 0));
  }

  const KernelArguments& task_;
  const ObserverModel& observers_;
  const BatchRow& batch_;
  std::int64_t slot_;
  std::int32_t step_;
};

/// `zone_of_cell` is as in observer_row. Away from every edge, a particle is in it for the whole
/// substep.
THALWEG_INLINE void tally_zones(const KernelArguments& task, std::int64_t slot,
                                const StraightSubstep& chord, bool near, std::int32_t zone_of_cell,
                                std::int64_t row) {
  const ObserverModel& observers = task.model.physics.observers;
  const auto stay = [&](std::int32_t zone, double share) THALWEG_STAGE {
    if (share == 0) return;
    task.particles.residence_in(zone)[slot] += share * chord.ticks * task.model.tick_seconds;
    fetch_add(observers.occupancy +
                  (row * observers.zone_count + zone) * observers.occupancy_copies +
                  (slot & (observers.occupancy_copies - 1)),
              static_cast<std::int64_t>(floor(share * chord.ticks * occupancy_scale + 0.5)));
  };
  if (!near && zone_of_cell > 0) stay(zone_of_cell - 1, 1);
  if (!near && zone_of_cell >= 0) return;
  const Point to = chord.from + chord.move;
  for_each_outline_in(
      observers.zones, observers.zone_count, {min(chord.from.x, to.x), min(chord.from.y, to.y)},
      {max(chord.from.x, to.x), max(chord.from.y, to.y)},
      [&](const ObservedOutline& zone)
          THALWEG_STAGE { stay(zone.number, zone.outline.share_inside(chord.from, chord.move)); });
}

THALWEG_INLINE void tally_lines(const ObserverModel& observers, const StationTally& tally,
                                const StraightSubstep& chord, Point to, Point carried) {
  const double reach = max(length(chord.move), length(carried - chord.from)) +
                       3 * std::sqrt(chord.covariance.xx + chord.covariance.yy) + 1e-2;
  for_each_outline_in(
      observers.lines, observers.line_count, chord.from - Point{reach, reach},
      chord.from + Point{reach, reach}, [&](const ObservedOutline& line) THALWEG_STAGE {
        if (observers.crossings != nullptr) {
          tally.cross(line.number, signed_crossings(line.outline, chord.from, to),
                      signed_crossings(line.outline, chord.from, carried));
        }
        if (tally.has_passed(line.number)) return;
        const double share =
            first_meeting(line.outline, chord, [&] { return tally.random(line.number); });
        if (share <= 1) tally.pass(line.number, chord.from_tick + share * chord.ticks);
      });
}

THALWEG_INLINE void observe_move(const KernelArguments& task, const PackState& state,
                                 ObservedMove& path) {
  const ObserverModel& observers = task.model.physics.observers;
  const ObservedPlace& carried = observers.crossings != nullptr ? path.carried : path.to;
  if (!observers.needs_places() && !any(state.moving && path.leaves_clear_reach(carried.distance)))
    return;
  Four<Real> nearest =
      Rows(observers.cells, path.from.cell, observer_row::size)[observer_row::nearest];
  const auto move_to = [&](const ObservedPlace& end) THALWEG_STAGE {
    return (end.offset - path.from.offset) + between_origins(path.from.origin, end.origin);
  };
  const Vec2<Real> move = move_to(path.to);
  const Symmetric2<Real>& mixing = path.covariance;
  Mask near = Mask(false);
  Mask at_section = Mask(false);
  if (observers.needs_places()) {
    near = length(move) + 3.0F * sqrt(mixing.xx + mixing.yy) >= nearest.a;
    if (observers.crossings != nullptr) near = near || length(move_to(carried)) >= nearest.a;
  }
  if (observers.section_count > 0) {
    path.clear_reach = {nearest.c, nearest.d};
    at_section = path.leaves_clear_reach(carried.distance);
  }
  const Mask busy = state.moving && (near || at_section || bits_of(nearest.b) != 0);
  if (!any(busy)) return;
  const Mask ends_near = near && state.ends_step() && state.ending == 0;
  for (int lane = 0; lane < lanes; ++lane) {
    if (!lane_of(busy, lane)) continue;
    const auto own = [lane](const Real& pack) -> double { return lane_of(pack, lane); };
    const StraightSubstep chord{path.from.of_lane(lane),
                                {own(move.x), own(move.y)},
                                {own(mixing.xx), own(mixing.xy), own(mixing.yy)},
                                state.tick_at(task, lane, 0),
                                own(state.dt) * own(state.share) / task.model.tick_seconds};
    const StationTally tally(task, state, lane);
    if (lane_of(at_section, lane)) {
      tally.tally_sections(own(path.from.distance), own(path.to.distance), own(carried.distance),
                           own(path.variance_along), chord.from_tick, chord.ticks);
    }
    if (lane_of(ends_near, lane) && observers.disc_count > 0)
      tally.visit_discs(path.to.of_lane(lane));
    if (lane_of(near, lane) && observers.line_count > 0) {
      // One that leaves the mesh stops on its edge, and has crossed a line that is drawn there.
      const Point further =
          (lane_of(state.ending, lane) == fate::exited ? 1e-3 / max(length(chord.move), 1e-9) : 0) *
          chord.move;
      tally_lines(observers, tally, chord, path.to.of_lane(lane) + further,
                  carried.of_lane(lane) + further);
    }
    tally_zones(task, state.first + lane, chord, lane_of(near, lane),
                lane_of(bits_of(nearest.b), lane),
                row_of(observers, lane_of(state.step, lane) + 0.5));
  }
}

/// The lanes with a `delay` have gone into a structure, and so pass the sections that cut it.
THALWEG_INLINE void observe_passage(const KernelArguments& task, const PackState& state, Real from,
                                    Real to, Real delays) {
  for (int lane = 0; lane < lanes; ++lane) {
    if (lane_of(delays, lane) == 0) continue;
    StationTally(task, state, lane)
        .tally_sections(lane_of(from, lane), lane_of(to, lane), lane_of(to, lane), 0,
                        state.tick_at(task, lane, lane_of(state.share, lane)), 0);
  }
}

}  // namespace thalweg
