#pragma once

// The random walks that keep a cloud uniform by water volume. docs/methods.md derives them.

#include "core/functions.hpp"
#include "core/lanes.hpp"
#include "core/vec.hpp"
#include "flow/cell_map.hpp"
#include "tracking/step/local_flow.hpp"

namespace thalweg {

/// What horizontal mixing does at one point over one step.
class HorizontalMixing {
 public:
  /// Particles that `float` at the surface are to stay uniform by area, whatever the depth.
  THALWEG_INLINE HorizontalMixing(const CellFields& fields, const LocalFrame<Real>& frame,
                                  bool isotropic, Real dt, const Mask* floats)
      : isotropic_(isotropic), depth_(fields.depth(frame.local)) {
    const Bilinear<Real> xx = fields[field_row::mixing_xx];
    Real per_depth = 1.0F / depth_;
    if (floats != nullptr) {
      depth_ = select(*floats, Real(1.0F), depth_);
      per_depth = select(*floats, Real(0.0F), per_depth);
    }
    const Vec2<Real> deepening = per_depth * frame.gradient(fields[field_row::depth]);
    const Real k_xx = max(xx(frame.local), Real(0.0F));
    if (isotropic) {
      drift_ = dt * multiply_add(k_xx, deepening, frame.gradient(xx));
      covariance_ = {(dt + dt) * k_xx, 0.0F, (dt + dt) * k_xx};
      return;
    }
    const Bilinear<Real> xy = fields[field_row::mixing_xy];
    const Bilinear<Real> yy = fields[field_row::mixing_yy];
    const Symmetric2<Real> k{k_xx, xy(frame.local), max(yy(frame.local), Real(0.0F))};
    const Vec2<Real> shear = frame.gradient(xy);
    const Vec2<Real> divergence{frame.gradient(xx).x + shear.y, shear.x + frame.gradient(yy).y};
    drift_ = dt * (divergence + k * deepening);
    covariance_ = {(dt + dt) * k.xx, (dt + dt) * k.xy, (dt + dt) * k.yy};
  }

  THALWEG_INLINE const Symmetric2<Real>& covariance() const { return covariance_; }

  /// The drift div(h K) / h, and a jump of covariance 2 K dt.
  THALWEG_INLINE Vec2<Real> move(Vec2<Real> normal) const {
    if (isotropic_) return multiply_add(sqrt(covariance_.xx), normal, drift_);
    // The square root of a 2 x 2 tensor is (C + r I) / sqrt(trace + 2 r), with r^2 its determinant.
    const Real root = sqrt(max(determinant(), Real(0.0F)));
    const Real scale = 1.0F / sqrt(max(trace() + root + root, Real(1e-30F)));
    return multiply_add(scale, multiply_add(root, normal, covariance_ * normal), drift_);
  }

  /// Fits it to be a Metropolis proposal: a covariance that can be inverted, and a drift no longer
  /// than a jump, although it grows as 1 / h toward a shore.
  THALWEG_INLINE void tame() {
    const Real floor = multiply_add(trace(), Real(1e-4F), Real(1e-12F));
    covariance_ = {covariance_.xx + floor, covariance_.xy, covariance_.yy + floor};
    drift_ = (1.0F / sqrt(max(squared_deviations(drift_), Real(1.0F)))) * drift_;
  }

  /// The rule of Metropolis and Hastings for a density in proportion to depth. `normal` made the
  /// move from here, `back` would undo it from `there`, and `chance` is uniform.
  THALWEG_INLINE Mask accepts(Vec2<Real> normal, const HorizontalMixing& there, Vec2<Real> back,
                              Real chance) const {
    const Real odds = chance * depth_ / there.depth_;
    return logarithm(max(odds * odds * (there.determinant() / determinant()), Real(1e-30F))) <
           dot(normal, normal) - there.squared_deviations(back - there.drift_);
  }

 private:
  THALWEG_INLINE Real trace() const { return covariance_.xx + covariance_.yy; }
  THALWEG_INLINE Real determinant() const {
    return covariance_.xx * covariance_.yy - covariance_.xy * covariance_.xy;
  }
  THALWEG_INLINE Real squared_deviations(Vec2<Real> move) const {
    return dot(left_of(move), covariance_ * left_of(move)) / determinant();
  }

  bool isotropic_;
  Real depth_;
  Vec2<Real> drift_;
  Symmetric2<Real> covariance_;
};

/// A depth fraction after any number of reflections from bed and surface.
THALWEG_INLINE Real reflect_in_column(Real fraction) {
  return min(abs(fraction - 2.0F * floor(multiply_add(fraction, Real(0.5F), Real(0.5F)))),
             Real(1.0F));
}

/// Mixing with the same K over the whole depth; exact for any step. `spread` is K dt / h^2.
THALWEG_INLINE Real mix_evenly(Real fraction, Real spread, Real normal) {
  return reflect_in_column(multiply_add(sqrt(spread + spread), normal, fraction));
}

/// Mixing with K in proportion to 6 s (1 - s). Then 1 - 2 s is the height of a Brownian motion on a
/// sphere, so an isotropic step on the sphere includes the drift dK/dz, needs no reflection, and
/// keeps a uniform column uniform whatever its length.
THALWEG_INLINE Real mix_parabolically(Real fraction, Real spread, Vec2<Real> normal) {
  const Real decay = 12.0F * spread;  // of the slowest mode; matched to second order
  const Real variance = min(decay * multiply_add(decay, Real(0.5F), Real(1.0F)), Real(1.5F));
  const Vec2<Real> tangent = sqrt(0.25F * variance) * normal;
  const Real rest = 1.0F - fraction;
  const Real meridian = multiply_add(sqrt(rest), tangent.x, sqrt(fraction));
  return min(multiply_add(meridian, meridian, rest * tangent.y * tangent.y) /
                 (1.0F + dot(tangent, tangent)),
             Real(1.0F));
}

}  // namespace thalweg
