#include "sph/walls/walls.hpp"

#include <cmath>

#include "geometry/surface.hpp"
#include "sph/particles/cell_sort.hpp"
#include "sph/particles/reduction.hpp"
#include "sph/walls/overlap.hpp"
#include "sph/walls/sampling.hpp"

namespace thalweg::sph {
namespace {

Wall wall_of(const Body& body, const Settings& settings, const Space& space) {
  Wall wall{};
  static_cast<DeviceShape&>(wall) = placed(body.shape, space);
  wall.moves = body.moves();
  wall.sliding = as<float>(body.wall_velocity);
  wall.roughness = {static_cast<float>(body.roughness_height),
                    static_cast<float>(body.manning_n * std::sqrt(length(settings.gravity))),
                    static_cast<float>(body.drag)};
  wall.no_slip = body.no_slip;
  wall.adhesion = static_cast<float>(body.adhesion);
  wall.load = -1;
  return wall;
}

}  // namespace

Walls::Walls(const Communicator& communicator, const Scene& scene, StepResults& results)
    : scene_(scene),
      solids_(scene.settings.bodies.size()),
      communicator_(communicator),
      results_(results) {
  for (const Body& body : scene.settings.bodies)
    walls_.push_back(wall_of(body, scene.settings, scene.space));
  for (const Gauge& gauge : scene.settings.gauges) {
    if (gauge.kind == Gauge::Kind::force && walls_[gauge.body].load < 0)
      walls_[gauge.body].load = load_count_++;
  }
  for (std::size_t index = 0; index < walls_.size(); ++index) {
    const Body& body = scene.settings.bodies[index];
    if ((body.is_recorded || body.dynamics) && walls_[index].load < 0)
      walls_[index].load = load_count_++;
    if (!body.moves()) continue;
    move_ = true;
    yield_ = yield_ || body.dynamics;
    if (body.dynamics)
      walls_[index].lightness =
          static_cast<float>(scene.settings.density * body.dynamics->area / body.dynamics->mass);
    sample(index, scene.space.metres(
                      scene.space.global_domain.box().grown(scene.space.global_domain.halo)));
  }
  taken_.resize(LoadCounters::in_load * LoadCounters::copies * load_count_);
  loads_ = results.set_aside(taken_.size());
  device_walls_.assign(walls_);
}

void Walls::send() {
  device_walls_.assign(walls_);
  for (int index = 0; index < std::ssize(walls_) && !covered_.is_empty(); ++index) {
    const Solid& solid = solids_[index];
    if (walls_[index].moves)
      leave_out_overlaps(scene_.model, list(), index, solid.points, solid.volumes.data(),
                         solid.uncovered.data());
  }
}

void Walls::follow(const std::vector<BodyState>& states, bool have_moved) {
  for (std::size_t index = 0; index < walls_.size(); ++index) {
    const Body& body = scene_.settings.bodies[index];
    if (!body.moves()) continue;
    const auto& [pose, velocity, spin] = states[index];
    Wall& wall = walls_[index];
    place(wall, scene_.space, pose.of(body.shape.centre, body.pivot), pose.turn * body.shape.turn);
    wall.velocity = as<float>(velocity + cross(spin, pose.turn(body.shape.centre - body.pivot)));
    wall.spin = as<float>(spin);
    wall.sliding = as<float>(pose.turn(body.wall_velocity));
  }
  have_moved ? send() : void(device_walls_.assign(walls_));
}

void Walls::cover(const TickBox& region) {
  if (region.is_empty() || covered_.covers(region)) return;
  const Space& space = scene_.space;
  // With room to spare, since regions move a little at each rebalancing.
  for (int axis = 0; axis < 3; ++axis) {
    covered_.low[axis] = region.low[axis] - region.size()[axis] / 4;
    covered_.high[axis] = region.high[axis] + region.size()[axis] / 4;
  }
  covered_ = covered_.within(space.global_domain.box());
  for (std::size_t body = 0; body < walls_.size(); ++body) {
    if (!walls_[body].moves) sample(body, space.metres(covered_.grown(space.global_domain.halo)));
  }
  send();
}

void Walls::sample(std::size_t body, const Box<double>& window) {
  Columns points;
  const int volume = points.add("volume");
  const std::optional<ThinPlate> plate = ThinPlate::of(scene_.settings, body);
  const int side = plate ? points.add("side") : -1;
  {
    const std::vector<WallPoint> found = sample_wall(scene_, body, window);
    points.resize(std::ssize(found));
    for (int axis = 0; axis < 3; ++axis)
      points.write(axis, 0, found, [&](const WallPoint& point) { return point.position[axis]; });
    points.write(volume, 0, found, [](const WallPoint& point) { return point.volume; });
    if (plate) points.write(side, 0, found, [](const WallPoint& point) { return point.seen_from; });
  }
  CellSort sort(scene_.space.global_domain.cell_shift);
  sort.sort(points);

  // Only what kernels read is kept.
  Solid& solid = solids_[body];
  const std::int64_t size = points.size();
  SortedPoints cloud = sort.cloud();
  std::int32_t* positions = solid.positions.reserve(3 * size + lanes);
  for (int axis = 0; axis < 3; ++axis) {
    device::copy(positions + axis * size, cloud.position[axis], size * sizeof(std::int32_t));
    cloud.position[axis] = positions + axis * size;
  }
  cloud.starts = solid.starts.copy(cloud.starts, cloud.row_start(0, cloud.cells.z) + 1);
  solid.points = size;
  Wall& wall = walls_[body];
  wall.points = cloud;
  solid.volumes.reserve(size + lanes);
  wall.volume = solid.volumes.copy(points.get<float>(volume), size);
  if (plate) {
    wall.plate = *plate;
    solid.sides.reserve(size + lanes);
    wall.seen_from = solid.sides.copy(points.get<float>(side), size);
  }
  if (wall.moves) wall.volume = solid.uncovered.reserve(size + lanes);
  wall.grid =
      grid_of(scene_.settings.bodies[body].shape, scene_,
              wall.moves ? everywhere : window.grown(scene_.settings.support()), solid.distances);
}

LoadCounters Walls::load_counters() const {
  return {loads_, 1 / scene_.model.speed, static_cast<float>(1 / length(scene_.space.box.size()))};
}

std::vector<Load> Walls::take_loads(double seconds) {
  if (load_count_ == 0) return {};
  constexpr int in_load = LoadCounters::in_load;
  const std::span<const std::int64_t> counters = results_.read(loads_, taken_.size());
  std::vector<std::int64_t> added(in_load * load_count_, 0);
  for (std::size_t at = 0; at < taken_.size(); ++at) {
    added[at / (in_load * LoadCounters::copies) * in_load + at % in_load] +=
        counters[at] - std::exchange(taken_[at], counters[at]);
  }
  if (std::ranges::any_of(taken_, [](std::int64_t sum) { return std::abs(sum) >> 48 != 0; })) {
    results_.clear(loads_, taken_.size());
    std::ranges::fill(taken_, 0);
  }
  communicator_.sum(added);
  const std::vector<double> sums(added.begin(), added.end());
  const LoadCounters units = load_counters();
  const double newtons = scene_.settings.density * scene_.settings.particle_volume() /
                         (units.per_speed * seconds) / Reduction::unit;
  const auto wrench = [&](const double* sum) {
    return Wrench{newtons * Point3{sum[0], sum[1], sum[2]},
                  (newtons / units.per_length) * Point3{sum[3], sum[4], sum[5]}};
  };
  std::vector<Load> loads;
  for (std::size_t at = 0; at < sums.size(); at += in_load)
    loads.push_back({wrench(&sums[at]), wrench(&sums[at + in_load / 2])});
  return loads;
}

double wall_bytes(const Scene& scene) {
  constexpr double bytes_a_point = 56;  // while they are sorted
  const Settings& settings = scene.settings;
  double area = 0;
  for (const Body& body : settings.bodies) {
    for (const Facet& facet : facets_of(body.shape, scene.space.box, settings.dimensions))
      area += measure_of(facet) * (body.shape.volume ? 3 : 1);  // with its distances
  }
  return bytes_a_point * area * settings.support() / scene.settings.particle_volume();
}

}  // namespace thalweg::sph
