#include "geometry/shape.hpp"

#include <cmath>

namespace thalweg {

Shape Shape::box(const Box<double>& corners) {
  return {{ShapeKind::box, 0.5 * corners.size()}, 0.5 * (corners.low + corners.high)};
}

Shape Shape::plane(const Point3& point, const Point3& normal) {
  return {{ShapeKind::plane, {}, (1 / length(normal)) * normal}, point};
}

Shape Shape::sphere(const Point3& centre, double radius) {
  return {{ShapeKind::sphere, {}, {}, radius}, centre};
}

Shape Shape::cylinder(const Point3& from, const Point3& to, double radius) {
  const double size = length(to - from);
  return {{ShapeKind::cylinder, {size / 2, 0, 0}, (1 / size) * (to - from), radius},
          0.5 * (from + to)};
}

Nearest<double> Shape::nearest(const Point3& point) const {
  Point3 offset = point - centre;
  for (int axis = 0; axis < 3; ++axis) {
    if (period[axis] > 0) offset[axis] -= period[axis] * std::round(offset[axis] / period[axis]);
  }
  return thalweg::nearest(form, offset);
}

Box<double> Shape::bounds() const {
  Point3 half = form.half;
  for (int axis = 0; axis < 3 && form.kind != ShapeKind::box; ++axis) {
    const double along = std::abs(form.axis[axis]);
    half[axis] = form.kind == ShapeKind::plane
                     ? (along == 1 ? 0 : endless)
                     : along * form.half.x + form.radius * std::sqrt(max(0.0, 1 - along * along));
  }
  return {centre - half, centre + half};
}

void Shape::repeat(int axis, double from, double to) {
  period[axis] = to - from;
  if (bounds().size()[axis] < period[axis] * (1 - 1e-9)) return;
  if (form.kind == ShapeKind::box) {
    form.half[axis] = endless;
  } else if (form.kind == ShapeKind::cylinder && std::abs(form.axis[axis]) == 1) {
    form.half.x = endless;
  } else if (form.kind != ShapeKind::plane || form.axis[axis] != 0) {
    return;
  }
  centre[axis] = (from + to) / 2;
}

}  // namespace thalweg
