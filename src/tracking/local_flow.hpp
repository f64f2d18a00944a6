#pragma once

// The flow around a particle, read from the tables.

#include "core/lanes.hpp"
#include "flow/cell_map.hpp"
#include "tracking/model.hpp"
#include "tracking/tables.hpp"

namespace thalweg {

THALWEG_INLINE Bilinear<Real> bilinear(const Four<Real>& quad) {
  return {quad.a, quad.b, quad.c, quad.d};
}

/// The fields of a particle's cell.
class CellFields {
 public:
  THALWEG_INLINE CellFields(const Model& model, Int cell)
      : row_(model.fields, cell, field_row::size) {}

  THALWEG_INLINE Bilinear<Real> operator[](int field) const { return bilinear(row_[field]); }
  THALWEG_INLINE Real substep_rate() const { return row_[field_row::limits].a; }

 private:
  Rows row_;
};

/// The velocity near a particle in a depth-averaged flow. The vertical part is Level::crossing.
class DepthAveragedVelocity {
 public:
  static constexpr bool layered = false;

  THALWEG_INLINE DepthAveragedVelocity(const Model& /*model*/, const CellFields& fields,
                                       Int /*cell*/, Vec2<Real> /*local*/, Real /*fraction*/,
                                       Real /*depth*/)
      : x_(fields[field_row::velocity_x]), y_(fields[field_row::velocity_y]) {}

  THALWEG_INLINE Vec3<Real> at(Vec2<Real> local, Real /*rise*/) const {
    return {x_(local), y_(local), 0.0F};
  }

  THALWEG_INLINE static Mask leaves_layer(Real /*rise*/) { return Mask(false); }

 private:
  Bilinear<Real> x_, y_;
};

/// The same between the two levels of a 3D flow that enclose the particle.
class LayeredVelocity {
 public:
  static constexpr bool layered = true;

  THALWEG_INLINE LayeredVelocity(const Model& model, const CellFields& /*fields*/, Int cell,
                                 Vec2<Real> local, Real fraction, Real depth) {
    const Real height = fraction * depth;
    const Int bottom = cell * model.level_count;
    Int layer = gather(model.layer_of_band, truncate(fraction * static_cast<float>(depth_bands)));
    Rows row(model.levels, bottom + layer, level_row::size);
    weigh(row, local, height);
    // The guess is for the mean column. One that is off by a tenth of a layer is good enough.
    const Mask sinks = weight_ < -margin;
    const Int way = select(sinks, Int(-1), Int(1));
    const Int last = select(sinks, Int(0), Int(model.level_count - 2));
    for (Mask off = (sinks || weight_ > 1 + margin) && layer != last; any(off);) {
      layer = select(off, layer + way, layer);
      row = Rows(model.levels, bottom + layer, level_row::size);
      weigh(row, local, height);
      off = off && layer != last && select(sinks, -weight_, weight_ - 1.0F) > margin;
    }
    weight_ = clamp(weight_, -margin, 1 + margin);
    lower_ = {bilinear(row[level_row::velocity_x]), bilinear(row[level_row::velocity_y]),
              bilinear(row[level_row::crossing])};
    upper_ = {bilinear(row[above + level_row::velocity_x]), bilinear(row[above + level_row::velocity_y]),
              bilinear(row[above + level_row::crossing])};
  }

  /// At `rise` metres above the particle's depth fraction.
  THALWEG_INLINE Vec3<Real> at(Vec2<Real> local, Real rise) const {
    const Real weight = multiply_add(rise, per_thickness_, weight_);
    return {blend(lower_.x(local), upper_.x(local), weight),
            blend(lower_.y(local), upper_.y(local), weight),
            blend(lower_.z(local), upper_.z(local), weight)};
  }

  THALWEG_INLINE Mask leaves_layer(Real rise) const { return abs(rise * per_thickness_) > 0.5F; }

 private:
  static constexpr int above = level_row::size;
  static constexpr float margin = 0.1F;

  struct Plane {
    Bilinear<Real> x, y, z;
  };

  THALWEG_INLINE void weigh(const Rows& row, Vec2<Real> local, Real height) {
    const Real low = bilinear(row[level_row::height])(local);
    const Real high = bilinear(row[above + level_row::height])(local);
    per_thickness_ = 1.0F / max(high - low, Real(1e-6F));
    weight_ = (height - low) * per_thickness_;
  }

  Plane lower_, upper_;
  Real weight_, per_thickness_;
};

}  // namespace thalweg
