#include "sph/start/fill_lattice.hpp"

#include <cmath>

#include "sph/bodies/sweep.hpp"

namespace thalweg::sph {
namespace {

/// Numbers between 0 and 1 that cover it evenly along any line of a lattice.
double scattered(std::int64_t i, std::int64_t j) {
  const double sum = 0.5 + 0.6180339887498949 * static_cast<double>(i) +
                     0.7548776662466927 * static_cast<double>(j);
  return sum - std::floor(sum);
}

}  // namespace

FillLattice::FillLattice(const Scene& scene, std::size_t index)
    : scene_(scene), index_(index), given_(scene.settings.fills[index].given.get()) {
  const Settings& settings = scene.settings;
  const Box<double>& domain = scene.space.box;
  const Shape& shape = settings.fills[index].shape;
  const Box<double> whole = shape.bounds();
  bounds_ = whole.within(domain);
  for (int axis = 0; axis < 3; ++axis) {
    const double beyond = max((domain.low - whole.low)[axis], (whole.high - domain.high)[axis]);
    if (!settings.has_axis(axis) || beyond < 1e-6 * settings.spacing) continue;
    if (settings.periodic[axis]) {  // it comes back in on the other side
      bounds_.low[axis] = domain.low[axis];
      bounds_.high[axis] = domain.high[axis];
    } else {
      is_cut_off_ = true;
    }
  }
  if (given_ != nullptr) {
    sites_.x = std::ssize(*given_);
    return;
  }
  if (!shape.turn.is_none())
    bounds_ = Box<double>{-shape.own_half(), shape.own_half()}
                  .within(seen_from(shape, domain))
                  .moved(shape.centre);
  step_.z = scene.settings.particle_volume();
  for (int axis = 0; axis < settings.dimensions - 1; ++axis) {
    const double size = bounds_.size()[axis];
    sites_[axis] = max<std::int64_t>(0, std::llround(size / settings.spacing));
    step_[axis] = size / max(1.0, static_cast<double>(sites_[axis]));
    step_.z /= clamp(step_[axis], settings.spacing / 2, 2 * settings.spacing);
  }
  const double layers = max(0.0, bounds_.size().z / step_.z);
  sites_.z = std::llround(std::ceil(layers - 1e-6));
  top_layer_ = layers + 1e-6 - static_cast<double>(sites_.z - 1);
}

Point3 FillLattice::position(std::int64_t i, std::int64_t row) const {
  if (given_ != nullptr) return given(i)->position;
  const Point3 site = as<double>(Vec3<std::int64_t>{i, row % sites_.y, row / sites_.y});
  Point3 point{};
  for (int axis = 0; axis < 3; ++axis)
    point[axis] = bounds_.low[axis] + (site[axis] + 0.5) * step_[axis];
  const Shape& shape = scene_.settings.fills[index_].shape;
  return Pose{{}, shape.turn}.of(point, shape.centre);
}

FillLattice::Site FillLattice::classify(std::int64_t i, std::int64_t row) const {
  const std::vector<Fill>& fills = scene_.settings.fills;
  // A site exactly on a face counts on one side of a body, and not on the opposite one.
  const Rotation<double>& turn = fills[index_].shape.turn;
  Point3 point = position(i, row) + turn(1e-6 * step_);
  if (given_ == nullptr && row / sites_.y == sites_.z - 1) {
    if (scattered(i, row % sites_.y) > top_layer_) return Site::empty;
    point = point - ((1 - top_layer_) * step_.z / 2) * turn.axes.z;
  }
  if (given_ == nullptr && !fills[index_].shape.contains(point)) return Site::empty;
  if ((given_ != nullptr || !turn.is_none()) && !scene_.space.box.grown(1e-9).contains(point))
    return Site::empty;
  if (scene_.nearest_wall(point).distance < 0 || scene_.soft.occupies(point)) return Site::solid;
  for (std::size_t earlier = 0; earlier < index_; ++earlier) {
    if (fills[earlier].shape.contains(point)) return Site::filled_earlier;
  }
  return Site::water;
}

double FillLattice::estimate_particles() const {
  constexpr std::int64_t samples = 20000;
  const auto along = static_cast<double>(row_length());
  const auto across = static_cast<double>(rows());
  double particles = 0;
  for (std::int64_t sample = 0; sample < samples && along * across > 0; ++sample) {
    if (classify(static_cast<std::int64_t>(along * scattered(sample, 0)),
                 static_cast<std::int64_t>(across * scattered(0, sample))) == Site::water)
      particles += along * across / samples;
  }
  return particles;
}

}  // namespace thalweg::sph
