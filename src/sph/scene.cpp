#include "sph/scene.hpp"

#include <cmath>

#include "core/error.hpp"
#include "sph/start/filling.hpp"
#include "sph/walls/gaps.hpp"

namespace thalweg::sph {
namespace {

/// The highest speed to be expected, from all that drives the flow.
double typical_speed(const Scene& scene) {
  const Settings& settings = scene.settings;
  const Box<double>& box = scene.space.box;
  const double duration = settings.frames.end - settings.frames.start;
  const Point3 held = settings.hydrostatic();
  const double fall = held.z < 0 ? scene.survey.top - box.low.z : box.size().z;
  double speed = std::sqrt(2 * (std::abs(held.x) * box.size().x + std::abs(held.y) * box.size().y +
                                std::abs(held.z) * fall) +
                           std::pow(scene.survey.greatest_speed, 2));
  for (const Body& body : settings.bodies) speed = max(speed, length(body.wall_velocity));

  // Along a periodic axis only friction holds the water back: as in laminar flow between plates, or
  // with a drag coefficient of 0.002.
  const double drive = length(settings.gravity + settings.body_force - held);
  double width = endless;
  for (int axis = 0; axis < 3; ++axis) {
    if (settings.has_axis(axis) && !settings.periodic[axis]) width = min(width, box.size()[axis]);
  }
  const double laminar = drive * width * width / (8 * settings.viscosity + 1e-300);
  const double steady = min(laminar, std::sqrt(drive * width / 0.002));
  speed = max(speed, width < endless ? steady : drive * duration);
  speed = max(speed, std::sqrt(settings.cohesion / (settings.density * settings.spacing)));
  return speed > 0 ? speed : 0.1;
}

Model model_of(const Scene& scene) {
  const Settings& settings = scene.settings;
  const LatticeSums& lattice = scene.lattice;
  const double spacing = settings.spacing;
  const double tick = scene.space.tick;
  const double h = settings.smoothing * spacing;
  const double speed = typical_speed(scene);
  const double sound = settings.iterates() ? 10 * speed : settings.sound_speed.value_or(10 * speed);
  // Artificial viscosity, on approaching pairs, acts like a real one of alpha h c over this. It
  // only makes up what the fluid's own lacks.
  const double to_real = 4 * (settings.dimensions + 2);
  // With less than this, ripples a few spacings long feed on the errors of the surface's curvature,
  // and most of all where it meets a wall.
  const double laminar =
      max(settings.viscosity, (settings.bodies.empty() ? 0.25 : 1.2) *
                                  std::sqrt(settings.cohesion * spacing / settings.density));
  const double total = max(laminar, settings.artificial_viscosity * h * sound / to_real);
  Model model{};
  model.kernel = settings.kernel;
  model.dimensions = settings.dimensions;
  model.tick = tick;
  model.spacing = spacing;
  model.support = settings.support() / tick;
  model.value_scale = lattice.value;
  model.gradient_scale = lattice.gradient * tick / (spacing * spacing);
  model.speed = speed;
  model.acceleration = as<float>(settings.gravity + settings.body_force);
  model.hydrostatic = as<float>(settings.hydrostatic());
  model.is_confined = scene.survey.is_confined;
  model.viscosity = laminar;
  model.artificial_viscosity = (total - laminar) * to_real;
  model.wall_viscosity = total;
  model.clearance = clearance_in_spacings * spacing;
  model.shifts = settings.shifting.value_or(model.is_confined);
  model.tension = settings.cohesion / settings.density;
  model.sound_speed = sound;
  model.wall_damping = settings.iterates() ? 0 : 0.2 * sound * spacing;
  model.diffusion = settings.diffusion * h * sound;
  return model;
}

void check_gauges(const Scene& scene) {
  const Settings& settings = scene.settings;
  const double slack = 0.5 * settings.spacing;
  for (const Gauge& gauge : settings.gauges) {
    if (gauge.kind == Gauge::Kind::force) continue;
    const Box<double>& box = scene.space.box;
    const bool is_level = gauge.kind == Gauge::Kind::level;
    if (!box.grown(slack).contains({gauge.at.x, gauge.at.y, is_level ? box.low.z : gauge.at.z})) {
      throw InputError("{}: gauge '{}' lies outside the domain, which runs from {} to {}.",
                       gauge.origin, gauge.name, to_text(box.low, settings.dimensions),
                       to_text(box.high, settings.dimensions));
    }
    for (const Body& body : settings.bodies) {
      if (!is_level && body.shape.nearest(gauge.at).distance < -slack) {
        throw InputError(
            "{}: gauge '{}' lies in the solid of '{}'. Move it to the surface or into the water.",
            gauge.origin, gauge.name, body.name);
      }
    }
  }
}

}  // namespace

Scene::Scene(Settings given)
    : settings(std::move(given)),
      space(settings),
      lattice(settings.kernel, 2 * settings.smoothing, settings.dimensions) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!settings.periodic[axis]) continue;
    for (Body& body : settings.bodies) {
      if (body.shape.form.kind == ShapeKind::plane && body.shape.form.axis[axis] != 0) {
        throw InputError(
            "{}: the plane '{}' slopes along {}, which is periodic. Keep it level, and tilt "
            "sph.gravity instead.",
            body.origin, body.name, "xyz"[axis]);
      }
      body.shape.repeat(axis, space.box.low[axis], space.box.high[axis]);
    }
    for (Fill& fill : settings.fills)
      fill.shape.repeat(axis, space.box.low[axis], space.box.high[axis]);
  }
}

void Scene::complete(const Communicator& communicator) {
  survey = survey_fills(communicator, *this);
  check_gauges(*this);
  model = model_of(*this);
  warnings = unresolved_gaps(*this);
  if (model.sound_speed < 5 * model.speed) {
    warnings.push_back(fmt::format(
        "sph.sound_speed is {:.3g} m/s, and the water may reach {:.3g} m/s. Below ten times that, "
        "it compresses noticeably",
        model.sound_speed, model.speed));
  }
}

double Scene::particle_volume() const { return std::pow(settings.spacing, settings.dimensions); }

Nearest<double> Scene::nearest_wall(const Point3& point) const {
  Nearest<double> best{endless, {}};
  for (const Body& body : settings.bodies) {
    if (const Nearest<double> own = body.shape.nearest(point); own.distance < best.distance)
      best = own;
  }
  return best;
}

std::string to_text(const Point3& point, int dimensions) {
  return dimensions == 2 ? fmt::format("[{:.6g}, {:.6g}]", point.x, point.z)
                         : fmt::format("[{:.6g}, {:.6g}, {:.6g}]", point.x, point.y, point.z);
}

}  // namespace thalweg::sph
