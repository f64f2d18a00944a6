#pragma once

// The forms with a mask of all lanes stand for the plain ones, whose undefined operand GCC 12 warns
// of.

#include <immintrin.h>

#include "core/simd/vectors.hpp"

namespace thalweg::simd {

using MaskBits = __mmask16;
inline constexpr MaskBits all = 0xffff;

THALWEG_INLINE MaskBits everywhere(bool holds) { return holds ? all : 0; }
THALWEG_INLINE bool holds_in(MaskBits mask, int lane) { return (mask >> lane & 1) != 0; }

template <int OfFloats, int OfWholes>
THALWEG_INLINE MaskBits compare(Floats a, Floats b) {
  return _mm512_cmp_ps_mask(a, b, OfFloats);
}
template <int OfFloats, int OfWholes>
THALWEG_INLINE MaskBits compare(Ints a, Ints b) {
  return _mm512_cmp_epi32_mask(__m512i(a), __m512i(b), OfWholes);
}
template <int OfFloats, int OfWholes>
THALWEG_INLINE MaskBits compare(Words a, Words b) {
  return _mm512_cmp_epu32_mask(__m512i(a), __m512i(b), OfWholes);
}

template <class Vector>
THALWEG_INLINE MaskBits less(Vector a, Vector b) {
  return compare<_CMP_LT_OQ, _MM_CMPINT_LT>(a, b);
}
template <class Vector>
THALWEG_INLINE MaskBits less_or_equal(Vector a, Vector b) {
  return compare<_CMP_LE_OQ, _MM_CMPINT_LE>(a, b);
}
template <class Vector>
THALWEG_INLINE MaskBits equal(Vector a, Vector b) {
  return compare<_CMP_EQ_OQ, _MM_CMPINT_EQ>(a, b);
}
template <class Vector>
THALWEG_INLINE MaskBits unequal(Vector a, Vector b) {
  return compare<_CMP_NEQ_UQ, _MM_CMPINT_NE>(a, b);
}

inline constexpr Ints lane_numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

THALWEG_INLINE MaskBits first_lanes(std::int32_t count) {
  return less(lane_numbers, count - Ints{});
}

template <class T, class Vector>
THALWEG_INLINE void store_first(T* first, Vector values, int count) {
  _mm512_mask_storeu_epi32(first, first_lanes(count), __m512i(values));
}

THALWEG_INLINE Floats blend(MaskBits mask, Floats chosen, Floats otherwise) {
  return _mm512_mask_blend_ps(mask, otherwise, chosen);
}
THALWEG_INLINE bool any(MaskBits mask) { return mask != 0; }
THALWEG_INLINE Floats sqrt(Floats x) { return _mm512_maskz_sqrt_ps(all, x); }
THALWEG_INLINE Floats floor(Floats x) {
  return _mm512_maskz_roundscale_ps(all, x, _MM_FROUND_FLOOR);
}
THALWEG_INLINE Floats min(Floats a, Floats b) { return _mm512_maskz_min_ps(all, a, b); }
THALWEG_INLINE Floats max(Floats a, Floats b) { return _mm512_maskz_max_ps(all, a, b); }
THALWEG_INLINE Floats multiply_add(Floats a, Floats b, Floats c) {
  return _mm512_fmadd_ps(a, b, c);
}

THALWEG_INLINE Ints lanes_in(MaskBits mask, int& count) {
  count = __builtin_popcount(mask);
  return Ints(_mm512_maskz_compress_epi32(mask, __m512i(lane_numbers)));
}

template <class RowOf>
THALWEG_INLINE Columns transposed(const RowOf& row_of) {
  const auto rows = [&](int lane) THALWEG_STAGE {
    __m512 four = _mm512_maskz_broadcast_f32x4(all, _mm_load_ps(row_of(lane)));
    four = _mm512_insertf32x4(four, _mm_load_ps(row_of(lane + 4)), 1);
    four = _mm512_insertf32x4(four, _mm_load_ps(row_of(lane + 8)), 2);
    return _mm512_insertf32x4(four, _mm_load_ps(row_of(lane + 12)), 3);
  };
  const __m512 r0 = rows(0);
  const __m512 r1 = rows(1);
  const __m512 r2 = rows(2);
  const __m512 r3 = rows(3);
  const __m512 ab01 = _mm512_maskz_unpacklo_ps(all, r0, r1);
  const __m512 cd01 = _mm512_maskz_unpackhi_ps(all, r0, r1);
  const __m512 ab23 = _mm512_maskz_unpacklo_ps(all, r2, r3);
  const __m512 cd23 = _mm512_maskz_unpackhi_ps(all, r2, r3);
  return {_mm512_maskz_shuffle_ps(all, ab01, ab23, 0x44),
          _mm512_maskz_shuffle_ps(all, ab01, ab23, 0xee),
          _mm512_maskz_shuffle_ps(all, cd01, cd23, 0x44),
          _mm512_maskz_shuffle_ps(all, cd01, cd23, 0xee)};
}

THALWEG_INLINE Ints load_shorts(const std::uint16_t* first) {
  return Ints(_mm512_maskz_cvtepu16_epi32(
      all, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(first))));
}
THALWEG_INLINE void store_shorts(std::uint16_t* first, Ints values) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(first),
                      _mm512_maskz_cvtepi32_epi16(all, __m512i(values)));
}

}  // namespace thalweg::simd
