#include "training/gradients.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "geometry/cell_blocks.hpp"
#include "geometry/noise.hpp"

namespace thalweg::training {
namespace {

Sample jittered_sample(double jitter) {
  std::vector<Point3> positions;
  for_each_cell({{}, {20, 20, 20}}, [&](const CellIndex& cell) {
    const auto [a, b, c, d] = draw({1, 2}, std::ssize(positions), 0);
    positions.push_back(0.1 * (as<double>(cell) + jitter * Point3{a, b, c}) - thrice(1.0));
  });
  return {positions, std::vector(positions.size(), 1e-3), 0.25};
}

TEST(Gradients, OnlyTheDifferenceFormIsZeroForAConstant) {
  const Sample sample = jittered_sample(0.5);
  const auto [naive, difference, symmetric] = sample.gradients_of(std::vector(8000, 3.0));
  for (const Point3& gradient : difference) EXPECT_EQ(length(gradient), 0);
  EXPECT_GT(length(naive[0]), 0.1);
  EXPECT_GT(length(symmetric[0]), 0.1);
}

TEST(Gradients, AllFormsFindTheSlopeOfAWave) {
  const Sample sample = jittered_sample(0);
  std::vector<double> wave;
  wave.reserve(sample.positions.size());
  for (const Point3& at : sample.positions) wave.push_back(std::sin(std::numbers::pi * at.y));
  const auto [naive, difference, symmetric] = sample.gradients_of(wave);
  for (std::size_t index = 0; index < wave.size(); index += 37) {
    const Point3 exact{0, std::numbers::pi * std::cos(std::numbers::pi * sample.positions[index].y),
                       0};
    for (const Point3& found : {naive[index], difference[index], symmetric[index]})
      EXPECT_LT(length(found - exact), 0.2);
  }
}

TEST(Noise, EddiesRepeatAndHaveNoDivergence) {
  const Eddies eddies(5, {{0, 0, 0}, {2, 1, 3}}, 1, 0.7, 2);
  for (int point = 0; point < 50; ++point) {
    const auto [a, b, c, d] = draw({3, 4}, point, 0);
    const Point3 at{a, b, c};
    EXPECT_LT(length(eddies.velocity(at + Point3{2, -1, 3}) - eddies.velocity(at)), 1e-6);
    double divergence = 0;
    for (int axis = 0; axis < 3; ++axis) {
      Point3 step{};
      step[axis] = 1e-4;
      divergence += (eddies.velocity(at + step) - eddies.velocity(at - step))[axis] / 2e-4;
    }
    EXPECT_NEAR(divergence, 0, 1e-3);
  }
}

TEST(Noise, IsSmoothAndStaysWithinOne) {
  const Noise noise(9, 1);
  double highest = 0;
  for (int step = 0; step < 100000; ++step) {
    const Point at{0.0031 * step, -0.0017 * step};
    highest = max(highest, std::abs(noise.simplex(at)));
    EXPECT_NEAR(noise.simplex(at), noise.simplex(at + Point{0.0031, -0.0017}), 0.03);
    EXPECT_LE(std::abs(noise.perlin({at.x, at.y, 0.4}, {99, 99, 99})), 1);
  }
  EXPECT_GT(highest, 0.8);
  EXPECT_LE(highest, 1);
}

}  // namespace
}  // namespace thalweg::training
