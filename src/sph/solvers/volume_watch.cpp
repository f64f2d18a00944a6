#include "sph/solvers/volume_watch.hpp"

#include <fmt/format.h>

#include <cmath>

#include "storage/engine.hpp"

namespace thalweg::sph {
namespace {

constexpr double drift_that_warns = 0.03;
constexpr double drift_that_stops = 0.25;

}  // namespace

void VolumeWatch::observe(std::int64_t steps, double time) {
  // About as often as the fastest water goes ten spacings.
  if (steps % (fluid_.scene().settings.iterates() ? 25 : 250) != 0) return;
  add_up_volumes(fluid_, sums_.start());
  const std::array<double, 3> sums = sums_.sums();
  // A few drops, or one impact, are no drift.
  drift = blend(drift, sums[0] / (sums[1] + 20), 0.25);
  if (std::abs(drift) > std::abs(worst_drift)) worst_drift = drift;
  if (std::abs(drift) < drift_that_stops) return;
  throw SolutionBlewUp(fmt::format(
      "by t = {:.6g} s the water has {} {:.0f}% of its volume, so the run stops. Look for gaps "
      "narrower than two spacings, for a body that presses water it cannot move, and for particles "
      "given at another spacing. The frames so far and the last checkpoint are kept.",
      time, drift < 0 ? "lost" : "gained", 100 * std::abs(drift)));
}

std::optional<std::string> VolumeWatch::warning() const {
  if (std::abs(worst_drift) < drift_that_warns) return std::nullopt;
  return fmt::format(
      "the particles {} until the water had {} {:.1f}% of its volume, so levels and loads may be "
      "off by as much. Lower sph.spacing",
      worst_drift < 0 ? "crowded together" : "thinned out", worst_drift < 0 ? "lost" : "gained",
      100 * std::abs(worst_drift));
}

}  // namespace thalweg::sph
