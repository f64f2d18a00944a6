#pragma once

// Stations and zones during a step. Only particles close to a line, or inside a zone, leave the
// vectorised path. All tallies are whole numbers, so their sums do not depend on the order.

#include <cmath>
#include <cstdint>

#include "core/device.hpp"
#include "tracking/step/flight.hpp"

namespace thalweg {

/// One particle's substep, taken as straight.
struct Chord {
  Point from;
  Point move;
  Symmetric2<double> covariance;  ///< of the random part of the move
  double from_tick;
  double ticks;
};

/// When a Brownian path that goes from `before` to `after` metres off a line first meets it, given
/// that it does, as a share of the step. The odds of that share follow an inverse Gaussian law,
/// which is drawn by the method of Michael, Schucany and Haas (1976).
THALWEG_INLINE double share_until_meeting(double before, double after, double variance,
                                          const Four<double>& random) {
  if (before <= 0) return 0;
  const double cosine = std::cos(6.283185307179586 * random.c);
  const double noise = -std::log(random.b) * cosine * cosine * variance / before;
  const double root = after + noise + std::sqrt(noise * (noise + 2 * after));
  const double beyond = random.d * (root + after) <= root ? root : after * after / root;
  return before / (before + beyond);
}

/// The share of the chord at which the particle first meets a line; above 1 if it does not. A path
/// that ends on the side it started on has still touched the line with probability
/// exp(-2 before after / variance). `draw_random()` gives four uniform numbers.
template <class Draw>
THALWEG_INLINE double first_meeting(const Outline& line, const Chord& chord,
                                    const Draw& draw_random) {
  constexpr double on_line = 1e-5;  // metres
  double first = 2;
  for (std::int32_t index = 0; index + 1 < line.count; ++index) {
    const Point edge = line.points[index + 1] - line.points[index];
    const Point start = chord.from - line.points[index];
    const double size = length(edge);
    const Point normal = (1 / size) * left_of(edge);
    const double before = dot(normal, start);
    const double after = before + dot(normal, chord.move);
    const double variance = dot(normal, chord.covariance * normal);
    const bool crosses = before * after <= 0 || min(abs(before), abs(after)) < on_line;
    if (!crosses && before * after >= 9 * variance) continue;
    const double straight = abs(before) / max(abs(before) + abs(after), 1e-300);
    const double along = dot(edge, start + straight * chord.move) / size;
    if (along < -on_line || along > size + on_line) continue;
    const Four<double> random = draw_random();
    if (!crosses && random.a >= std::exp(-2 * before * after / variance)) continue;
    first = min(first, share_until_meeting(abs(before), abs(after), variance, random));
  }
  return first;
}

/// A row of a series takes the ticks up to and including its end.
THALWEG_INLINE std::int64_t row_of(const WatchModel& watch, double tick) {
  return static_cast<std::int64_t>(max(ceil(tick / watch.steps_in_row) - 1, 0.0));
}

THALWEG_INLINE void watch_stations(const Task& task, const Flight& flight, int lane,
                                   const Chord& chord) {
  const WatchModel& watch = task.model.extras.watch;
  std::uint64_t& passed = task.particles.passed[flight.first + lane];
  for (std::int32_t station = 0; station < watch.station_count; ++station) {
    if ((passed >> station & 1) != 0) continue;
    const double share = first_meeting(watch.stations[station], chord, [&] {
      const RandomKey key{watch.key.a + (static_cast<std::uint32_t>(station) << 24),
                          watch.key.b + (task.leg.part << 1)};
      return draw(key, task.particles.id[flight.first + lane], lane_of(flight.step, lane));
    });
    if (share > 1) continue;
    passed |= std::uint64_t{1} << station;
    const double tick = clamp(chord.from_tick + share * chord.ticks, 0,
                              task.leg.end_of(lane_of(flight.step, lane)));
    const BatchRow& batch = *flight.nature.batch[lane];
    const std::int64_t series = station * watch.groups + (watch.groups > 1 ? batch.release : 0);
    std::int64_t* tally =
        watch.passages + 2 * (row_of(watch, tick) * watch.station_count * watch.groups + series);
    fetch_add(tally, std::int64_t{1});
    fetch_add(tally + 1, batch.weight);
    const std::int64_t bits = long_bits_of(tick);
    lower_to(watch.extremes + 2 * series, bits);
    lower_to(watch.extremes + 2 * series + 1, -bits);
  }
}

/// Away from every line, a particle is in the zones of its cell for the whole substep.
THALWEG_INLINE void watch_zones(const Task& task, std::int64_t slot, const Chord& chord, bool near,
                                std::uint32_t zones_of_cell, std::int64_t row) {
  const WatchModel& watch = task.model.extras.watch;
  for (std::int32_t zone = 0; zone < watch.zone_count; ++zone) {
    const double share =
        near ? watch.zones[zone].share_inside(chord.from, chord.move) : zones_of_cell >> zone & 1;
    if (share == 0) continue;
    task.particles.residence[zone][slot] += share * chord.ticks * task.model.tick_seconds;
    fetch_add(watch.occupancy + row * watch.zone_count + zone,
              static_cast<std::int64_t>(floor(share * chord.ticks * occupancy_scale + 0.5)));
  }
}

THALWEG_INLINE void watch_move(const Task& task, const Flight& flight) {
  const WatchModel& watch = task.model.extras.watch;
  const Four<Real> cell = Rows(watch.cells, flight.from_cell, 1)[0];
  const Vec2<Real> move = (flight.at.offset - flight.from_offset) +
                          between_origins(flight.from_origin, flight.at.origin);
  const Symmetric2<Real>& mixing = flight.mixing;
  const Mask near = length(move) + 3.0F * sqrt(mixing.xx + mixing.yy) >= cell.a;
  const Mask busy = flight.moving && (near || bits_of(cell.b) != 0);
  if (!any(busy)) return;
  const Real jumps = select(flight.ends_step(), flight.share * flight.share, Real(0.0F));
  for (int lane = 0; lane < lanes; ++lane) {
    if (!lane_of(busy, lane)) continue;
    const auto own = [lane](const Real& pack) -> double { return lane_of(pack, lane); };
    const Four<Real>& origin = flight.from_origin;
    const Chord chord{
        {own(origin.a) + own(origin.c) + own(flight.from_offset.x),
         own(origin.b) + own(origin.d) + own(flight.from_offset.y)},
        {own(move.x), own(move.y)},
        {own(jumps) * own(mixing.xx), own(jumps) * own(mixing.xy), own(jumps) * own(mixing.yy)},
        flight.tick_at(task, lane, 0),
        own(flight.dt) * own(flight.share) / task.model.tick_seconds};
    if (lane_of(near, lane) && watch.station_count > 0) watch_stations(task, flight, lane, chord);
    watch_zones(task, flight.first + lane, chord, lane_of(near, lane),
                lane_of(bits_of(cell.b), lane), row_of(watch, lane_of(flight.step, lane) + 0.5));
  }
}

}  // namespace thalweg
