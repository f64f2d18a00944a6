#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

#include "core/random.hpp"
#include "flow/fields/friction.hpp"

namespace thalweg {

/// What sets one particle apart from the others of its release. NaN where it does not apply.
struct ParticleTraits {
  double radius;
  double settling_speed;
  double phase;     ///< of a larva's cycle, in seconds
  double lifetime;  ///< infinite without decay
};

/// How those are drawn for one release. Its members are those of a Grain, a Larva or an Egg.
struct TraitRule {
  static constexpr double viscosity = 1e-6;  ///< of water
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();
  static constexpr double for_ever = std::numeric_limits<double>::infinity();

  bool is_grain = false, is_egg = false;
  double radius = 0, spread = 1, c1 = 0, c2 = 0;
  double submerged_density = 0;  ///< over the water's
  std::int32_t first_sieve = 0, sieves = 0;
  double settling_speed = none;  ///< in place of those
  double age = 0;
  double period = 0;  ///< zero but for larvae
  double decay_rate = 0;

  /// A grading curve is straight between its points when the diameter is plotted as a logarithm.
  THALWEG_INLINE double diameter_on_curve(const Point* curves, double finer) const {
    const Point* sieve = curves + first_sieve;
    std::int32_t above = 0;
    while (above + 1 < sieves && sieve[above].y < finer) ++above;
    if (above == 0) return sieve->x;
    const Point below = sieve[above - 1];
    return below.x *
           std::pow(sieve[above].x / below.x, (finer - below.y) / (sieve[above].y - below.y));
  }

  /// Ferguson and Church (2004): Stokes drag for fine grains, wake drag for coarse ones. Negative
  /// for a grain that is lighter than the water.
  THALWEG_INLINE double speed_of(double diameter) const {
    const double pull = submerged_density * gravity;
    return pull * diameter * diameter /
           (c1 * viscosity + sqrt(0.75 * c2 * abs(pull) * std::pow(diameter, 3.0)));
  }

  /// `curves` holds the grading curves of all releases.
  THALWEG_INLINE ParticleTraits of(const Point* curves, const RandomKey& key,
                                   std::int64_t id) const {
    ParticleTraits traits{none, settling_speed, none, for_ever};
    if (!is_grain && period == 0 && decay_rate == 0) return traits;
    const Four<double> random = draw(key, id, 0);
    if (is_grain && std::isnan(settling_speed)) {
      const double normal =
          sqrt(-2 * std::log(random.a)) * std::cos(2 * std::numbers::pi * random.b);
      traits.radius = sieves == 0 ? radius * std::pow(spread, normal)
                                  : 0.5 * diameter_on_curve(curves, random.a);
      traits.settling_speed = speed_of(2 * traits.radius);
    }
    if (period > 0) traits.phase = random.c * period;
    if (decay_rate > 0) traits.lifetime = -std::log(random.d) / decay_rate;
    return traits;
  }
};

}  // namespace thalweg
