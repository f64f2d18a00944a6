#include "tracking/step_clock.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {

StepBatch StepClock::step_batch(double from, double until, std::int32_t most_steps) const {
  const double first = std::floor(from);
  const double whole = from == first ? std::min<double>(std::floor(until - from), most_steps) : 0;
  const double to = whole > 0 ? from + whole : std::min(until, first + 1);
  const double steps = std::max(whole, 1.0);
  return {.from = from,
          .to = to,
          .first_step = static_cast<std::int32_t>(first),
          .steps = static_cast<std::int32_t>(steps),
          .step_seconds = static_cast<float>((to - from) / steps * timing_.step),
          .step_end = static_cast<float>(to - first - (steps - 1)),
          .part = static_cast<std::uint32_t>(std::ceil((from - first) * 0xfffff))};
}

}  // namespace thalweg
