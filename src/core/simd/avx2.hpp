#pragma once

#include <immintrin.h>

#include <array>

#include "core/simd/vector_masks.hpp"

namespace thalweg::simd {

THALWEG_INLINE Floats blend(MaskBits mask, Floats chosen, Floats otherwise) {
  return _mm256_blendv_ps(otherwise, chosen, __m256(mask));
}
THALWEG_INLINE bool any(MaskBits mask) { return _mm256_movemask_ps(__m256(mask)) != 0; }
THALWEG_INLINE Floats sqrt(Floats x) { return _mm256_sqrt_ps(x); }
THALWEG_INLINE Floats floor(Floats x) { return _mm256_floor_ps(x); }
THALWEG_INLINE Floats min(Floats a, Floats b) { return _mm256_min_ps(a, b); }
THALWEG_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(a, b); }
THALWEG_INLINE Floats multiply_add(Floats a, Floats b, Floats c) {
  return _mm256_fmadd_ps(a, b, c);
}

/// For each pattern of eight bits, the numbers of those that are set, a byte each.
inline constexpr std::array<std::uint64_t, 256> set_bits = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned pattern = 0; pattern < table.size(); ++pattern) {
    for (int bit = width - 1; bit >= 0; --bit) {
      if ((pattern >> bit & 1U) != 0) table[pattern] = table[pattern] << 8 | bit;
    }
  }
  return table;
}();

THALWEG_INLINE Ints lanes_in(MaskBits mask, int& count) {
  const int pattern = _mm256_movemask_ps(__m256(mask));
  count = __builtin_popcount(pattern);
  return Ints(
      _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(set_bits[pattern]))));
}

template <class RowOf>
THALWEG_INLINE Columns transposed(const RowOf& row_of) {
  const auto rows = [&](int lane) THALWEG_STAGE {
    return _mm256_loadu2_m128(row_of(lane + 4), row_of(lane));
  };
  const __m256 r0 = rows(0);
  const __m256 r1 = rows(1);
  const __m256 r2 = rows(2);
  const __m256 r3 = rows(3);
  const __m256 ab01 = _mm256_unpacklo_ps(r0, r1);
  const __m256 cd01 = _mm256_unpackhi_ps(r0, r1);
  const __m256 ab23 = _mm256_unpacklo_ps(r2, r3);
  const __m256 cd23 = _mm256_unpackhi_ps(r2, r3);
  return {_mm256_shuffle_ps(ab01, ab23, 0x44), _mm256_shuffle_ps(ab01, ab23, 0xee),
          _mm256_shuffle_ps(cd01, cd23, 0x44), _mm256_shuffle_ps(cd01, cd23, 0xee)};
}

THALWEG_INLINE Ints load_shorts(const std::uint16_t* first) {
  return Ints(_mm256_cvtepu16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(first))));
}
THALWEG_INLINE void store_shorts(std::uint16_t* first, Ints values) {
  const auto whole = __m256i(values);
  _mm_storeu_si128(
      reinterpret_cast<__m128i*>(first),
      _mm_packus_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1)));
}

}  // namespace thalweg::simd
