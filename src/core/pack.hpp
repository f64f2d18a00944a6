#pragma once

// SIMD packs of 32-bit numbers, on the vector extensions of GCC and Clang. Every operation acts on
// each lane alone, so a particle's result does not depend on which others share its pack.

#include <array>
#include <cstdint>

#include "core/scalar.hpp"

#if defined(__AVX2__) && defined(__FMA__)
#define THALWEG_AVX2
#include <immintrin.h>
#endif

namespace thalweg {

#ifdef THALWEG_AVX2
inline constexpr int pack_width = 8;
#else
inline constexpr int pack_width = 4;
#endif

using NativeFloats = float __attribute__((vector_size(4 * pack_width)));
using NativeInts = std::int32_t __attribute__((vector_size(4 * pack_width)));
using NativeWords = std::uint32_t __attribute__((vector_size(4 * pack_width)));

/// All bits set in the lanes where a condition holds.
struct PackMask {
  NativeInts bits;

  PackMask() = default;
  THALWEG_INLINE explicit PackMask(NativeInts set) : bits(set) {}
  THALWEG_INLINE explicit PackMask(bool all) : bits(NativeInts{} - static_cast<int>(all)) {}
  THALWEG_INLINE PackMask operator!() const { return PackMask(~bits); }
  THALWEG_INLINE PackMask operator&&(PackMask other) const { return PackMask(bits & other.bits); }
  THALWEG_INLINE PackMask operator||(PackMask other) const { return PackMask(bits | other.bits); }
};

template <class T, class Native>
struct Pack {
  Native lanes;

  Pack() = default;
  THALWEG_INLINE Pack(T all) : lanes(all - Native{}) {}
  THALWEG_INLINE explicit Pack(Native each) : lanes(each) {}

  THALWEG_INLINE Pack operator-() const { return Pack(-lanes); }
  THALWEG_INLINE Pack operator<<(int count) const { return Pack(lanes << count); }
  THALWEG_INLINE Pack operator>>(int count) const { return Pack(lanes >> count); }
  THALWEG_INLINE Pack& operator+=(Pack other) { return *this = *this + other; }
  THALWEG_INLINE Pack& operator-=(Pack other) { return *this = *this - other; }
  friend THALWEG_INLINE Pack operator+(Pack a, Pack b) { return Pack(a.lanes + b.lanes); }
  friend THALWEG_INLINE Pack operator-(Pack a, Pack b) { return Pack(a.lanes - b.lanes); }
  friend THALWEG_INLINE Pack operator*(Pack a, Pack b) { return Pack(a.lanes * b.lanes); }
  friend THALWEG_INLINE Pack operator/(Pack a, Pack b) { return Pack(a.lanes / b.lanes); }
  friend THALWEG_INLINE Pack operator&(Pack a, Pack b) { return Pack(a.lanes & b.lanes); }
  friend THALWEG_INLINE Pack operator|(Pack a, Pack b) { return Pack(a.lanes | b.lanes); }
  friend THALWEG_INLINE Pack operator^(Pack a, Pack b) { return Pack(a.lanes ^ b.lanes); }
  friend THALWEG_INLINE PackMask operator<(Pack a, Pack b) { return PackMask(a.lanes < b.lanes); }
  friend THALWEG_INLINE PackMask operator>(Pack a, Pack b) { return PackMask(a.lanes > b.lanes); }
  friend THALWEG_INLINE PackMask operator<=(Pack a, Pack b) { return PackMask(a.lanes <= b.lanes); }
  friend THALWEG_INLINE PackMask operator>=(Pack a, Pack b) { return PackMask(a.lanes >= b.lanes); }
  friend THALWEG_INLINE PackMask operator==(Pack a, Pack b) { return PackMask(a.lanes == b.lanes); }
  friend THALWEG_INLINE PackMask operator!=(Pack a, Pack b) { return PackMask(a.lanes != b.lanes); }
};

using FloatPack = Pack<float, NativeFloats>;
using IntPack = Pack<std::int32_t, NativeInts>;
using WordPack = Pack<std::uint32_t, NativeWords>;

template <class T, class Native>
THALWEG_INLINE Pack<T, Native> select(PackMask mask, Pack<T, Native> chosen,
                                      Pack<T, Native> otherwise) {
#ifdef THALWEG_AVX2
  return Pack<T, Native>(
      Native(_mm256_blendv_ps(__m256(otherwise.lanes), __m256(chosen.lanes), __m256(mask.bits))));
#else
  return Pack<T, Native>(mask.bits < 0 ? chosen.lanes : otherwise.lanes);
#endif
}

THALWEG_INLINE FloatPack to_real(IntPack value) {
  return FloatPack(__builtin_convertvector(value.lanes, NativeFloats));
}
THALWEG_INLINE IntPack truncate(FloatPack value) {
  return IntPack(__builtin_convertvector(value.lanes, NativeInts));
}
THALWEG_INLINE IntPack as_int(WordPack word) { return IntPack(NativeInts(word.lanes)); }
THALWEG_INLINE WordPack as_word(IntPack value) { return WordPack(NativeWords(value.lanes)); }
THALWEG_INLINE IntPack bits_of(FloatPack value) { return IntPack(NativeInts(value.lanes)); }
THALWEG_INLINE FloatPack from_bits(IntPack bits) { return FloatPack(NativeFloats(bits.lanes)); }
THALWEG_INLINE FloatPack abs(FloatPack x) { return from_bits(bits_of(x) & 0x7fffffff); }

#ifdef THALWEG_AVX2

THALWEG_INLINE bool any(PackMask mask) { return _mm256_movemask_ps(__m256(mask.bits)) != 0; }
THALWEG_INLINE FloatPack sqrt(FloatPack x) { return FloatPack(_mm256_sqrt_ps(x.lanes)); }
THALWEG_INLINE FloatPack floor(FloatPack x) { return FloatPack(_mm256_floor_ps(x.lanes)); }
THALWEG_INLINE FloatPack min(FloatPack a, FloatPack b) {
  return FloatPack(_mm256_min_ps(a.lanes, b.lanes));
}
THALWEG_INLINE FloatPack max(FloatPack a, FloatPack b) {
  return FloatPack(_mm256_max_ps(a.lanes, b.lanes));
}
THALWEG_INLINE FloatPack multiply_add(FloatPack a, FloatPack b, FloatPack c) {
  return FloatPack(_mm256_fmadd_ps(a.lanes, b.lanes, c.lanes));
}

/// For each pattern of eight bits, the numbers of those that are set, a byte each.
inline constexpr std::array<std::uint64_t, 256> set_bits = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned pattern = 0; pattern < table.size(); ++pattern) {
    for (int bit = pack_width - 1; bit >= 0; --bit) {
      if ((pattern >> bit & 1U) != 0) table[pattern] = table[pattern] << 8 | bit;
    }
  }
  return table;
}();

/// Lists `first` plus the number of each lane that is set, and counts them. Needs room for a pack.
THALWEG_INLINE int list_lanes(PackMask mask, std::int32_t first, std::int32_t* list) {
  const int pattern = _mm256_movemask_ps(__m256(mask.bits));
  const __m256i numbers =
      _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(set_bits[pattern])));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(list),
                      _mm256_add_epi32(numbers, _mm256_set1_epi32(first)));
  return __builtin_popcount(pattern);
}

#else

THALWEG_INLINE int list_lanes(PackMask mask, std::int32_t first, std::int32_t* list) {
  int count = 0;
  for (int lane = 0; lane < pack_width; ++lane) {
    list[count] = first + lane;
    count -= mask.bits[lane];
  }
  return count;
}
THALWEG_INLINE bool any(PackMask mask) {
  return (mask.bits[0] | mask.bits[1] | mask.bits[2] | mask.bits[3]) != 0;
}
THALWEG_INLINE FloatPack sqrt(FloatPack x) {
  for (int lane = 0; lane < pack_width; ++lane) x.lanes[lane] = std::sqrt(x.lanes[lane]);
  return x;
}
THALWEG_INLINE FloatPack floor(FloatPack x) {
  const FloatPack whole = select(abs(x) < 0x1p23F, to_real(truncate(x)), x);
  return select(whole > x, whole - 1.0F, whole);
}
THALWEG_INLINE FloatPack min(FloatPack a, FloatPack b) { return select(a < b, a, b); }
THALWEG_INLINE FloatPack max(FloatPack a, FloatPack b) { return select(a > b, a, b); }
THALWEG_INLINE FloatPack multiply_add(FloatPack a, FloatPack b, FloatPack c) { return a * b + c; }

#endif

THALWEG_INLINE FloatPack ceil(FloatPack x) { return -floor(-x); }

}  // namespace thalweg
