#pragma once

// Elementary functions on lanes, good to a few parts in ten million. The C library's are not
// vectorised everywhere, and differ between back ends.

#include "core/lanes.hpp"
#include "core/vec.hpp"

namespace thalweg {

/// c0 + c1 x + c2 x^2 + ...
template <class... Rest>
THALWEG_INLINE Real polynomial(Real x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    static_cast<void>(x);
    return first;
  } else {
    return multiply_add(x, polynomial(x, rest...), Real(first));
  }
}

/// The natural logarithm of a positive normal number: its exponent, and the series of
/// 2 artanh((m - 1) / (m + 1)) for a mantissa m between 0.707 and 1.414.
THALWEG_INLINE Real logarithm(Real x) {
  const Int exponent = (bits_of(x) - 0x3f3504f3) >> 23;
  const Real mantissa = from_bits(bits_of(x) - as_int(as_word(exponent) << 23));
  const Real t = (mantissa - 1.0F) / (mantissa + 1.0F);
  const Real series = polynomial(t * t, 2.0F, 2.0F / 3, 2.0F / 5, 2.0F / 7);
  return multiply_add(to_real(exponent), Real(0.69314718F), t * series);
}

/// e^x for x within 80 of zero: a power of two, times the Taylor series of the remainder.
THALWEG_INLINE Real exponential(Real x) {
  const Real power = floor(multiply_add(x, Real(1.44269504F), Real(0.5F)));
  const Real rest = multiply_add(power, Real(-0.69314718F), x);
  return from_bits((truncate(power) + 127) << 23) *
         polynomial(rest, 1.0F, 1.0F, 1.0F / 2, 1.0F / 6, 1.0F / 24, 1.0F / 120, 1.0F / 720);
}

/// The point of the unit circle at `turns` between -1/2 and 1/2: Taylor series at half the angle,
/// doubled.
THALWEG_INLINE Vec2<Real> unit_vector(Real turns) {
  const Real half = turns * 3.14159265F;
  const Real square = half * half;
  const Real sine = half * polynomial(square, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040,
                                      1.0F / 362880, -1.0F / 39916800);
  const Real cosine = polynomial(square, 1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320,
                                 -1.0F / 3628800, 1.0F / 479001600);
  return {(cosine - sine) * (cosine + sine), (sine + sine) * cosine};
}

}  // namespace thalweg
