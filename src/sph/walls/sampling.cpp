#include "sph/walls/sampling.hpp"

#include <cmath>
#include <span>

namespace thalweg::sph {
namespace {

using Index = Vec3<std::int64_t>;

class Sampler {
 public:
  /// The lattice fits the body's bounds, or the period, so that most cells of a box are whole.
  Sampler(const Scene& scene, std::size_t body)
      : settings_(scene.settings),
        space_(scene.space),
        shape_(settings_.bodies[body].shape),
        later_(std::span(settings_.bodies).subspan(body + 1)) {
    const Box<double> bounds = shape_.bounds();
    for (int axis = 0; axis < 3; ++axis) {
      if (!settings_.has_axis(axis)) continue;
      const Box<double>& fitted = bounds.size()[axis] < endless / 2 ? bounds : scene.space.box;
      const double size = fitted.size()[axis];
      origin_[axis] = fitted.low[axis];
      step_[axis] =
          size > 0 ? size / max(1.0, std::round(size / settings_.spacing)) : settings_.spacing;
      step_[axis] = max(step_[axis], settings_.spacing / 2);
      cell_volume_ *= step_[axis] / settings_.spacing;
    }
  }

  std::vector<WallPoint> sample(const Box<double>& window) {
    Box<std::int64_t> cells{{0, 0, 0}, {1, 1, 1}};
    for (int axis = 0; axis < 3; ++axis) {
      if (!settings_.has_axis(axis)) continue;
      cells.low[axis] = std::llround((window.low - origin_)[axis] / step_[axis]) - 1;
      cells.high[axis] = std::llround((window.high - origin_)[axis] / step_[axis]) + 1;
    }
    visit(cells);
    return std::move(points_);
  }

 private:
  Point3 scaled(const Point3& cells) const {
    return {cells.x * step_.x, cells.y * step_.y, cells.z * step_.z};
  }

  /// Halves a block of cells until it is one, or is wholly in the water or deep in the solid.
  void visit(const Box<std::int64_t>& cells) {
    const Index size = cells.size();
    const Point3 middle = origin_ + 0.5 * scaled(as<double>(cells.low + cells.high));
    const double radius = 0.5 * length(scaled(as<double>(size)));
    const double distance = shape_.nearest(middle).distance;
    if (distance > radius || distance < -radius - settings_.support()) return;
    const int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    if (size[axis] == 1) {
      if (distance > (clearance_in_spacings * settings_.spacing - settings_.support()))
        add_cell(middle, radius);
      return;
    }
    Box<std::int64_t> lower = cells;
    Box<std::int64_t> upper = cells;
    lower.high[axis] = upper.low[axis] = cells.low[axis] + size[axis] / 2;
    visit(lower);
    visit(upper);
  }

  /// To the part of the solid that is this body's own.
  double distance_to_own(const Point3& point) const {
    double distance = shape_.nearest(point).distance;
    for (const Body& body : later_) distance = max(distance, -body.shape.nearest(point).distance);
    return distance;
  }

  void add(const Point3& centroid, double share) {
    points_.push_back({space_.ticks(centroid), static_cast<float>(share * cell_volume_)});
  }

  void add_cell(const Point3& middle, double radius) {
    constexpr int parts = 3;
    const double depth = -distance_to_own(middle);
    if (depth < -radius) return;
    if (depth > 0.4999 * max(step_.x, max(step_.y, step_.z))) return add(middle, 1);
    const int parts_y = settings_.dimensions == 3 ? parts : 1;
    const double width =
        min(step_.x, min(settings_.dimensions == 3 ? step_.y : endless, step_.z)) / parts;
    double inside = 0;
    Point3 moment{};
    for (int part = 0; part < parts * parts * parts_y; ++part) {
      const Index index{part % parts, part / parts / parts, part / parts % parts};
      const Point3 offset = scaled((1.0 / parts) * (as<double>(index) + thrice(0.5)) - thrice(0.5));
      const double share = clamp(0.5 - distance_to_own(middle + offset) / width, 0, 1);
      inside += share;
      moment = moment + share * offset;
    }
    if (inside > 1e-3) add(middle + (1 / inside) * moment, inside / (parts * parts * parts_y));
  }

  const Settings& settings_;
  const Space& space_;
  const Shape& shape_;
  std::span<const Body> later_;
  Point3 origin_{}, step_{};
  double cell_volume_ = 1;
  std::vector<WallPoint> points_;
};

}  // namespace

std::vector<WallPoint> sample_wall(const Scene& scene, std::size_t body,
                                   const Box<double>& window) {
  return Sampler(scene, body).sample(window);
}

}  // namespace thalweg::sph
