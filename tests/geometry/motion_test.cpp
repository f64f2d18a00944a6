#include "geometry/motion.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace thalweg {
namespace {

TEST(Rotation, ComesBackFromItsVector) {
  const Point3 vector{0.3, -1.2, 0.8};
  const Rotation<double> turn = rotation_by(vector);
  EXPECT_LT(length(vector_of(turn) - vector), 1e-12);
  EXPECT_LT(length(vector_of(turn * turn.inverse())), 1e-12);
  EXPECT_LT(length(rotation_by({0, 0, std::numbers::pi / 2}).axes.x - Point3{0, 1, 0}), 1e-12);
}

TEST(Keyframes, AreMetAndNeverOvershotWhenSmooth) {
  const Motion motion =
      through({{0, {}}, {1, {{0.1, 0, 0}}}, {1.1, {{2, 0, 0}}}, {3, {{2, 0, 0}}}}, true);
  EXPECT_NEAR(motion.at(1).shift.x, 0.1, 1e-12);
  EXPECT_EQ(motion.at(9).shift.x, 2);
  for (int step = 0; step < 300; ++step)
    EXPECT_LE(motion.at(0.01 * step).shift.x, motion.at(0.01 * (step + 1)).shift.x + 1e-12);
}

TEST(Harmonic, GrowsFromRestAndFadesOut) {
  const Motion motion = harmonic({{1, 0, 0}}, {1, 0, 2, 6, 1});
  EXPECT_EQ(motion.at(1).shift.x, 0);
  EXPECT_LT(std::abs(motion.at(2.01).shift.x), 1e-4);
  EXPECT_NEAR(motion.at(3.25).shift.x, 1, 1e-12);
  EXPECT_NEAR(motion.at(8).shift.x, 0, 1e-12);
}

TEST(WaveMakers, HaveTheGainsOfShallowAndDeepWater) {
  const double number = wave_number(1.3, 0.6, 9.81);
  EXPECT_NEAR(9.81 * number * std::tanh(0.6 * number), std::pow(2 * std::numbers::pi / 1.3, 2),
              1e-9);
  EXPECT_NEAR(piston_gain(0.01, 1), 0.01, 1e-6);
  EXPECT_NEAR(flap_gain(0.01, 1, 1), 0.005, 1e-6);
  EXPECT_NEAR(piston_gain(1000, 1), 2, 1e-9);
  EXPECT_NEAR(flap_gain(1000, 1, 1), 2, 0.01);
}

}  // namespace
}  // namespace thalweg
