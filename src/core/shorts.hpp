#pragma once

// Lanes of whole numbers below 65,536, stored in half the memory.

#include "core/lanes.hpp"

namespace thalweg {

THALWEG_INLINE Int load_shorts(const std::uint16_t* first) {
#ifdef THALWEG_AVX2
  return Int(
      NativeInts(_mm256_cvtepu16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(first)))));
#else
  Int values = 0;
  for (int lane = 0; lane < lanes; ++lane) set_lane<std::int32_t>(values, lane, first[lane]);
  return values;
#endif
}

THALWEG_INLINE void store_shorts(std::uint16_t* first, Int values) {
#ifdef THALWEG_AVX2
  const auto whole = __m256i(values.lanes);
  _mm_storeu_si128(
      reinterpret_cast<__m128i*>(first),
      _mm_packus_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1)));
#else
  for (int lane = 0; lane < lanes; ++lane)
    first[lane] = static_cast<std::uint16_t>(lane_of(values, lane));
#endif
}

/// A hint to the caches of a CPU.
THALWEG_INLINE void read_soon([[maybe_unused]] const void* memory) {
#ifndef THALWEG_SCALAR
  __builtin_prefetch(memory);
#endif
}

}  // namespace thalweg
