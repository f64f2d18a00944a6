#include "sph/bodies/sweep.hpp"

namespace thalweg::sph {
namespace {

/// Where it starts, and at the times that tell its whole motion.
std::vector<Pose> poses_of(const Body& body) {
  std::vector<Pose> poses(1);
  if (!body.motion) return poses;
  for (const double time : body.motion->telling_times) poses.push_back(body.motion->at(time));
  return poses;
}

Box<double> seen_from(const Point3& centre, const Rotation<double>& turn,
                      const Box<double>& window) {
  const Point3 middle = turn.undo(window.centre() - centre);
  const Point3 half = half_around(turn.inverse(), 0.5 * window.size());
  return {middle - half, middle + half};
}

}  // namespace

Box<double> seen_from(const Shape& shape, const Box<double>& window) {
  return seen_from(shape.centre, shape.turn, window);
}

void pose_at_start(Settings& settings) {
  for (int index = 0; index < std::ssize(settings.bodies); ++index) {
    Body& body = settings.bodies[index];
    if (!body.motion) continue;
    const Pose first = body.motion->at(settings.frames.start);
    for (Gauge& gauge : settings.gauges) {
      if (gauge.body == index) gauge.at = first.of(gauge.at, body.pivot);
    }
    body.shape = body.shape.posed(first, body.pivot);
    body.pivot = body.pivot + first.shift;
    body.motion->at = [drawn = body.motion->at, first](double time) {
      const Pose now = drawn(time);
      return Pose{now.shift - first.shift, now.turn * first.turn.inverse()};
    };
  }
}

Box<double> swept_bounds(const Body& body) {
  Box<double> all = nowhere;
  for (const Pose& pose : poses_of(body))
    all = all.with(body.shape.posed(pose, body.pivot).bounds());
  return all;
}

Box<double> ever_within(const Body& body, const Box<double>& window) {
  if (body.dynamics) return {-body.shape.own_half(), body.shape.own_half()};
  Box<double> all = nowhere;
  for (const Pose& pose : poses_of(body))
    all = all.with(
        seen_from(pose.of(body.shape.centre, body.pivot), pose.turn * body.shape.turn, window));
  return all;
}

double greatest_speed(const Body& body, const Box<double>& window) {
  const Box<double> part = window.within(swept_bounds(body));
  const double reach = length(part.centre() - body.pivot) + length(part.size()) / 2;
  if (body.dynamics) return length(body.dynamics->velocity) + reach * length(body.dynamics->spin);
  if (!body.motion) return 0;
  const std::vector<double>& times = body.motion->telling_times;
  const std::vector<Pose> poses = poses_of(body);
  double greatest = 0;
  for (std::size_t next = 1; next < times.size(); ++next) {
    const Pose& from = poses[next];
    const Pose& to = poses[next + 1];
    const double way =
        length(to.shift - from.shift) + reach * length(vector_of(to.turn * from.turn.inverse()));
    greatest = max(greatest, way / (times[next] - times[next - 1]));
  }
  return greatest;
}

}  // namespace thalweg::sph
