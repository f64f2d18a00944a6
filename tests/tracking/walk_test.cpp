#include "tracking/step/walk.hpp"

#include <gtest/gtest.h>

#include "flow/boundaries.hpp"
#include "flow/locator.hpp"
#include "flow/on_nodes.hpp"
#include "flow/reach.hpp"
#include "tests/flow/rivers.hpp"

namespace thalweg {
namespace {

constexpr generator::Placement far{13, {5e5, 5e6}};

struct End {
  Point point;
  Point move;
  const Cell* cell;
  bool left;
  double unused;
};

/// Shape 0 keeps the grid, and the others are a generator::CellShape.
Mesh make_cells(FlowData& data, unsigned shape, bool open) {
  if (shape > 0)
    data = generator::unstructured(data, static_cast<generator::CellShape>(shape - 1), false);
  Mesh mesh = make_mesh(data, false);
  move_to_nodes(data, mesh, {});
  std::vector<Edge> end;
  for (std::int32_t node = 16; open && node < 17 * 12; node += 17) end.push_back({node, node + 17});
  open_boundaries(mesh, make_snapshot(mesh, data, {}), end);
  return mesh;
}

class Pond {
 public:
  /// The seed also chooses the shape of the cells.
  Pond(unsigned seed, double jitter, double dry_share, bool open)
      : Pond(test::pond(seed, seed % 4 == 0 ? jitter : 0.5 * jitter, dry_share, far), seed % 4,
             open) {}

  Pond(FlowData data, unsigned shape, bool open)
      : mesh(make_cells(data, shape, open)),
        flow(make_snapshot(mesh, data, {})),
        wet(mesh, wet_cells(mesh, flow)),
        shapes_(linked_shapes()) {}

  /// Walks in the last lane, while the others make another move.
  End walk_from(Point start, Point move, const Symmetric2<float>& mixing = {1, 0, 1}) const {
    const Spot spot = wet.find(start).value();
    const auto real = [](Point point) {
      return Vec2<Real>{static_cast<float>(point.x), static_cast<float>(point.y)};
    };
    Position at{};
    at.start(shapes_.data(), spot.cell, real(spot.offset));
    Vec2<Real> moves = real(left_of(move));
    set_lane(moves.x, lanes - 1, static_cast<float>(move.x));
    set_lane(moves.y, lanes - 1, static_cast<float>(move.y));
    const Arrival arrival = walk({shapes_.data(), nullptr, 0.0F}, at, moves, Mask(true),
                                 {mixing.xx, mixing.xy, mixing.yy});
    const auto last = [](Vec2<Real> pack) {
      return Point{lane_of(pack.x, lanes - 1), lane_of(pack.y, lanes - 1)};
    };
    const Cell& cell = mesh.cells[lane_of(at.cell, lanes - 1)];
    return {mesh.nodes[cell.nodes[0]] + last(at.offset), last(moves), &cell,
            lane_of(arrival.left, lanes - 1), lane_of(arrival.unused, lanes - 1)};
  }

  Mesh mesh;
  Snapshot flow;
  Locator wet;

 private:
  std::vector<Quad> linked_shapes() const {
    const std::vector<CellDemands> demands(mesh.cells.size());
    Tables tables = make_tables(mesh, mesh.nodes.front(), {flow, flow, 0, 0, demands}, {});
    for (std::size_t at = shape_row::neighbours; at < tables.shapes.size(); at += shape_row::size)
      tables.shapes[at] = linked(tables.shapes[at], tables.wet_spans.data(), std::identity());
    return tables.shapes;
  }

  std::vector<Quad> shapes_;
};

double fold(double x, double size) { return std::abs(x - 2 * size * std::round(x / (2 * size))); }

class Walk : public testing::TestWithParam<unsigned> {
 protected:
  Point anywhere() {
    return {dice.between(0, test::pond_size.x), dice.between(0, test::pond_size.y)};
  }
  test::Dice dice{GetParam()};
};

TEST_P(Walk, EndsAtTheMirrorImageInARectangle) {
  const Pond pond(GetParam(), 0.45, 0, false);
  for (int trial = 0; trial < 5000; ++trial) {
    const Point start = anywhere();
    const Point move = dice.within(trial % 2 == 0 ? 1 : 40);
    const End end = pond.walk_from(far.move(start), far.turn(move));
    const Point image{fold(start.x + move.x, test::pond_size.x),
                      fold(start.y + move.y, test::pond_size.y)};
    ASSERT_LT(length(end.point - far.move(image)), 2e-4);
    ASSERT_LT(test::distance_outside(pond.mesh, *end.cell, end.point), 1e-4);
    ASSERT_FALSE(end.left);
  }
}

TEST_P(Walk, FollowsEdgesAndPassesThroughNodes) {
  const Pond pond(GetParam(), 0, 0, false);
  for (int trial = 0; trial < 5000; ++trial) {
    const Point place = anywhere();
    const Point start{std::round(place.x), std::round(place.y)};
    const Point move{std::round(dice.between(-4, 4)), std::round(dice.between(-4, 4))};
    const Point image{fold(start.x + move.x, test::pond_size.x),
                      fold(start.y + move.y, test::pond_size.y)};
    ASSERT_LT(length(pond.walk_from(far.move(start), far.turn(move)).point - far.move(image)),
              1e-4);
  }
}

TEST_P(Walk, StaysInTheWaterAndCanBeRetraced) {
  const Pond pond(GetParam(), 0.45, 0.08, false);
  int reflected = 0;
  int strayed = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const Point start = far.move(anywhere());
    if (!pond.wet.find(start)) continue;
    const Point move = dice.within(3);
    const End end = pond.walk_from(start, move);
    ASSERT_TRUE(pond.flow.is_wet(*end.cell));
    ASSERT_LT(test::distance_outside(pond.mesh, *end.cell, end.point), 1e-4);
    ASSERT_NEAR(length(end.move), length(move), 1e-4);
    strayed += length(pond.walk_from(end.point, -end.move).point - start) > 1e-3 ? 1 : 0;
    bool crosses_land = false;
    for (int part = 1; part <= 20; ++part)
      crosses_land |= !pond.wet.find(start + part / 20.0 * move);
    if (crosses_land) {
      ASSERT_GT(length(end.move - move), 1e-4) << "it jumped dry ground";
      ++reflected;
    }
  }
  EXPECT_GT(reflected, 500);
  EXPECT_LE(strayed, 2);  // a path that grazes a corner may come back on its other side
}

TEST_P(Walk, StopsOnAnOpenEdge) {
  const Pond pond(GetParam(), 0.45, 0, true);
  for (int trial = 0; trial < 1000; ++trial) {
    const Point start{dice.between(10, 16), dice.between(4, 8)};
    const Point move{dice.between(6.1, 9), dice.between(-3, 3)};
    const double share = (16 - start.x) / move.x;
    const End end = pond.walk_from(far.move(start), far.turn(move));
    ASSERT_TRUE(end.left);
    ASSERT_NEAR(end.unused, 1 - share, 1e-4);
    ASSERT_LT(length(end.point - far.move(start + share * move)), 1e-4);
  }
}

TEST_P(Walk, ReflectsAlongTheConormal) {
  const Pond pond(GetParam(), 0.2, 0, false);
  const Point normal = far.turn({0, 1});
  const Point conormal = Symmetric2<double>{2, 0.8, 1} * normal;
  const Point start = far.move({8, 0.3});
  const Point move = far.turn({0.2, -0.8});
  const End end = pond.walk_from(start, move, {2, 0.8F, 1});
  EXPECT_LT(length(end.point - (start + move + 1 / dot(normal, conormal) * conormal)), 5e-3);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Walk, testing::Range(1U, 5U));

}  // namespace
}  // namespace thalweg
