// Three ways to step weakly compressible SPH through time. Each ends a step with the rates of the
// state that it has reached.

#include "sph/particles/terms.hpp"
#include "sph/solvers/rates.hpp"
#include "sph/solvers/solver.hpp"
#include "sph/solvers/subgrid.hpp"
#include "sph/walls/contact.hpp"

namespace thalweg::sph {
namespace {

/// Velocity and compression, or their rates.
struct State {
  Vector velocity;
  Real compression;

  THALWEG_INLINE State plus(float weight, const State& other) const {
    return {multiply_add(weight, other.velocity, velocity),
            multiply_add(weight, other.compression, compression)};
  }
};

struct StateColumns {
  VectorColumns velocity;
  float* compression;

  THALWEG_INLINE State read(const OwnParticles& own) const {
    return {own.read(velocity), own.read(compression)};
  }
  THALWEG_INLINE void write(const OwnParticles& own, const State& state) const {
    own.write(velocity, state.velocity);
    own.write(compression, state.compression);
  }
};

struct Stage {
  FluidView fluid;
  StateColumns state, rates;
  VectorColumns shift;
  float dt;

  THALWEG_INLINE Vector transport(const OwnParticles& own, const Vector& velocity) const {
    return fluid.model.shifts ? velocity + own.read(shift) : velocity;
  }
  THALWEG_INLINE void move(const OwnParticles& own, const Vector& by, const State& to,
                           bool counts_load = true) const {
    own.write(state.compression, to.compression);
    drift(fluid, own, by, to.velocity, counts_load);
  }
};

THALWEG_INLINE void note_extremes(const OwnParticles& own, const State& state, const State& rates,
                                  GroupTotals& totals) {
  raise_to(totals.maxima[0], own, length(state.velocity));
  raise_to(totals.maxima[1], own, length(rates.velocity));
}

void find_extremes(const Stage stage, GroupTotals* extremes) {
  total_over_groups(
      "find extremes", stage.fluid, extremes,
      KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t, GroupTotals& totals) {
        note_extremes(own, stage.state.read(own), stage.rates.read(own), totals);
      });
}

class Wcsph : public Solver {
 public:
  explicit Wcsph(Fluid& fluid)
      : fluid_(fluid),
        equations_(fluid),
        rates_(fluid, "rate"),
        subgrid_(fluid, equations_.scratch()),
        extremes_(fluid.reduction()) {}

  void start() final {
    equations_.hold();
    equations_.start();
    equations_.evaluate(rates_, fluid_.scene().survey.greatest_speed, 0, 1);
    find_extremes(stage(0), extremes_.start());
    take_extremes();
  }

  double longest_step() const final {
    return stable_step(fluid_.scene(), state.speed, state.acceleration);
  }

  void step(double dt, StepHooks& hooks) final {
    equations_.hold();
    const bool has_subgrid = apply_subgrid_if_due(dt);
    hooks.before_moving();
    fluid_.time += dt;
    integrate(dt, hooks);
    take_extremes();
    if (has_subgrid) state.eddy_viscosity = subgrid_.greatest_viscosity();
  }

 protected:
  /// It leaves the extremes of the new state.
  virtual void integrate(double dt, StepHooks& hooks) = 0;

  StateColumns columns(const Rates& rates) const {
    return {fluid_[rates.velocity], fluid_[rates.compression]};
  }
  Stage stage(double dt) const {
    const FluidView view = fluid_.view();
    return {view,
            {view.velocity, view.compression},
            columns(rates_),
            fluid_[equations_.shift()],
            static_cast<float>(dt)};
  }
  bool integrates_density() const { return !fluid_.scene().settings.sums_density(); }

  /// Before the water moves a quarter of a smoothing length, which is about ten steps.
  bool apply_subgrid_if_due(double dt) {
    const Scene& scene = fluid_.scene();
    const double longest =
        min(0.25 * scene.model.smoothing_length() / max<double>(state.speed, scene.model.speed),
            longest_viscous_step(scene, state.eddy_viscosity));
    state.since_subgrid += dt;
    if (state.since_subgrid + dt <= longest) return false;
    subgrid_.apply(std::exchange(state.since_subgrid, 0));
    return true;
  }

  void take_extremes() {
    const std::array<double, 2> maxima = extremes_.maxima();
    state.speed = maxima[0];
    state.acceleration = maxima[1];
  }

  Fluid& fluid_;
  WeakCompression equations_;
  Rates rates_;
  SubgridModel subgrid_;
  GroupReduction extremes_;
};

/// The share of a step by which the prediction looks further ahead. Without it the shortest sound
/// waves grow, most of all in corners.
constexpr float overshoot = 0.2F;

void predict(const Stage stage) {
  for_each_group(
      "predict", stage.fluid, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        const State now = stage.state.read(own);
        const State rates = stage.rates.read(own);
        const Vector midway = now.plus(stage.dt / 2, rates).velocity;
        stage.move(own, stage.dt * stage.transport(own, midway),
                   now.plus((1 + overshoot) * stage.dt, rates));
      });
}

void correct(const Stage stage, const StateColumns latest, bool integrates_density,
             GroupTotals* extremes) {
  total_over_groups(
      "correct", stage.fluid, extremes,
      KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t, GroupTotals& totals) {
        const State rates = latest.read(own);
        const State state = stage.state.read(own).plus(
            stage.dt / 2, rates.plus(-1 - 2 * overshoot, stage.rates.read(own)));
        note_extremes(own, state, rates, totals);
        stage.rates.write(own, rates);
        own.write(stage.state.velocity, state.velocity);
        if (!integrates_density) return;
        own.write(stage.state.compression, state.compression);
        own.write(stage.fluid.pressure, tait_pressure(stage.fluid.model, state.compression));
      });
}

/// Velocity Verlet, with the rates at the new positions taken from predicted values.
class Verlet final : public Wcsph {
 public:
  explicit Verlet(Fluid& fluid) : Wcsph(fluid), latest_(fluid, "") {}

  void integrate(double dt, StepHooks& hooks) override {
    predict(stage(dt));
    hooks.after_moving();
    fluid_.start_refresh(equations_.overlaps());
    equations_.evaluate(latest_, state.speed, dt, dt);
    correct(stage(dt), columns(latest_), integrates_density(), extremes_.start());
  }

 private:
  Rates latest_;
};

void kick_and_drift(const Stage stage) {
  for_each_group(
      "kick and drift", stage.fluid, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        const Vector velocity =
            stage.state.read(own).plus(stage.dt, stage.rates.read(own)).velocity;
        drift(stage.fluid, own, stage.dt * stage.transport(own, velocity), velocity);
      });
}

void advance_density(const Stage stage) {
  for_each_group(
      "advance density", stage.fluid, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        own.write(stage.state.compression,
                  stage.state.read(own).plus(stage.dt, stage.rates.read(own)).compression);
      });
}

/// Symplectic: position and density change with the new velocity.
class EulerCromer final : public Wcsph {
 public:
  using Wcsph::Wcsph;

  void integrate(double dt, StepHooks& hooks) override {
    kick_and_drift(stage(dt));
    hooks.after_moving();
    fluid_.refresh();
    if (integrates_density()) {
      equations_.evaluate(rates_, state.speed, 0, 0);
      advance_density(stage(dt));
      fluid_.share(fluid_.compression);
    }
    equations_.evaluate(rates_, state.speed, dt, dt);
    find_extremes(stage(0), extremes_.start());
  }
};

struct Progress {
  StateColumns first, weighted;      ///< the state at the step's start, and the sum of the rates
  VectorColumns moved, mean_motion;  ///< likewise for the position
};

void runge_kutta_stage(const Stage stage, const Progress so_far, int number) {
  const float weight = number == 0 || number == 3 ? 1.0F / 6 : 1.0F / 3;
  const float reach = number < 2 ? stage.dt / 2 : stage.dt;
  for_each_group(
      "Runge-Kutta stage", stage.fluid, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        const bool is_first = number == 0;
        const State now = stage.state.read(own);
        const State first = is_first ? now : so_far.first.read(own);
        State rates = stage.rates.read(own);
        Vector motion = stage.transport(own, now.velocity);
        const State weighted =
            (is_first ? State{zero_vector(), 0} : so_far.weighted.read(own)).plus(weight, rates);
        const Vector mean_motion =
            multiply_add(weight, motion, is_first ? zero_vector() : own.read(so_far.mean_motion));
        const Vector moved = is_first ? zero_vector() : own.read(so_far.moved);
        if (number == 3) {
          rates = weighted;
          motion = mean_motion;
        }
        so_far.first.write(own, first);
        so_far.weighted.write(own, weighted);
        own.write(so_far.mean_motion, mean_motion);
        own.write(so_far.moved, reach * motion);
        stage.move(own, reach * motion - moved, first.plus(reach, rates), number == 3);
      });
}

class RungeKutta final : public Wcsph {
 public:
  explicit RungeKutta(Fluid& fluid)
      : Wcsph(fluid),
        first_(fluid, "first"),
        weighted_(fluid, "weighted_rate"),
        moved_(fluid.add_vector("moved")),
        mean_motion_(fluid.add_vector("mean_motion")) {}

  void integrate(double dt, StepHooks& hooks) override {
    const double end = fluid_.time;
    for (int number = 0; number < 4; ++number) {
      fluid_.time = number < 2 ? end - dt / 2 : end;
      runge_kutta_stage(stage(dt),
                        {columns(first_), columns(weighted_), fluid_[moved_], fluid_[mean_motion_]},
                        number);
      if (number == 3) hooks.after_moving();
      fluid_.start_refresh(equations_.overlaps());
      equations_.evaluate(rates_, state.speed, dt / 4, number == 3 ? dt : 0);
    }
    find_extremes(stage(0), extremes_.start());
  }

 private:
  Rates first_, weighted_;
  VectorField moved_, mean_motion_;
};

}  // namespace

std::unique_ptr<Solver> make_wcsph(Fluid& fluid) {
  const Integrator integrator = fluid.scene().settings.integrator;
  if (integrator == Integrator::verlet) return std::make_unique<Verlet>(fluid);
  if (integrator == Integrator::rk4) return std::make_unique<RungeKutta>(fluid);
  return std::make_unique<EulerCromer>(fluid);
}

}  // namespace thalweg::sph
