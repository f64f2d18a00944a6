#include "geometry/noise.hpp"

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "geometry/cell_blocks.hpp"

namespace thalweg {

template <class Octave>
double Noise::summed(const Octave& octave) const {
  double sum = 0;
  for (int index = 0; index < octaves_; ++index)
    sum += std::ldexp(octave(index, std::int64_t{1} << index), -index);
  return sum / (2 - std::ldexp(2.0, -octaves_));
}

Point3 Noise::gradient(const Vec3<std::int64_t>& node, int octave) const {
  constexpr std::int64_t mask = (1 << 21) - 1;
  const RandomKey bits =
      random_bits(random_key(seed_, Stream::noise),
                  halves((node.x & mask) | (node.y & mask) << 21 | (node.z & mask) << 42),
                  static_cast<std::uint32_t>(octave), variant_);
  const double height = bits.a * 0x1p-31 - 1;
  const double angle = bits.b * 0x1p-31 * std::numbers::pi;
  const double radius = std::sqrt(1 - height * height);
  return {radius * std::cos(angle), radius * std::sin(angle), height};
}

double Noise::perlin(const Point3& at, const Vec3<std::int64_t>& period) const {
  return summed([&](int octave, std::int64_t frequency) {
    const Point3 point = static_cast<double>(frequency) * at;
    const Point3 low{std::floor(point.x), std::floor(point.y), std::floor(point.z)};
    double sum = 0;
    for_each_cell({{0, 0, 0}, {2, 2, 2}}, [&](const CellIndex& corner) {
      const Point3 offset = point - low - as<double>(corner);
      CellIndex node = as<std::int64_t>(low) + corner;
      double weight = 1;
      for (int axis = 0; axis < 3; ++axis) {
        const double near = 1 - std::abs(offset[axis]);
        weight *= near * near * near * (10 + near * (6 * near - 15));
        const std::int64_t length = frequency * period[axis];
        node[axis] = (node[axis] % length + length) % length;
      }
      if (weight > 0) sum += weight * dot(gradient(node, octave), offset);
    });
    return sum * 2 / std::numbers::sqrt3;
  });
}

double Noise::simplex(const Point& at) const {
  constexpr double skew = (std::numbers::sqrt3 - 1) / 2;
  constexpr double unskew = (3 - std::numbers::sqrt3) / 6;
  constexpr double to_one = 99;  // with unit gradients, the sum reaches 0.0101
  return summed([&](int octave, std::int64_t frequency) {
    const Point point = static_cast<double>(frequency) * at;
    const double shear = skew * (point.x + point.y);
    const Point low{std::floor(point.x + shear), std::floor(point.y + shear)};
    double sum = 0;
    // The fourth corner of the rhombus is out of reach, and adds nothing.
    for (const Point& corner : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}}) {
      const Point node = low + corner;
      const Point offset = point - node + (unskew * (node.x + node.y)) * Point{1, 1};
      const Point slope =
          gradient(as<std::int64_t>(Point3{node.x, node.y, 0}), octave).horizontal();
      sum += std::pow(max(0.5 - dot(offset, offset), 0.0), 4) * dot(slope, offset) /
             max(length(slope), 1e-300);
    }
    return to_one * sum;
  });
}

Eddies::Eddies(std::uint64_t seed, const Box<double>& box, double speed, double size, int octaves)
    : seed_(seed), octaves_(octaves), corner_(box.low) {
  const Point3 sides = box.size();
  for (int axis = 0; axis < 3; ++axis) {
    cells_[axis] = max<std::int64_t>(1, std::llround(sides[axis] / size));
    cells_in_metre_[axis] = sides[axis] > 0 ? static_cast<double>(cells_[axis]) / sides[axis] : 0;
  }
  constexpr int samples = 4096;
  double squares = 0;
  for (int sample = 0; sample < samples; ++sample) {
    // Steps by the powers of this number cover a cube evenly.
    constexpr double ratio = 0.8191725133961645;
    const Point3 steps =
        static_cast<double>(sample) * Point3{ratio, ratio * ratio, ratio * ratio * ratio};
    const Point3 own = velocity(corner_ + scaled(steps, sides));
    squares += dot(own, own) / samples;
  }
  scale_ = speed / std::sqrt(max(squares, 1e-300));
}

Point3 Eddies::velocity(const Point3& at) const {
  const Point3 point = scaled(at - corner_, cells_in_metre_);
  const bool is_flat = cells_in_metre_.y == 0;
  const auto slope = [&](int component, int along) {
    if (along == 1 ? is_flat : is_flat && component != 1) return 0.0;
    constexpr double step = 1e-5;
    Point3 nudge{};
    nudge[along] = step;
    const Noise potential(seed_, octaves_, component);
    return (potential.perlin(point + nudge, cells_) - potential.perlin(point - nudge, cells_)) *
           cells_in_metre_[along] / (2 * step);
  };
  return scale_ *
         Point3{slope(2, 1) - slope(1, 2), slope(0, 2) - slope(2, 0), slope(1, 0) - slope(0, 1)};
}

}  // namespace thalweg
