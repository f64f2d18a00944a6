#include "training/boundary.hpp"

#include "sph/walls/sampling.hpp"
#include "training/arrays.hpp"

namespace thalweg::training {

Point3 period_of(const sph::Scene& scene) {
  return scaled(scene.space.box.size(), as<double>(scene.settings.periodic));
}

Boundary::Boundary(const sph::Scene& scene) {
  const sph::Settings& settings = scene.settings;
  const sph::Space& space = scene.space;
  Box<double> window = space.box.grown(settings.support());
  const Box<double> sampled = window;
  for (int axis = 0; axis < 3; ++axis) {
    if (!settings.periodic[axis]) continue;
    window.low[axis] = space.box.low[axis];
    window.high[axis] = space.box.high[axis];
  }
  for (std::int64_t index = 0; index < std::ssize(settings.bodies); ++index) {
    const sph::Body& body = settings.bodies[index];
    for (const sph::WallPoint& piece : sample_wall(scene, index, sampled)) {
      const Point3 at = body.moves() ? body.shape.centre +
                                           body.shape.turn(space.tick * as<double>(piece.position))
                                     : space.metres(piece.position);
      if (!body.moves() && !window.contains(at)) continue;
      positions.push_back(at);
      normals.push_back(body.shape.nearest(at).normal);
      velocities.push_back(body.wall_velocity);
      areas.push_back(piece.volume * settings.particle_volume());
      bodies.push_back(index);
    }
  }
}

Boundary Boundary::moved(const sph::Scene& scene, const Moment& now, const Moment& next) const {
  Boundary there = *this;
  for (std::size_t index = 0; index < positions.size(); ++index) {
    const sph::Body& body = scene.settings.bodies[bodies[index]];
    if (!body.moves()) continue;
    const Pose& pose = now.poses.at(bodies[index]);
    there.positions[index] = pose.of(positions[index], body.pivot);
    there.normals[index] = pose.turn(normals[index]);
    const Point3 move =
        next.poses.at(bodies[index]).of(positions[index], body.pivot) - there.positions[index];
    there.velocities[index] = velocities[index] + (1 / (next.time - now.time)) * move;
  }
  return there;
}

void Boundary::write_motion(h5::File& file, const std::string& group) const {
  add_list(file, group + "boundaryPosition", positions);
  add_list(file, group + "boundaryNormals", normals);
  add_list(file, group + "boundaryVelocity", velocities);
}

}  // namespace thalweg::training
