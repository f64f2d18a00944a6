#include <cmath>
#include <map>
#include <set>

#include "postprocess/report/parts.hpp"

namespace thalweg::report {
namespace {

constexpr std::size_t most_faces = 24000;
constexpr std::int64_t most_moving_bodies = 200;

/// Points count from `origin`, so that single precision will do.
struct Outline {
  std::vector<float> points;
  std::vector<std::uint16_t> faces, owners;

  bool fits(std::int64_t corners) const {
    return faces.size() <= corners * most_faces && owners.size() <= 3 * most_faces / 2;
  }
};

/// Merges the points of a body that share a cube of that size (Rossignac and Borrel 1993).
Outline merged(const WallSurfaces& surfaces, const Point3& origin, double size) {
  Outline outline;
  std::map<std::array<double, 4>, std::int64_t> cubes;
  std::set<std::vector<std::int64_t>> seen;
  for (std::size_t face = 0; face < surfaces.bodies.size() && outline.fits(surfaces.corners);
       ++face) {
    const std::int64_t body = surfaces.bodies[face];
    if (body >= most_moving_bodies) continue;
    std::vector<std::int64_t> corners;
    for (int corner = 0; corner < surfaces.corners; ++corner) {
      const Point3 at =
          surfaces.points.at(surfaces.cells.at(face * surfaces.corners + corner)) - origin;
      const auto [cube, is_new] =
          cubes.insert({{std::floor(at.x / size), std::floor(at.y / size), std::floor(at.z / size),
                         static_cast<double>(body)},
                        std::ssize(cubes)});
      if (is_new) {
        for (int axis = 0; axis < 3; ++axis) outline.points.push_back(static_cast<float>(at[axis]));
        outline.owners.push_back(static_cast<std::uint16_t>(body));
      }
      corners.push_back(cube->second);
    }
    std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
    if (std::set(corners.begin(), corners.end()).size() == corners.size() &&
        seen.insert(corners).second)
      outline.faces.insert(outline.faces.end(), corners.begin(), corners.end());
  }
  return outline;
}

Json surface(const Result& result, const std::string& group, bool moves) {
  if (!result.file.has(group + "/points")) return nullptr;
  WallSurfaces surfaces = WallSurfaces::read(result.file, group);
  if (!moves) std::ranges::fill(surfaces.bodies, 0);
  const Box<double> bounds = box_around(surfaces.points);
  Outline outline;
  double size = 1e-4 * length(bounds.size()) + 1e-12;
  while (!(outline = merged(surfaces, bounds.low, size)).fits(surfaces.corners)) size *= 1.3;
  return {{"origin", {bounds.low.x, bounds.low.y, bounds.low.z}},
          {"corners", surfaces.corners},
          {"points", packed(outline.points)},
          {"faces", packed(outline.faces)},
          {"owners", packed(outline.owners)}};
}

}  // namespace

Json bodies(const Result& result, const Frames& frames) {
  Json scene{{"fixed", surface(result, "walls", false)},
             {"moving", surface(result, "bodies", true)}};
  if (scene["moving"].is_null()) return scene;
  const auto from = scene["moving"]["origin"].get<std::array<double, 3>>();
  for (const std::int64_t frame : frames) {
    auto poses = result.poses(frame);
    scene["bodies_left_out"] = max<std::int64_t>(std::ssize(poses) - most_moving_bodies, 0);
    poses.resize(min<std::int64_t>(std::ssize(poses), most_moving_bodies));
    std::vector<Vec3<float>> numbers;
    for (auto& pose : poses) {
      pose.front() = pose.front() - Point3{from[0], from[1], from[2]};
      for (const Point3& vector : pose) numbers.push_back(as<float>(vector));
    }
    scene["poses"].push_back(packed(numbers));
  }
  return scene;
}

}  // namespace thalweg::report
