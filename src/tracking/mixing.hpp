#pragma once

// The random walks that keep a cloud uniform by water volume. docs/methods.md derives them.

#include "core/lanes.hpp"
#include "core/vec.hpp"
#include "flow/cell_map.hpp"
#include "tracking/local_flow.hpp"

namespace thalweg {

struct HorizontalMixing {
  Symmetric2<Real> tensor;
  Vec2<Real> divergence;
  Vec2<Real> jump;  ///< a random move of covariance 2 K dt
};

THALWEG_INLINE HorizontalMixing isotropic_mixing(const CellFields& fields,
                                                 const LocalFrame<Real>& frame, Real dt,
                                                 Vec2<Real> normal) {
  const Bilinear<Real> field = fields[field_row::mixing_xx];
  const Real k = max(field(frame.local), Real(0.0F));
  return {{k, 0.0F, k}, frame.gradient(field), sqrt((dt + dt) * k) * normal};
}

THALWEG_INLINE HorizontalMixing tensor_mixing(const CellFields& fields,
                                              const LocalFrame<Real>& frame, Real dt,
                                              Vec2<Real> normal) {
  const Bilinear<Real> xx = fields[field_row::mixing_xx];
  const Bilinear<Real> xy = fields[field_row::mixing_xy];
  const Bilinear<Real> yy = fields[field_row::mixing_yy];
  const Symmetric2<Real> k{xx(frame.local), xy(frame.local), yy(frame.local)};
  const Vec2<Real> shear = frame.gradient(xy);
  // The square root of a 2 x 2 tensor is (K + r I) / sqrt(trace + 2 r), with r^2 its determinant.
  const Real root = sqrt(max(k.xx * k.yy - k.xy * k.xy, Real(0.0F)));
  const Real scale = sqrt((dt + dt) / max(k.xx + k.yy + root + root, Real(1e-20F)));
  return {k,
          {frame.gradient(xx).x + shear.y, shear.x + frame.gradient(yy).y},
          scale * multiply_add(root, normal, k * normal)};
}

/// The drift K grad(h) / h over a step. On a plane beach h^2 gains exactly 2 dt grad(h).K.grad(h)
/// beside what the jump does to it; solving for h keeps the drift finite as the depth vanishes.
THALWEG_INLINE Vec2<Real> drift_to_deep_water(const HorizontalMixing& mixing, Real depth,
                                              Vec2<Real> depth_gradient, Real dt) {
  const Vec2<Real> push = (dt + dt) * (mixing.tensor * depth_gradient);
  const Real gain = max(dot(depth_gradient, push), Real(1e-20F));
  const Real landed = depth + dot(depth_gradient, mixing.jump);
  const Real sum = sqrt(multiply_add(landed, landed, gain)) + abs(landed);
  const Mask afloat = landed > 0.0F;
  return (select(afloat, Real(1.0F), sum) / select(afloat, sum, gain)) * push;
}

/// A depth fraction after any number of reflections from bed and surface.
THALWEG_INLINE Real reflect_in_column(Real fraction) {
  return min(abs(fraction - 2.0F * floor(multiply_add(fraction, Real(0.5F), Real(0.5F)))), Real(1.0F));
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
