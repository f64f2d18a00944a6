#pragma once

#include "tracking/settings.hpp"

namespace thalweg {

/// The tensor with `across` in every direction, and `extra` more along `u`.
THALWEG_INLINE Symmetric2<double> turned_along(Point u, double across, double extra) {
  const double square = dot(u, u);
  const Symmetric2<double> streamwise =
      square > 1e-24
          ? Symmetric2<double>{u.x * u.x / square, u.x * u.y / square, u.y * u.y / square}
          : Symmetric2<double>{0.5, 0, 0.5};
  return {across + extra * streamwise.xx, extra * streamwise.xy, across + extra * streamwise.yy};
}

/// The horizontal mixing that the flow at one point gives. Its members are those of Mixing.
struct NodeMixing {
  /// Layers resolve the shear over the depth, and leave only the turbulence.
  NodeMixing(const Mixing& mixing, int levels)
      : eddy_viscosity(mixing.eddy_viscosity),
        along(mixing.is_natural && levels > 0 ? mixing.vertical : mixing.along),
        across(mixing.across),
        along_factor(mixing.along_factor),
        across_factor(mixing.across_factor) {}

  /// `scale` is the shear velocity times the depth. Still water has the mean of the two
  /// coefficients.
  THALWEG_INLINE Symmetric2<double> tensor(Point velocity, double scale) const {
    return turned_along(velocity, across_factor * (eddy_viscosity + across * scale),
                        (along_factor * along - across_factor * across) * scale +
                            (along_factor - across_factor) * eddy_viscosity);
  }

  double eddy_viscosity, along, across, along_factor, across_factor;
};

}  // namespace thalweg
