#pragma once

// One substep of the well-mixed scheme: mixing and settling in the vertical, advection, and at the
// end of a step the horizontal jump. Each of these by itself keeps a uniform cloud uniform.

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/step/advection.hpp"
#include "tracking/step/dead_zones.hpp"
#include "tracking/step/events.hpp"
#include "tracking/step/in_window.hpp"
#include "tracking/step/jump.hpp"
#include "tracking/step/observing.hpp"
#include "tracking/step/own_moves.hpp"
#include "tracking/step/particle_block.hpp"
#include "tracking/step/structures.hpp"
#include "tracking/step/vertical.hpp"

namespace thalweg {

template <bool Layered>
struct BalancedPackState : PackState {
  TrianglePlace place;
  WaterColumnAt water;
  Advection<Layered> advection;
  Jump jump;

  // Only with OptionalPhysics.
  Mask visits;  ///< a window grid
  ObservedMove path;

  /// Whether the river's current and its mixing move it.
  THALWEG_INLINE Mask is_in_current() const { return !(visits || rolling); }

  THALWEG_INLINE void take_off(const KernelArguments& task, std::int64_t slot) {
    PackState::take_off(task, slot);
    const Model& model = task.model;
    const Real held = load<Real>(task.particles.x + first);
    place = {(stored_places(task) << model.half_bits) |
                 (as_int(as_word(bits_of(held)) >> 31) & model.half_bits),
             {abs(held), load<Real>(task.particles.y + first)}};
    visits = Mask(false);
    water = {0.0F, 0.0F};
    if (model.physics.swims) advection.keeps_fraction = behaviours.swims;
    if (model.physics.observers.cells == nullptr) return;
    path.from = path.carried = path.to = observed(model);
    path.clear_reach = {0.0F, 0.0F};
  }

  THALWEG_INLINE std::int64_t land(const KernelArguments& task) const {
    return PackState::land(
        task, place.cell(task.model),
        {select(place.is_second_half(task.model), -place.at.x, place.at.x), place.at.y});
  }

  /// Distances along the river at the triangle's first corner, and their rise to its other two.
  THALWEG_INLINE Vec3<Real> distances(const Model& model) const {
    Four<Real> at = Rows(model.physics.observers.cells, place.cell(model),
                         observer_row::size)[observer_row::distances];
    const Mask second = place.is_second_half(model);
    const Real corner = select(second, at.c, at.a);
    return {corner, select(second, at.d, at.b) - corner, select(second, at.b, at.d) - corner};
  }

  THALWEG_INLINE Real distance_in(const Vec3<Real>& plane) const {
    return plane.x + dot(place.at, Vec2<Real>{plane.y, plane.z});
  }

  /// Without its distance along the river.
  THALWEG_INLINE ObservedPlace placed(const Model& model) const {
    ObservedPlace found{place.cell(model), {0.0F, 0.0F, 0.0F, 0.0F}, {0.0F, 0.0F}, 0.0F};
    if (model.physics.observers.needs_places()) {
      found.origin = place.origin(model);
      found.offset = place.shape(model).offset(place.at);
    }
    return found;
  }

  THALWEG_INLINE ObservedPlace observed(const Model& model) const {
    ObservedPlace found = placed(model);
    if (model.physics.observers.section_count > 0) found.distance = distance_in(distances(model));
    return found;
  }
};

/// Code that is out of `Scope` must go before anything is inlined. It takes the task's address, and
/// the compiler could then not tell that its `OptionalPhysics` stay zero. For that reason too,
/// stations and zones work on the task as it was `given`.
template <bool Layered, KernelScope Scope>
class WellMixed {
 public:
  using Pack = BalancedPackState<Layered>;

  THALWEG_INLINE static void substep(const KernelArguments& task, const KernelArguments& given,
                                     ParticleBlock<Pack>& particle_block) {
    const Model& model = task.model;
    const OptionalPhysics& physics = model.physics;
    const bool mixes_vertically = Layered || physics.settles;
    particle_block.each([&](Pack& state) THALWEG_STAGE {
      if (mixes_vertically) state.random = state.draw(task, 0);
      if (!Layered) state.random.a = state.draw_for_step(task);
    });
    particle_block.each([&](Pack& state) THALWEG_STAGE {
      state.sideways = normal_pair(state.random.a);
      if (mixes_vertically) state.upward = normal_pair(state.random.b);
    });
    particle_block.each([&](Pack& state) THALWEG_STAGE { choose_substep(task, state); });
    particle_block.each([&](Pack& state) THALWEG_STAGE { begin(task, state); });
    particle_block.each_while(
        most_faces_in_move,
        [&](Pack& state) THALWEG_STAGE {
          return state.advection.goes_on(model, state.weight, state.place, state.fraction);
        },
        [&](Pack& state) THALWEG_STAGE {
          state.advection.cross(model, state.weight, state.place, state.fraction);
        });
    particle_block.each([&](Pack& state) THALWEG_STAGE {
      book_stops(state);
      if (physics.strands) {
        state.jump.strands = state.behaviours.strands;
        state.jump.stranded = Mask(false);
      }
      if (physics.observers.crossings != nullptr)
        state.path.carried.set(physics.observers, state.observed(model));
      state.jump.start_random(model, state.weight, state.place, deviates(state), state.random.a,
                              has_all ? jumps(state) && state.is_in_current() : jumps(state));
    });
    jump<JumpKind::random>(model, particle_block);
    if (Scope != KernelScope::plain && physics.observers.cells != nullptr)
      particle_block.each([&](Pack& state) THALWEG_STAGE { measure_jump(model, state); });
    if (has_all && physics.has_own_moves()) {
      particle_block.each([&](Pack& state) THALWEG_STAGE { start_own_move(task, state); });
      jump<JumpKind::in_metres>(model, particle_block);
      particle_block.each([&](Pack& state) THALWEG_STAGE {
        state.book(state.jump.left, fate::exited, state.share);
        if (physics.observers.crossings != nullptr)
          state.path.carried.adopt(!state.is_in_current(), state.observed(model));
      });
    }
    particle_block.each([&](Pack& state) THALWEG_STAGE { finish(task, given, state); });
  }

 private:
  static constexpr bool has_all = Scope == KernelScope::all;
  /// Booked like a fate, and turned into one before the substep ends.
  static constexpr std::int32_t enters_structure = fate::count;
  static constexpr std::int32_t enters_dead_zone = fate::count + 1;

  THALWEG_INLINE static WaterColumnAt water_at(const Model& model, const Pack& state, Real weight) {
    const Four<Real> bed = triangle_rows(model, state.place.triangle, weight)[triangle_row::bed];
    return {bed.a, 1.0F / bed.b};
  }

  THALWEG_INLINE static void choose_substep(const KernelArguments& task, Pack& state) {
    state.dt = state.left;
    if (!Layered && !task.model.physics.settles) return;
    if (has_all && task.model.physics.egg_speeds != nullptr) grow_eggs(task, state);
    state.water = water_at(task.model, state, state.weight_at(task, 0.5F));
    const Real substeps = state.left * substep_rate(task, state, state.water, Layered);
    if (any(substeps > 1.0F)) state.dt = state.left / max(ceil(substeps), Real(1.0F));
  }

  THALWEG_INLINE static void begin(const KernelArguments& task, Pack& state) {
    const Model& model = task.model;
    const OptionalPhysics& physics = model.physics;
    begin_events(task, state, 0.5F);
    if (Layered || physics.settles) mix_and_settle(task, state, state.water, Layered);
    if (physics.own_velocity.x != nullptr) {
      // One that swims into the bed or the surface stays there.
      const Real rise = load<Real>(physics.own_velocity.z + state.first) *
                        water_at(model, state, state.weight).per_depth;
      state.fraction =
          select(state.moving && state.ending == 0,
                 clamp(multiply_add(physics.pace() * state.dt, rise, state.fraction), 0, 1),
                 state.fraction);
    }
    if (physics.swims) {
      state.fraction = select(state.moving && state.behaviours.swims,
                              swimming_fraction(task, state), state.fraction);
    }
    if (has_all && physics.window_grid.nodes != nullptr)
      state.visits = is_in_window_grid(physics.window_grid, state, position_of(model, state));
    if (physics.withdraws)
      state.advection.exposure = 2e-6F - logarithm(uniform(state.draw(task, 1).a)) / physics.pace();
    state.advection.start(model, state.fraction, physics.any() ? state.dt * state.share : state.dt,
                          has_all ? state.moving && state.is_in_current() : state.moving);
  }

  THALWEG_INLINE static void book_stops(Pack& state) {
    const Int reason = state.advection.stopped_by;
    if (any(reason != 0)) [[unlikely]] {
      const Real part = max(state.share - state.advection.left / state.dt, Real(0.0F));
      state.book(reason == beyond::outside, fate::exited, part);
      state.book(reason == beyond::structure || reason == Advection<Layered>::withdrawal,
                 enters_structure, part);
    }
  }

  /// Horizontal mixing comes once a step, however many substeps that takes: it keeps a cloud
  /// uniform only if its step is the same everywhere.
  THALWEG_INLINE static Mask jumps(const Pack& state) {
    return state.moving && state.ends_step() && state.ending == 0;
  }
  THALWEG_INLINE static Vec2<Real> deviates(const Pack& state) {
    return sqrt(state.span + state.span) * state.sideways;
  }

  template <JumpKind Kind>
  THALWEG_INLINE static void jump(const Model& model, ParticleBlock<Pack>& particle_block) {
    particle_block.each_while(
        most_faces_in_move,
        [&](Pack& state)
            THALWEG_STAGE { return state.jump.template goes_on<Kind>(model, state.place); },
        [&](Pack& state) THALWEG_STAGE {
          state.jump.template cross<Kind>(
              model, state.weight, state.place,
              model.physics.swims ? state.behaviours.floats : Mask(false));
        });
  }

  /// Stations must know how far the path may have strayed between the step's two ends.
  THALWEG_INLINE static void measure_jump(const Model& model, Pack& state) {
    const ObserverModel& observers = model.physics.observers;
    const Real scale = select(has_all ? jumps(state) && !state.rolling : jumps(state),
                              state.span + state.span, Real(0.0F));
    const auto spread_of = [&](Real by_a, Real by_b) THALWEG_STAGE {
      return multiply_add(by_a, state.jump.a_gradient, by_b * state.jump.b_gradient);
    };
    state.path.from.set(observers, state.path.to);
    state.path.to.set(observers, state.placed(model));
    state.path.covariance = {0.0F, 0.0F, 0.0F};
    if (observers.line_count > 0) {
      const Triangle<Real> shape = state.place.shape(model);
      const Vec2<Real> x = spread_of(shape.first_side.x, shape.second_side.x);
      const Vec2<Real> y = spread_of(shape.first_side.y, shape.second_side.y);
      state.path.covariance = {scale * dot(x, x), scale * dot(x, y), scale * dot(y, y)};
    }
    if (observers.section_count > 0) {
      Vec3<Real> plane = state.distances(model);
      state.path.to.distance = state.distance_in(plane);
      const Vec2<Real> along = spread_of(plane.y, plane.z);
      state.path.variance_along = scale * dot(along, along);
    }
  }

  THALWEG_INLINE static PlanPosition position_of(const Model& model, const Pack& state) {
    return {state.place.origin(model), state.place.shape(model).offset(state.place.at)};
  }

  /// In a window grid it is all of the move, since only the window grid knows its
  /// solids.
  THALWEG_INLINE static void start_own_move(const KernelArguments& task, Pack& state) {
    const Model& model = task.model;
    Vec2<Real> move =
        (state.dt * state.share) * own_velocity_of<Layered>(model, state, state.place, state.water);
    if (model.physics.window_grid.nodes != nullptr && any(state.visits)) {
      const Vec2<Real> random = deviates(state);
      const Vec2<Real> change{dot(state.jump.a_gradient, random),
                              dot(state.jump.b_gradient, random)};
      move = select(state.visits && jumps(state), move + state.place.shape(model).move_of(change),
                    move);
      carry_in_window_grid(model.physics.window_grid, state, position_of(model, state),
                           state.visits, move);
    }
    state.jump.start_in_metres(move, state.moving && state.advection.stopped_by == 0 &&
                                         (state.visits || dot(move, move) > 0.0F));
  }

  THALWEG_INLINE static void finish(const KernelArguments& task, const KernelArguments& given,
                                    Pack& state) {
    if constexpr (Scope == KernelScope::plain) return state.end_substep(task, !Layered);
    const Model& model = task.model;
    const OptionalPhysics& physics = model.physics;
    if (physics.observers.cells != nullptr) {
      // Only an own move has taken it further since its jump was measured.
      if (physics.has_own_moves()) state.path.to.set(physics.observers, state.observed(model));
      observe_move(given, state, state.path);
    }
    if (physics.settles && physics.keeps_deposited) {
      if (const Mask lying = state.going && state.ending == 0 && state.fate == fate::deposited;
          any(lying)) {
        state.book(lying && water_at(model, state, state.weight).shear_velocity >
                                state.behaviours.critical_shear_velocity,
                   fate::active, 1.0F);
      }
    }
    if (has_all && physics.lifts) lift_by_chance(task, state, state.water);
    if (physics.strands) state.book(state.jump.stranded && state.ending == 0, fate::stranded, 1.0F);
    if (physics.cell_weights != nullptr) weigh_cells(task, state, state.place.cell(model));
    DeadZoneExchange exchange{};
    if (has_all && physics.dead_zones != nullptr)
      state.book(exchange.catches(task, state, state.place.cell(model)), enters_dead_zone, 1.0F);
    if (has_all && any(state.ending >= enters_structure)) [[unlikely]] {
      finish_with_delays(task, state, exchange);
    } else {
      state.end_substep(task, !Layered && !physics.settles);
    }
  }

  /// A particle is put where it comes out at once, and waits there for as long as its passage
  /// or its stay takes.
  THALWEG_INLINE static void finish_with_delays(const KernelArguments& task, Pack& state,
                                                const DeadZoneExchange& exchange) {
    const Model& model = task.model;
    const Int step = state.step;
    const Word substep = state.substep;
    Real delays = 0.0F;
    for (int lane = 0; lane < lanes; ++lane) {
      if (lane_of(state.ending, lane) == enters_structure)
        set_lane(delays, lane, pass_structure(task, state, lane));
    }
    if (model.physics.observers.cells != nullptr) {
      const ObservedPlace entry = state.path.to;
      state.path.to = state.observed(model);
      observe_passage(task, state, entry.distance, state.path.to.distance, delays);
    }
    for (int lane = 0; lane < lanes; ++lane) {
      if (lane_of(state.ending, lane) != enters_dead_zone) continue;
      set_lane(state.ending, lane, std::int32_t{fate::active});
      set_lane(delays, lane, exchange.stay(task, state, lane));
      if (model.physics.observers.zone_count > 0)
        add_stay_to_zones(task, state.first + lane, state.path.to.of_lane(lane),
                          lane_of(delays, lane));
    }
    state.end_substep(task);
    for (int lane = 0; lane < lanes; ++lane) {
      if (lane_of(delays, lane) == 0) continue;
      task.particles.since[state.first + lane] += lane_of(delays, lane);
      state.hold_back(task, lane, lane_of(step, lane), lane_of(substep, lane));
    }
  }

  /// Returns the ticks until it comes out, or zero if it has left the river.
  THALWEG_INLINE static float pass_structure(const KernelArguments& task, Pack& state, int lane) {
    constexpr float shortest_passage = 1e-3F;  // so that time passes in a ring of structures
    const Model& model = task.model;
    const RandomKey key{model.key.a ^ 0x5bd1e995U, model.key.b + 2 * (lane_of(state.substep, lane) |
                                                                      task.step_batch.part << 12)};
    const Four<double> random =
        draw(key, task.particles.id[state.first + lane], lane_of(state.step, lane));
    const float weight = lane_of(state.weight, lane);
    const StructureTable structures(model.physics, weight);
    TrianglePlace& place = state.place;
    const CellPoint from{lane_of(model.places.cells_at(place.cell(model)), lane),
                         lane_of(place.triangle, lane) & model.half_bits,
                         {lane_of(place.at.x, lane), lane_of(place.at.y, lane)}};
    const Passage passage =
        lane_of(state.advection.stopped_by, lane) == beyond::structure
            ? structures.through_face(from, random)
            : structures.from_within(
                  from.cell,
                  lane_of(triangle_rows(model, place.triangle, state.weight)[triangle_row::bed].c,
                          lane),
                  random);
    set_lane(state.ending, lane, passage.comes_out ? std::int32_t{fate::active} : fate::exited);
    if (!passage.comes_out) return 0;
    const std::int32_t triangle =
        model.places.place_of(passage.point.cell) << model.half_bits | passage.point.half;
    set_lane(place.triangle, lane, triangle);
    set_lane(place.at.x, lane, passage.point.at.x);
    set_lane(place.at.y, lane, passage.point.at.y);
    // A structure mixes its water over the depth.
    if (Layered && !lane_of(state.behaviours.swims, lane)) {
      const auto share = static_cast<float>(random.d);
      set_lane(
          state.fraction, lane,
          passage.face < 0
              ? share
              : fraction_by_inflow(
                    model.levels + std::int64_t{triangle} * model.layer_count * layer_row::size,
                    model.layer_count, model.physics.later_levels, weight, passage.face, share));
    }
    return max(passage.delay, shortest_passage);
  }
};

}  // namespace thalweg
