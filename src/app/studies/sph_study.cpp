#include "app/studies/sph_study.hpp"

#include <fmt/format.h>

#include <cmath>

#include "app/run/budget.hpp"
#include "core/error.hpp"
#include "core/fingerprint.hpp"
#include "core/text.hpp"
#include "sph/output/frame_layout.hpp"
#include "sph/scene/expectations.hpp"
#include "sph/solvers/solver.hpp"
#include "sph/start/fill_lattice.hpp"
#include "sph/start/filling.hpp"

namespace thalweg {
namespace {

/// They take most while they are turned into tables.
double bytes_of_series(const sph::Settings& sph) {
  constexpr double of_row = 300;
  const std::size_t tables = sph.gauges.size() + sph.boxes.size() + sph.emitters.size() +
                             sph.killers.size() + sph.soft_bodies.size() +
                             std::ranges::count(sph.bodies, true, &sph::Body::is_recorded);
  return of_row * static_cast<double>(tables) * (sph.frames.end - sph.frames.start) /
         sph.gauges_every;
}

double expected_step(const sph::Scene& scene) {
  const sph::Model& model = scene.model;
  return scene.settings.fixed_step.value_or(
      min(sph::stable_step(scene, model.speed, length(model.acceleration)),
          scene.settings.greatest_step));
}

void require_an_end(const sph::Scene& scene) {
  const sph::Settings& sph = scene.settings;
  const double steps = (sph.frames.end - sph.frames.start) / expected_step(scene);
  if (steps <= 2e9) return;
  throw InputError(
      "{}: this case needs about {:.2g} steps of {:.2g} s, and the most is 2e9. Shorten time.end, "
      "or see what keeps the step short: the spacing, the speed of sound, the viscosity or a soft "
      "body's stiffness.",
      sph.origin, steps, expected_step(scene));
}

}  // namespace

SphStudy::SphStudy(const Communicator& world, Case read)
    : Study(std::move(read)), ranks_(world.size()) {
  const sph::Settings given = settings.sph.value_or(sph::Settings());
  try {
    world.together([&] { scene_ = std::make_unique<sph::Scene>(given); });
    // Counting the particles of a spacing that is far too fine would take hours.
    require_memory(world, settings.file, needs_of(std::round(sph::estimate_particles(*scene_))));
    scene_->complete(world);
    require_an_end(*scene_);
    world.together([&] { bins_ = std::make_unique<sph::Bins>(*scene_); });
  } catch (const InputError& error) {
    if (given.warnings.empty()) throw;
    throw InputError("{} Note that {}.", error.what(), given.warnings.front());
  }
}

void SphStudy::describe_objects() const {
  const sph::Settings& sph = scene_->settings;
  const bool is_flat = sph.dimensions == 2;
  for (const sph::Body& body : sph.bodies) {
    if (!body.dynamics) continue;
    print_note(fmt::format("'{}' has a mass of {:.5g} {}, centred at {}", body.name,
                           body.dynamics->mass, is_flat ? "kg/m" : "kg",
                           sph::to_text(body.pivot, sph.dimensions)));
  }
  for (const sph::Emitter& emitter : sph.emitters) {
    const auto* schedule = std::get_if<std::vector<sph::Discharge>>(&emitter.supply);
    if (schedule == nullptr || schedule->size() > 1) continue;
    const double flow_rate = schedule->front().flow_rate;
    print_note(fmt::format("'{}' emits {:.5g} {}/s at {:.4g} m/s", emitter.name, flow_rate,
                           is_flat ? "m2" : "m3", flow_rate / emitter.opening.area()));
  }
}

void SphStudy::describe_soft_bodies() const {
  const sph::SoftMatter& soft = scene_->soft;
  int muscles = 0;
  for (std::size_t index = 0; index < soft.bodies.size(); ++index) {
    const sph::SoftBody& body = scene_->settings.soft_bodies[index];
    std::string text = body.assembly
                           ? body.source
                           : format_count(soft.bodies[index].size()) + " elastic particles";
    if (body.muscles == 1) text += fmt::format("; its muscle is {}", muscles + 1);
    if (body.muscles > 1)
      text += fmt::format("; its muscles are {} to {}", muscles + 1, muscles + body.muscles);
    muscles += body.muscles;
    print_note(fmt::format("'{}' has {}", body.name, text));
  }
  if (scene_->soft_step < endless)
    print_note(fmt::format("the stiffness of the soft bodies keeps a step below {:.3g} s",
                           scene_->soft_step));
}

FileLayout SphStudy::layout() const { return sph::layout_of(*scene_, *bins_); }

void SphStudy::describe() const {
  const sph::Settings& sph = scene_->settings;
  const sph::FillSurvey& survey = scene_->survey;
  const sph::Model& model = scene_->model;
  fmt::print("SPH        {} in {}D at a spacing of {} m, from {} to {}\n", sph.solver_name,
             sph.dimensions, sph.spacing, sph::to_text(scene_->space.box.low, sph.dimensions),
             sph::to_text(scene_->space.box.high, sph.dimensions));
  print_note(fmt::format("speeds of about {:.3g} m/s are expected; {}", model.speed,
                         sph.iterates()
                             ? fmt::format("the density tolerance is {}", sph.tolerance)
                             : fmt::format("sound travels at {:.3g} m/s", model.sound_speed)));
  if (model.wall_viscosity > 1.001 * sph.viscosity)
    print_note(fmt::format("{} raises the fluid's to about {:.2g} m2/s",
                           model.artificial_viscosity > 0
                               ? "artificial viscosity"
                               : "the viscosity that surface tension needs",
                           model.wall_viscosity));
  if (model.is_confined)
    print_note(fmt::format("there is no free surface, so pressure may be negative{}",
                           model.shifts ? ", and particles are shifted" : ""));
  fmt::print("particles  {}, holding {:.6g} {}\n", format_count(survey.particles),
             static_cast<double>(survey.particles) * scene_->settings.particle_volume(),
             sph.dimensions == 3 ? "m3" : "m2");
  for (std::size_t fill = 0; fill < sph.fills.size() - (settings.window ? 1 : 0); ++fill) {
    if (sph::FillLattice(*scene_, fill).is_cut_off())
      print_note(fmt::format("fill.{}: removed what lies beyond the domain or its walls", fill));
    if (survey.in_solids[fill] + survey.in_earlier_fills[fill] == 0) continue;
    print_note(fmt::format(
        "fill.{}: removed {} that overlap solids, and {} that overlap an earlier fill", fill,
        format_count(survey.in_solids[fill]), format_count(survey.in_earlier_fills[fill])));
  }
  std::ranges::for_each(sph.notes, print_note);
  describe_objects();
  describe_soft_bodies();
  if (settings.tracker.releases.empty()) std::ranges::for_each(settings.notes, print_note);
  const double step = expected_step(*scene_);
  fmt::print(
      "steps      {}{} of {:.3g} s, from {} to {} s\n", sph.fixed_step ? "" : "about ",
      format_count(std::llround(std::ceil((sph.frames.end - sph.frames.start) / step - 1e-6))),
      step, sph.frames.start, sph.frames.end);
  for (const std::string& text : scene_->warnings) fmt::print("warning    {}\n", text);
}

Identity SphStudy::identity() const {
  Identity identity = settings.identity;
  if (scene_->settings.mesh.empty()) return identity;
  Fingerprint print;
  const ResultGrid& mesh = bins_->grid();
  for (const std::vector<double>* axis : {&mesh.x, &mesh.y, &mesh.z}) {
    for (const double value : *axis) print.add(value);
  }
  identity["~the mesh"] = std::to_string(print.value());
  return identity;
}

ResourceNeeds SphStudy::needs() const {
  ResourceNeeds all =
      needs_of(static_cast<double>(scene_->survey.particles) + sph::expected_inflow(*scene_));
  all.mesh_nodes = static_cast<double>(bins_->grid().x.size());
  // The file grows wider in a copy.
  if (const FileLayout file = layout(); file.expected_columns > 0)
    all.scratch_bytes = file.bytes(static_cast<double>(settings.frames.count()));
  return all;
}

ResourceNeeds SphStudy::needs_of(double particles) const {
  // For an elastic particle: what every rank knows of it, and its springs on the rank that has it.
  const double bytes_of_springs = 300 + 1200 / static_cast<double>(ranks_);
  const sph::Settings& sph = scene_->settings;
  return {
      particles,
      sph::bytes_per_particle(sph),
      {{"the walls", sph::wall_bytes(*scene_) / std::cbrt(ranks_),
        "Raise sph.spacing, make the domain smaller, "},
       {"the springs of the soft bodies",
        bytes_of_springs * static_cast<double>(scene_->soft.elastic.size()), "Raise sph.spacing, "},
       {"the series of the gauges and bodies", bytes_of_series(sph),
        "Raise output.gauges_every, "}},
      sph::saved_bytes_per_particle(sph),
      0,
      0,
      fmt::format("Raise sph.spacing from {} m, ", sph.spacing),
      "Raise output.every or sph.spacing, "};
}

}  // namespace thalweg
