#pragma once

// What Thalweg and a plug-in know of each other. Plug-ins include <thalweg/plugin.hpp>.

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <thalweg/vector.hpp>
#include <variant>

namespace thalweg::plugin {

/// The keys beside `plugin` in the case. One that the plug-in does not ask for is refused.
class Parameters {
 public:
  virtual double number(const std::string& key) = 0;
  virtual double number(const std::string& key, double fallback) = 0;
  /// [x, y, z], or [x, z] in an SPH case of two dimensions.
  virtual Vector vector(const std::string& key) = 0;
  virtual std::string text(const std::string& key, const std::string& fallback) = 0;
  /// Stops with "FILE, line N: KEY <complaint>".
  [[noreturn]] virtual void refuse(const std::string& key, const std::string& complaint) = 0;

 protected:
  ~Parameters() = default;
};

/// What a force field is told of an SPH particle.
struct Water {
  std::int64_t id = -1;
  double time = 0;
  Vector position, velocity;
};

/// What a behaviour is told of a tracer at the start of a step.
struct Tracer {
  std::int64_t id = -1;
  double time = 0;
  Vector position;
  Vector current;             ///< the water's velocity there
  double depth = 0;           ///< of the water
  double depth_fraction = 0;  ///< 0 at the bed and 1 at the surface
  double shear_stress = 0;    ///< on the bed
  double random[4]{};         ///< uniform between 0 and 1, by the seed, the id and the step
};

/// What an emitter is told of a place in its opening.
struct Inflow {
  double time = 0;
  Vector position;
  Vector direction;           ///< of the emitter, as a unit vector
  double across = 0, up = 0;  ///< from its centre; -1 and 1 are its edges
};

/// Gives a vector for each particle. Both arrays are in the device's memory, and a particle whose
/// id is negative is passed over.
template <class Particle>
class Rule {
 public:
  virtual ~Rule() = default;
  virtual void apply(const Particle* particles, Vector* results, std::int64_t count) const = 0;
};

using Force = Rule<Water>;       ///< gives an acceleration
using Behaviour = Rule<Tracer>;  ///< gives a velocity through the water

class Emitter {
 public:
  virtual ~Emitter() = default;
  virtual Vector velocity(const Inflow& inflow) const = 0;
};

struct SolverArrays;

/// One step of the water, for which a solver is to find the pressure.
class Step {
 public:
  /// Finds the compression that the pressures and forces would leave after the step, and returns
  /// its mean. Every rank must call it equally often.
  virtual double predict() = 0;
  /// They hold until the next predict().
  virtual SolverArrays arrays() const = 0;

  double dt = 0;
  double density = 0;    ///< at rest
  double tolerance = 0;  ///< `sph.tolerance`
  int max_iterations = 0;
  /// The pressure over the compression that keeps still water within the tolerance.
  double bulk_modulus = 0;

 protected:
  ~Step() = default;
};

class Solver {
 public:
  virtual ~Solver() = default;
  virtual void solve(Step& step) const = 0;
};

template <class Kind>
using Maker = std::function<std::unique_ptr<Kind>(Parameters&)>;
using AnyMaker = std::variant<Maker<Force>, Maker<Emitter>, Maker<Behaviour>, Maker<Solver>>;

/// Takes what a library offers, by the names that cases use.
using Offer = std::function<void(const std::string& name, const AnyMaker& maker)>;

}  // namespace thalweg::plugin
