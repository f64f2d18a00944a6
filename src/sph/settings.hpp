#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geometry/formula.hpp"
#include "geometry/shape.hpp"
#include "sph/smoothing.hpp"
#include "storage/frame_times.hpp"

namespace thalweg::sph {

enum class SolverKind { wcsph, iisph, dfsph, pcisph };
enum class Integrator { verlet, euler_cromer, rk4 };
enum class DensityRule { continuity, summation };

inline const std::vector<std::string> solver_names{"wcsph", "iisph", "dfsph", "pcisph"};

struct Body {
  std::string origin;  ///< its place in the case file
  std::string name;
  Shape shape;
  bool no_slip = true;
  Point3 wall_velocity{};
  double adhesion = 0.5;  ///< as a share of the cohesion; a half makes a right contact angle
};

struct Fill {
  std::string origin;
  Shape shape;
  Vec3<Formula> velocity;  ///< each may be empty, for zero
  Formula pressure;        ///< empty for hydrostatic balance
};

struct Gauge {
  enum class Kind { pressure, level, velocity, force };

  std::string origin;
  std::string name;
  Kind kind = Kind::pressure;
  Point3 at{};   ///< for a force, what the torque is about
  int body = 0;  ///< of a force
};

/// In two dimensions, y is zero in every vector.
struct Settings {
  std::string origin;
  FrameTimes frames;
  std::optional<double> fixed_step;

  SolverKind solver = SolverKind::wcsph;
  int dimensions = 3;
  double spacing = 0;
  KernelKind kernel = KernelKind::wendland2;
  double smoothing = 0;  ///< h over the spacing
  Point3 gravity{};
  Point3 body_force{};  ///< per unit mass
  double density = 0;
  double viscosity = 0;  ///< kinematic
  double artificial_viscosity = 0;
  double cohesion = 0;  ///< the surface tension
  std::optional<bool> shifting;
  double courant = 0;

  Integrator integrator = Integrator::verlet;
  DensityRule density_rule = DensityRule::continuity;
  std::optional<double> sound_speed;
  double diffusion = 0;

  double tolerance = 0;  ///< of the mean compression
  int most_iterations = 0;

  std::optional<Box<double>> domain;
  Vec3<bool> periodic{};
  std::vector<Body> bodies;
  std::vector<Fill> fills;
  std::vector<Gauge> gauges;

  double gauges_every = 0;
  std::optional<double> cell_size;
  std::filesystem::path mesh;  ///< to bin on
  int compression = 0;
  bool vtp = false;

  bool iterates() const { return solver != SolverKind::wcsph; }
  bool sums_density() const { return iterates() || density_rule == DensityRule::summation; }
  bool has_axis(int axis) const { return axis != 1 || dimensions == 3; }
  double support() const { return 2 * smoothing * spacing; }

  /// The part of the acceleration that pressure can balance: none along a periodic axis.
  Point3 hydrostatic() const {
    Point3 part = gravity + body_force;
    for (int axis = 0; axis < 3; ++axis) part[axis] *= periodic[axis] ? 0 : 1;
    return part;
  }
};

}  // namespace thalweg::sph
