#include <gtest/gtest.h>

#include <random>

#include "geometry/combination.hpp"
#include "geometry/inertia.hpp"
#include "geometry/tiled_volume.hpp"

namespace thalweg {
namespace {

constexpr Resolution fine{3, 0.05};

Shape slanted_brick() {
  return Shape::box({{0, 0, 0}, {1, 0.6, 0.4}})
      .posed({{1, 2, 3}, rotation_by({0.3, 0.5, -0.4})}, {});
}

TEST(TiledVolume, HasTheDistancesOfTheShapeThatItWasDrawnFrom) {
  const Shape exact = slanted_brick();
  const Shape tiled = shape_of_tiles(
      contour([&](const Point3& point) { return exact.nearest(point); }, exact.bounds(), fine), 3);
  std::mt19937 random(2);
  std::uniform_real_distribution<double> around(-0.8, 0.8);
  for (int sample = 0; sample < 2000; ++sample) {
    const Point3 point = exact.centre + Point3{around(random), around(random), around(random)};
    ASSERT_NEAR(tiled.nearest(point).distance, exact.nearest(point).distance, 0.5 * fine.cell);
  }
}

TEST(Inertia, OfASlantedBrickIsThatOfItsSides) {
  const Shape brick = slanted_brick();
  const Inertia inertia(brick, fine);
  EXPECT_NEAR(inertia.volume, 0.24, 1e-3);
  EXPECT_LT(length(inertia.centroid - brick.centre), 1e-3);
  const Point3& along = brick.turn.axes.x;
  EXPECT_LT(length(inertia.tensor * along - (0.24 * (0.36 + 0.16) / 12) * along), 1e-4);
}

TEST(Inertia, LeavesOutACavity) {
  const Inertia hull(
      combined(Combination::first_without_others,
               {Shape::box({{0, 0, 0}, {1, 1, 1}}), Shape::box({{0.2, 0.2, 0.5}, {0.8, 0.8, 1}})},
               fine),
      fine);
  EXPECT_NEAR(hull.volume, 0.82, 2e-3);
  EXPECT_NEAR(hull.centroid.z, (0.5 - 0.18 * 0.75) / 0.82, 2e-3);
}

}  // namespace
}  // namespace thalweg
