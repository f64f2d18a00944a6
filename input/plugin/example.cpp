// One plug-in of each kind. jet.yaml and fry.yaml use them.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <thalweg/plugin.hpp>

namespace example {

using namespace thalweg::plugin;

/// A force field: a stand of reeds between two values of x slows the water by linear drag.
struct Reeds {
  explicit Reeds(Parameters& given)
      : from(given.number("from")), to(given.number("to")), rate(given.number("rate", 5)) {
    if (to <= from) given.refuse("to", "must be beyond 'from'.");
  }

  THALWEG_FUNCTION Vector operator()(const Water& water) const {
    const bool is_inside = water.position.x >= from && water.position.x <= to;
    return (is_inside ? -rate : 0) * water.velocity;
  }

  double from, to, rate;
};

/// An emitter: the speed swings about its mean, as behind a piston pump.
struct Pump {
  explicit Pump(Parameters& given)
      : speed(given.number("speed")), period(given.number("period", 1)) {}

  Vector operator()(const Inflow& inflow) const {
    const double swing = 0.5 * std::sin(2 * std::numbers::pi * inflow.time / period);
    return speed * (1 + swing) * inflow.direction;
  }

  double speed, period;
};

/// A behaviour: fish head into the current, as fast as it is or as they can, and may rise or dive.
struct Rheotaxis {
  explicit Rheotaxis(Parameters& given)
      : top_speed(given.number("top_speed")), rise(given.number("rise", 0)) {}

  THALWEG_FUNCTION Vector operator()(const Tracer& fish) const {
    const Vector current{fish.current.x, fish.current.y, 0};
    const double speed = std::sqrt(dot(current, current));
    return Vector{0, 0, rise} - (speed > top_speed ? top_speed / speed : 1) * current;
  }

  double top_speed, rise;
};

/// A further force between neighbours: the viscosity of Morris, Fox and Zhu (1997).
struct Thicken {
  THALWEG_FUNCTION void operator()(const Particle& particle) const {
    Vector sum;
    particle.for_each_neighbour([&](const Neighbour& other) {
      const double weight = dot(other.offset, other.gradient) / dot(other.offset, other.offset);
      sum = sum + weight * (particle.velocity() - other.velocity);
    });
    particle.accelerate(2 * viscosity * sum);
  }

  double viscosity;
};

/// Changes each pressure by what would bring its own particle's compression to rights.
struct Correct {
  THALWEG_FUNCTION void operator()(const Particle& particle) const {
    const double excess = particle.predicted_compression() - compliance * particle.pressure();
    particle.set_pressure(particle.pressure() + 0.8 * excess / (particle.relief() + compliance));
  }

  double compliance;
};

/// A solver: predicts and corrects a fixed number of times.
struct Jacobi {
  explicit Jacobi(Parameters& given)
      : iterations(static_cast<int>(std::clamp(given.number("iterations", 60), 1.0, 1e5))),
        viscosity(given.number("viscosity", 0)) {}

  void operator()(Step& step) const {
    for_each_particle(step, Thicken{viscosity});
    for (int iteration = 0; iteration < iterations; ++iteration) {
      step.predict();
      for_each_particle(step, Correct{1 / step.bulk_modulus});
    }
  }

  int iterations;
  double viscosity;
};

}  // namespace example

THALWEG_PLUGIN(registry) {
  registry.add_force<example::Reeds>("reeds");
  registry.add_emitter<example::Pump>("pump");
  registry.add_behaviour<example::Rheotaxis>("rheotaxis");
  registry.add_solver<example::Jacobi>("jacobi");
}
