#pragma once

// What NEON and the plain form share.

#include "core/simd/vector_masks.hpp"

namespace thalweg::simd {

THALWEG_INLINE Floats blend(MaskBits mask, Floats chosen, Floats otherwise) {
  return Floats((mask & Ints(chosen)) | (~mask & Ints(otherwise)));
}

// Where either is NaN these give b, as x86 does. NEON's own would not.
THALWEG_INLINE Floats min(Floats a, Floats b) { return blend(a < b, a, b); }
THALWEG_INLINE Floats max(Floats a, Floats b) { return blend(a > b, a, b); }

THALWEG_INLINE Ints lanes_in(MaskBits mask, int& count) {
  Ints list{};
  count = 0;
  for (int lane = 0; lane < width; ++lane) {
    list[count] = lane;
    count -= mask[lane];
  }
  return list;
}

}  // namespace thalweg::simd
