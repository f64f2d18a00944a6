#include "geometry/motion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace thalweg {
namespace {

using std::numbers::pi;

/// One coordinate between the keyframes `next` - 1 and `next`.
template <class Value>
double between(const std::vector<Keyframe>& keys, std::size_t next, double time, bool is_smooth,
               const Value& value) {
  const double span = keys[next].time - keys[next - 1].time;
  const double share = clamp((time - keys[next - 1].time) / span, 0, 1);
  const double linear = blend(value(keys[next - 1]), value(keys[next]), share);
  if (!is_smooth) return linear;
  const auto rate = [&](std::size_t to) {
    if (to == 0 || to == keys.size()) return 0.0;
    return (value(keys[to]) - value(keys[to - 1])) / (keys[to].time - keys[to - 1].time);
  };
  // The harmonic mean of the rates on a keyframe's two sides keeps the curve monotone.
  const auto excess = [&](std::size_t key) {
    const double product = rate(key) * rate(key + 1);
    return (product > 0 ? 2 * product / (rate(key) + rate(key + 1)) : 0) - rate(next);
  };
  return linear +
         span * share * (1 - share) * ((1 - share) * excess(next - 1) - share * excess(next));
}

void add_times(std::vector<double>& times, double from, double before, int count) {
  for (int step = 0; step < count; ++step) times.push_back(from + (before - from) * step / count);
}

/// cosh(a) / cosh(b), for 0 <= a <= b, without overflow in deep water.
double over_cosh(double a, double b) {
  return (std::exp(a - b) + std::exp(-a - b)) / (1 + std::exp(-2 * b));
}

}  // namespace

Motion through(std::vector<Keyframe> keyframes, bool is_smooth) {
  std::vector<double> times;
  for (std::size_t key = 1; key < keyframes.size(); ++key) {
    const double turned = length(keyframes[key].to.rotation - keyframes[key - 1].to.rotation);
    add_times(times, keyframes[key - 1].time, keyframes[key].time,
              (is_smooth ? 4 : 1) + static_cast<int>(min(20 * turned, 1e4)));
  }
  times.push_back(keyframes.back().time);
  auto at = [keys = std::move(keyframes), is_smooth](double time) {
    const std::size_t next =
        std::ranges::lower_bound(keys.begin() + 1, keys.end() - 1, time, {}, &Keyframe::time) -
        keys.begin();
    Displacement now;
    for (int axis = 0; axis < 3; ++axis) {
      now.shift[axis] = between(keys, next, time, is_smooth,
                                [&](const Keyframe& key) { return key.to.shift[axis]; });
      now.rotation[axis] = between(keys, next, time, is_smooth,
                                   [&](const Keyframe& key) { return key.to.rotation[axis]; });
    }
    return now.pose();
  };
  return {std::move(at), std::move(times)};
}

Motion harmonic(const Displacement& amplitude, const Oscillation& oscillation) {
  std::vector<double> times;
  const double span = oscillation.ramp + oscillation.period;
  add_times(times, oscillation.start, oscillation.start + span,
            static_cast<int>(min(128 * span / oscillation.period + 1, 1e5)));
  const auto at = [amplitude, wave = oscillation](double time) {
    const double elapsed = clamp(time, wave.start, wave.stop + wave.ramp) - wave.start;
    const double grown =
        wave.ramp > 0 ? clamp(min(elapsed, wave.stop + wave.ramp - time) / wave.ramp, 0, 1) : 1;
    const double swing = std::sin(2 * pi * elapsed / wave.period + wave.phase);
    return amplitude.pose((swing - (wave.ramp > 0 ? 0 : std::sin(wave.phase))) *
                          (1 - std::cos(pi * grown)) / 2);
  };
  return {at, std::move(times)};
}

double wave_number(double period, double depth, double gravity) {
  const double deep = std::pow(2 * pi / period, 2) / gravity;
  double number = deep / std::sqrt(std::tanh(deep * depth));
  for (int round = 0; round < 60; ++round) number = (number + deep / std::tanh(number * depth)) / 2;
  return number;
}

double piston_gain(double wave_number, double depth) {
  const double kd = wave_number * depth;
  return 2 * std::tanh(kd) / (1 + 2 * kd / std::sinh(2 * kd));
}

double flap_gain(double wave_number, double depth, double hinge_depth) {
  const double kd = wave_number * depth;
  const double kh = wave_number * hinge_depth;
  return piston_gain(wave_number, depth) *
         (1 - (1 - over_cosh(kd - kh, kd)) / (kh * std::tanh(kd)));
}

}  // namespace thalweg
