#include "tracking/step/jump.hpp"

#include <gtest/gtest.h>

#include "flow/discharge/balance.hpp"
#include "flow/fields/moment.hpp"
#include "flow/fields/on_nodes.hpp"
#include "flow/mesh/locator.hpp"
#include "tests/flow/rivers.hpp"
#include "tracking/river/triangle_rows.hpp"

namespace thalweg {
namespace {

constexpr generator::Placement far{13, {5e5, 5e6}};

struct End {
  Point point;
  std::int32_t cell;
  bool left;
};

/// Shape 0 keeps the grid, and the others are a generator::CellShape.
Mesh make_cells(FlowData& data, unsigned shape) {
  if (shape > 0)
    data = generator::unstructured(data, static_cast<generator::CellShape>(shape - 1), false);
  Mesh mesh = make_mesh(data, false);
  move_to_nodes(data, mesh, {});
  return mesh;
}

/// If it is `open`, then along its far end.
FlowMoment still_water(const Mesh& mesh, const FlowData& data, bool open) {
  std::vector<Edge> end;
  for (std::int32_t node = 16; open && node < 17 * 12; node += 17) end.push_back({node, node + 17});
  const Connections connections = connect_river(mesh, end, {}, {});
  const auto flow = std::make_shared<Snapshot>(make_snapshot(mesh, data, {}));
  const FlowEstimate estimate = estimate_flow(mesh, *flow, connections, 0.02);
  return {mesh, flow,
          std::make_shared<DischargeField>(balance_flow(mesh, connections, {&estimate}, 0, {}))};
}

class Pond {
 public:
  /// The seed also chooses the shape of the cells.
  Pond(unsigned seed, double jitter, double dry_share, bool open)
      : Pond(test::pond(seed, seed % 4 == 0 ? jitter : 0.5 * jitter, dry_share, far), seed % 4,
             open) {}

  Pond(FlowData data, unsigned shape, bool open)
      : mesh(make_cells(data, shape)),
        flow(still_water(mesh, data, open)),
        wet(mesh, flow.wet_cells()),
        shapes_(make_shape_table(mesh, mesh.nodes.front())) {
    RiverPart part;
    part.mesh = mesh;
    part.snapshots = {*flow.nodes};
    part.flows = {flow.field->ends.front().cells};
    part.mixings.resize(1);
    for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell)
      part.faces.push_back(faces_beyond(mesh, *flow.field, cell));
    const auto in_place = [](const auto& values) { return values.data(); };
    const PartView view(part, 0, in_place);
    const std::vector<Turbulence> none(mesh.nodes.size());
    triangles_.resize(mesh.cells.size() * 2 * triangle_row::size);
    for (std::int64_t cell = 0; cell < std::ssize(mesh.cells); ++cell)
      fill_triangle_rows(view, none.data(), cell, 2, &triangles_[cell * 2 * triangle_row::size]);
  }

  /// Moves in the last lane, while the others make another move.
  End walk_from(Point start, Point move) const {
    Model model;
    model.shapes = shapes_.data();
    model.fields = triangles_.data();
    model.half_bits = 1;
    const CellPosition spot = wet.find(start).value();
    const Cell& first = mesh.cells[spot.cell];
    const Point held = to_cell_coordinates(mesh.map(first), first.is_triangle(), spot.offset);
    const auto real = [](Point point) {
      return Vec2<Real>{static_cast<float>(point.x), static_cast<float>(point.y)};
    };
    TrianglePlace place{2 * spot.cell + (std::signbit(held.x) ? 1 : 0),
                        real({std::abs(held.x), held.y})};
    Vec2<Real> moves = real(left_of(move));
    set_lane(moves.x, lanes - 1, static_cast<float>(move.x));
    set_lane(moves.y, lanes - 1, static_cast<float>(move.y));
    Jump jump{};
    jump.start_in_metres(moves, Mask(true));
    while (jump.goes_on<JumpKind::in_metres>(model, place))
      jump.cross<JumpKind::in_metres>(model, 0.0F, place, Mask(false));
    const Vec2<Real> offset = place.shape(model).offset(place.at);
    const std::int32_t cell = lane_of(place.cell(model), lanes - 1);
    return {mesh.nodes[mesh.cells[cell].nodes[0]] +
                Point{lane_of(offset.x, lanes - 1), lane_of(offset.y, lanes - 1)},
            cell, lane_of(jump.left, lanes - 1)};
  }

  Mesh mesh;
  FlowMoment flow;
  Locator wet;

 private:
  std::vector<Quad> shapes_, triangles_;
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
    ASSERT_LT(test::distance_outside(pond.mesh, pond.mesh.cells[end.cell], end.point), 1e-4);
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

TEST_P(Walk, StaysInTheWater) {
  const Pond pond(GetParam(), 0.45, 0.7, false);
  int reflected = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const Point start = far.move(anywhere());
    if (!pond.wet.find(start)) continue;
    const Point move = dice.within(3);
    const End end = pond.walk_from(start, move);
    ASSERT_TRUE(pond.flow.is_wet(end.cell));
    ASSERT_LT(test::distance_outside(pond.mesh, pond.mesh.cells[end.cell], end.point), 1e-4);
    bool crosses_land = false;
    for (int part = 1; part <= 20; ++part)
      crosses_land |= !pond.wet.find(start + part / 20.0 * move);
    if (crosses_land) {
      ASSERT_GT(length(end.point - (start + move)), 1e-4) << "it jumped dry ground";
      ++reflected;
    }
  }
  EXPECT_GT(reflected, 500);
}

TEST_P(Walk, StopsOnAnOpenEdge) {
  const Pond pond(GetParam(), 0.45, 0, true);
  for (int trial = 0; trial < 1000; ++trial) {
    const Point start{dice.between(10, 16), dice.between(4, 8)};
    const Point move{dice.between(6.1, 9), dice.between(-3, 3)};
    const double share = (16 - start.x) / move.x;
    const End end = pond.walk_from(far.move(start), far.turn(move));
    ASSERT_TRUE(end.left);
    ASSERT_LT(length(end.point - far.move(start + share * move)), 1e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Walk, testing::Range(1U, 5U));

}  // namespace
}  // namespace thalweg
