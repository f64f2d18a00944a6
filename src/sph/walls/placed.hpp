#pragma once

#include "geometry/distance_grid.hpp"
#include "geometry/rotation.hpp"
#include "sph/particles/pairs.hpp"

namespace thalweg::sph {

/// A shape as kernels see it.
struct DeviceShape {
  ShapePrimitive<float> form;
  Ticks anchor;        ///< a point of the domain, from which offsets fit 32 bits
  Vec3<float> centre;  ///< from the anchor
  Vec3<float> period;  ///< zero where it does not repeat
  Flag is_plain;       ///< neither turned nor a volume
  Rotation<float> turn;
  DistanceGrid grid;

  /// From its centre, or that of its nearest image.
  THALWEG_INLINE Vector offset_of(const Model& model, const OwnParticles& own) const {
    Vector offset = model.tick * own.offset_from(anchor) - as<Real>(centre);
    for (int axis = 0; axis < 3; ++axis) {
      if (period[axis] > 0)
        offset[axis] -= period[axis] * floor(offset[axis] / period[axis] + 0.5F);
    }
    return offset;
  }

  THALWEG_INLINE NearestSurface<Real> nearest(const Vector& offset) const {
    return is_plain ? thalweg::nearest(form, offset) : nearest_in_general(offset);
  }

  /// nearest() is quick beyond a volume's margin, because it takes the distance to its bounds.
  THALWEG_INLINE Real distance_from_afar(const Vector& offset) const {
    return (is_plain ? nearest(offset) : nearest_in_general(offset, true)).distance;
  }

 private:
  THALWEG_CALLED NearestSurface<Real> nearest_in_general(const Vector& offset,
                                                         bool from_afar = false) const {
    const Vector own = turn.undo(offset);
    const NearestSurface<Real> found =
        form.kind == ShapeKind::volume ? to_volume(own, from_afar) : thalweg::nearest(form, own);
    return {found.distance, turn(found.normal)};
  }

  THALWEG_INLINE NearestSurface<Real> to_volume(const Vector& own, bool from_afar) const {
    NearestSurface<Real> found = to_box(form, own);
    for (int lane = 0; lane < lanes; ++lane) {
      if (!from_afar && lane_of(found.distance, lane) > grid.margin) continue;
      const auto [distance, normal] =
          grid.nearest({lane_of(own.x, lane), lane_of(own.y, lane), lane_of(own.z, lane)});
      set_lane(found.distance, lane, distance);
      for (int axis = 0; axis < 3; ++axis) set_lane(found.normal[axis], lane, normal[axis]);
    }
    return form.hollow ? NearestSurface<Real>{-found.distance, -found.normal} : found;
  }
};

}  // namespace thalweg::sph
