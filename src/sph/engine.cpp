#include "sph/engine.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "sph/output/column_register.hpp"
#include "sph/output/frame_layout.hpp"
#include "sph/output/frame_writer.hpp"
#include "sph/output/gauges.hpp"
#include "sph/output/logs.hpp"
#include "sph/soft/soft_body_forces.hpp"
#include "sph/solvers/volume_watch.hpp"
#include "sph/solvers/watchdog.hpp"
#include "sph/start/loading.hpp"

namespace thalweg::sph {
namespace {

/// Particle-steps of a rank between two looks at signals and the clock.
constexpr std::int64_t work_in_step_batch = 200'000;

/// An end that is a longer run's frame but for rounding becomes just that, so the steps are the
/// same.
FrameTimes with_exact_end(FrameTimes frames) {
  if (!frames.every) return frames;
  const double regular = frames.start + static_cast<double>(frames.count() - 1) * *frames.every;
  if (std::abs(regular - frames.end) < 1e-10 * *frames.every) frames.end = regular;
  return frames;
}

class SphEngine final : public FluidEngine {
 public:
  SphEngine(const Communicator& communicator, const Scene& scene, const Bins& bins)
      : communicator_(communicator),
        scene_(scene),
        settings_(scene.settings),
        frames_(with_exact_end(settings_.frames)),
        bins_(bins),
        fluid_(communicator, scene),
        solver_(settings_.iterates() ? make_incompressible(fluid_) : make_wcsph(fluid_)),
        scene_hooks_(fluid_),
        gauges_(fluid_, scene_hooks_),
        frame_log_(fluid_, scene_hooks_.bodies),
        volume_(fluid_),
        time_(settings_.frames.start) {}

  void start() override {
    scene_hooks_.start(*solver_);
    gauges_.observe(time_, time_);
  }

  void restore(const h5::File& checkpoint) override {
    communicator_.together([&] {
      const bool is_format_1 = !checkpoint.has("sph/volume_drift");
      for (const auto& [name, value] : numbers()) {
        if (!is_format_1 || checkpoint.has("sph/" + name))
          *value = checkpoint.dataset("sph/" + name).read_all<double>().at(0);
      }
      if (is_format_1) has_earlier_physics_ = 1;
      frame_log_.restore(checkpoint);
      scene_hooks_.restore(checkpoint);
      gauges_.restore(checkpoint);
    });
    restore_particles(fluid_, checkpoint);
  }

  void save(CheckpointWriter& checkpoint) override {
    for (const auto& [name, value] : numbers()) checkpoint.add("sph/" + name, std::vector{*value});
    scene_hooks_.save(checkpoint);
    gauges_.save(checkpoint);
    frame_log_.save(checkpoint);
    save_particles(fluid_, checkpoint);
  }

  double advance(double until) override {
    const std::int64_t affordable =
        work_in_step_batch /
        (communicator_.sum(fluid_.particles().size()) / communicator_.size() + 200);
    std::int64_t own_steps = 0;
    const double slack = 1e-9 * frames_.every.value_or(0);
    for (std::int64_t left = affordable; left >= 0 && time_ < until - slack; --left) {
      own_steps += fluid_.own_count();
      step();
    }
    own_particle_steps_ += own_steps;
    particle_steps_ += static_cast<double>(communicator_.sum(own_steps));
    return std::abs(time_ - until) <= slack ? until : time_;
  }

  double pause_before(double time) const override { return time; }

  std::vector<std::string> take_warnings() override {
    // Each is told once, though its figures may grow. They differ in their first words.
    std::vector<std::string> found = warnings();
    std::erase_if(
        found, [&](const std::string& text) { return !told_.insert(text.substr(0, 10)).second; });
    return found;
  }

  const Fluid& fluid() const override { return fluid_; }
  const Bodies& bodies() const override { return scene_hooks_.bodies; }

  void write_frame(std::span<ParticleFile> files, std::int64_t frame) override {
    ParticleFile& file = files.front();
    if (settings_.gains_particles()) file.widen(assign_columns(fluid_));
    if (SoftBodyForces* soft_body_forces = fluid_.soft_body_forces()) {
      soft_body_forces->activate(time_);
      soft_body_forces->measure();
    }
    write_particles(fluid_, bins_, file, frame);
    frame_log_.write(file, frame);
    const std::int64_t steps = std::llround(steps_);
    file.write(frame, {0, communicator_.is_root() ? 1 : 0}, {{steps_path, &steps}});
  }

  std::vector<Table> answers() override {
    return communicator_.is_root() ? gauges_.tables() : std::vector<Table>();
  }

  std::int64_t particle_steps() const override { return std::llround(particle_steps_); }

  RunStatistics statistics() const override {
    const std::int64_t active = communicator_.sum(fluid_.own_count());
    const SolverState& state = solver_->state;
    RunStatistics statistics{
        std::llround(steps_),
        particle_steps(),
        communicator_.sum(fluid_.subdomain().arrived()),
        0,
        {},
        {{"volume", static_cast<double>(active) * scene_.settings.particle_volume()},
         {"volume_drift", volume_.drift},
         {"greatest_speed", greatest_speed_},
         {"most_particles_on_a_rank", communicator_.max(static_cast<double>(fluid_.own_count()))},
         {"work_imbalance", fluid_.imbalance()},
         {"most_ghosts_on_a_rank",
          communicator_.max(static_cast<double>(fluid_.particles().size() - fluid_.own_count() -
                                                fluid_.held_count()))}},
        scene_.warnings};
    statistics.own_particle_steps = own_particle_steps_;
    add_balance(statistics, scene_, scene_hooks_, active);
    if (settings_.iterates()) {
      statistics.solver.insert(statistics.solver.end(),
                               {{"mean_iterations", state.iterations / max(steps_, 1.0)},
                                {"largest_density_error", state.largest_error},
                                {"steps_over_tolerance", state.steps_over_tolerance}});
    } else {
      statistics.solver.emplace_back("sound_speed", scene_.model.sound_speed);
    }
    for (const std::string& text : warnings()) statistics.warnings.push_back(text);
    return statistics;
  }

 private:
  std::vector<std::pair<std::string, double*>> numbers() {
    SolverState& state = solver_->state;
    return {{"time", &time_},
            {"steps", &steps_},
            {"particle_steps", &particle_steps_},
            {"greatest_speed", &greatest_speed_},
            {"volume_drift", &volume_.drift},
            {"worst_volume_drift", &volume_.worst_drift},
            {"has_earlier_physics", &has_earlier_physics_},
            {"speed", &state.speed},
            {"acceleration", &state.acceleration},
            {"subgrid_viscosity", &state.eddy_viscosity},
            {"subgrid_time", &state.since_subgrid},
            {"stiffness", &state.stiffness},
            {"iterations", &state.iterations},
            {"steps_over_tolerance", &state.steps_over_tolerance},
            {"largest_error", &state.largest_error}};
  }

  /// Steps are of equal length up to the next frame, and land on it.
  void step() {
    const double goal = frames_.next_after(time_);
    const double longest = settings_.fixed_step
                               ? *settings_.fixed_step
                               : min(solver_->longest_step(), settings_.greatest_step);
    const double steps_left = max(1.0, std::ceil((goal - time_) / longest - 1e-6));
    const double dt = (goal - time_) / steps_left;
    const double next = steps_left == 1 ? goal : time_ + dt;
    gauges_.observe(time_, next);
    scene_hooks_.step(*solver_, time_, next, dt);
    time_ = next;
    ++steps_;
    require_sound(fluid_, solver_->state, time_, dt);
    volume_.observe(std::llround(steps_), time_);
    frame_log_.observe(time_);
    greatest_speed_ = max(greatest_speed_, solver_->state.speed);
    gauges_.observe(time_, time_);
  }

  std::vector<std::string> warnings() const {
    const SolverState& state = solver_->state;
    std::vector<std::string> found;
    if (has_earlier_physics_ > 0) {
      found.emplace_back(
          "this run was begun by an earlier release, whose walls could lose water and whose "
          "viscosity was far too high. It goes on with the corrected physics. Run it anew for "
          "answers that rest on that alone");
    }
    if (const auto text = volume_.warning()) found.push_back(*text);
    if (state.steps_over_tolerance > 0 && settings_.custom_solver) {
      found.push_back(fmt::format(
          "the solver '{}' left a density error of up to {:.2g} against a tolerance of {}",
          settings_.solver_name, state.largest_error, settings_.tolerance));
    } else if (state.steps_over_tolerance > 0) {
      found.push_back(
          fmt::format("the pressure solver hit its limit of {} iterations in {} of {} steps, and "
                      "left a density "
                      "error of up to {:.2g} against a tolerance of {}. Raise sph.max_iterations "
                      "or sph.tolerance",
                      settings_.most_iterations, state.steps_over_tolerance, steps_,
                      state.largest_error, settings_.tolerance));
    }
    if (!settings_.iterates() && greatest_speed_ > 0.4 * scene_.model.sound_speed) {
      found.push_back(
          fmt::format("a particle reached {:.3g} m/s, and sound travels at only {:.3g} m/s. Raise "
                      "sph.sound_speed",
                      greatest_speed_, scene_.model.sound_speed));
    }
    return found;
  }

  Communicator communicator_;
  const Scene& scene_;
  const Settings& settings_;
  FrameTimes frames_;
  const Bins& bins_;
  Fluid fluid_;
  std::unique_ptr<Solver> solver_;
  SceneHooks scene_hooks_;
  Gauges gauges_;
  FrameLog frame_log_;
  VolumeWatch volume_;
  std::set<std::string> told_;
  double has_earlier_physics_ = 0;
  std::int64_t own_particle_steps_ = 0;
  double time_;
  double steps_ = 0, particle_steps_ = 0, greatest_speed_ = 0;
};

}  // namespace

std::unique_ptr<FluidEngine> make_engine(const Communicator& communicator, const Scene& scene,
                                         const Bins& bins) {
  return communicator.make([&] { return std::make_unique<SphEngine>(communicator, scene, bins); });
}

double saved_bytes_per_particle(const Settings& settings) {
  const double of_solver = settings.iterates()                      ? 48
                           : settings.integrator == Integrator::rk4 ? 116
                                                                    : 60;
  return of_solver + 4 + (settings.has_open_boundaries() ? 8 : 0) +
         (settings.soft_bodies.empty() ? 0 : 4);
}

double bytes_per_particle(const Settings& settings) {
  constexpr double scratch = 145;
  // Pairs are listed within a cube that is a spacing wider than the support, but not its corners.
  const double pairs = 1.65 * std::pow(4 * settings.smoothing + 2, settings.dimensions);
  // A GPU sorts into a second copy of what is saved.
  return (device::is_apart() ? 2.3 : 1.15) * saved_bytes_per_particle(settings) + scratch +
         (settings.soft_bodies.empty() ? 0 : 50) + (settings.forces.empty() ? 0 : 110) +
         (settings.iterates() ? 80 + pairs : 0);
}

}  // namespace thalweg::sph
