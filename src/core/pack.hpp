#pragma once

// SIMD packs of 32-bit numbers. Every operation acts on each lane alone, so a particle's result
// does not depend on which others share its pack, nor on how wide that is.

#include <cstdint>

#include "core/scalar.hpp"
#include "core/simd/vectors.hpp"

#if defined(THALWEG_AVX512)
#include "core/simd/avx512.hpp"
#elif defined(THALWEG_AVX2)
#include "core/simd/avx2.hpp"
#elif defined(THALWEG_NEON)
#include "core/simd/neon.hpp"
#else
#include "core/simd/plain.hpp"
#endif

namespace thalweg {

/// The lanes in which a condition holds.
struct PackMask {
  simd::MaskBits bits;

  PackMask() = default;
  THALWEG_INLINE explicit PackMask(simd::MaskBits set) : bits(set) {}
  THALWEG_INLINE explicit PackMask(bool all) : bits(simd::everywhere(all)) {}
  THALWEG_INLINE PackMask operator!() const { return PackMask(simd::MaskBits(~bits)); }
  THALWEG_INLINE PackMask operator&&(PackMask other) const {
    return PackMask(simd::MaskBits(bits & other.bits));
  }
  THALWEG_INLINE PackMask operator||(PackMask other) const {
    return PackMask(simd::MaskBits(bits | other.bits));
  }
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
  friend THALWEG_INLINE PackMask operator<(Pack a, Pack b) {
    return PackMask(simd::less(a.lanes, b.lanes));
  }
  friend THALWEG_INLINE PackMask operator>(Pack a, Pack b) { return b < a; }
  friend THALWEG_INLINE PackMask operator<=(Pack a, Pack b) {
    return PackMask(simd::less_or_equal(a.lanes, b.lanes));
  }
  friend THALWEG_INLINE PackMask operator>=(Pack a, Pack b) { return b <= a; }
  friend THALWEG_INLINE PackMask operator==(Pack a, Pack b) {
    return PackMask(simd::equal(a.lanes, b.lanes));
  }
  friend THALWEG_INLINE PackMask operator!=(Pack a, Pack b) {
    return PackMask(simd::unequal(a.lanes, b.lanes));
  }
};

using FloatPack = Pack<float, simd::Floats>;
using IntPack = Pack<std::int32_t, simd::Ints>;
using WordPack = Pack<std::uint32_t, simd::Words>;

template <class T, class Native>
THALWEG_INLINE Pack<T, Native> select(PackMask mask, Pack<T, Native> chosen,
                                      Pack<T, Native> otherwise) {
  return Pack<T, Native>(
      Native(simd::blend(mask.bits, simd::Floats(chosen.lanes), simd::Floats(otherwise.lanes))));
}

THALWEG_INLINE FloatPack to_real(IntPack value) {
  return FloatPack(__builtin_convertvector(value.lanes, simd::Floats));
}
THALWEG_INLINE IntPack truncate(FloatPack value) {
  return IntPack(__builtin_convertvector(value.lanes, simd::Ints));
}
THALWEG_INLINE IntPack as_int(WordPack word) { return IntPack(simd::Ints(word.lanes)); }
THALWEG_INLINE WordPack as_word(IntPack value) { return WordPack(simd::Words(value.lanes)); }
THALWEG_INLINE IntPack bits_of(FloatPack value) { return IntPack(simd::Ints(value.lanes)); }
THALWEG_INLINE FloatPack from_bits(IntPack bits) { return FloatPack(simd::Floats(bits.lanes)); }
THALWEG_INLINE FloatPack abs(FloatPack x) { return from_bits(bits_of(x) & 0x7fffffff); }

THALWEG_INLINE bool any(PackMask mask) { return simd::any(mask.bits); }
THALWEG_INLINE FloatPack sqrt(FloatPack x) { return FloatPack(simd::sqrt(x.lanes)); }
THALWEG_INLINE FloatPack floor(FloatPack x) { return FloatPack(simd::floor(x.lanes)); }
THALWEG_INLINE FloatPack min(FloatPack a, FloatPack b) {
  return FloatPack(simd::min(a.lanes, b.lanes));
}
THALWEG_INLINE FloatPack max(FloatPack a, FloatPack b) {
  return FloatPack(simd::max(a.lanes, b.lanes));
}
THALWEG_INLINE IntPack min(IntPack a, IntPack b) {
  return IntPack(a.lanes < b.lanes ? a.lanes : b.lanes);
}
THALWEG_INLINE IntPack max(IntPack a, IntPack b) {
  return IntPack(a.lanes > b.lanes ? a.lanes : b.lanes);
}
THALWEG_INLINE FloatPack multiply_add(FloatPack a, FloatPack b, FloatPack c) {
  return FloatPack(simd::multiply_add(a.lanes, b.lanes, c.lanes));
}

/// The numbers of the `count` lanes that are set, in order. The other lanes are left undefined.
THALWEG_INLINE IntPack lanes_in(PackMask mask, int& count) {
  return IntPack(simd::lanes_in(mask.bits, count));
}

THALWEG_INLINE FloatPack ceil(FloatPack x) { return -floor(-x); }

}  // namespace thalweg
