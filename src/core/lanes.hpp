#pragma once

// The number types of the kernels: SIMD packs on a CPU, scalars on a GPU; and their memory access.

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "core/scalar.hpp"

#ifndef THALWEG_SCALAR
#include "core/pack.hpp"
#endif

namespace thalweg {

#ifdef THALWEG_SCALAR
inline constexpr int lanes = 1;
using Real = float;
using Int = std::int32_t;
using Word = std::uint32_t;
using Mask = bool;

template <Scalar T>
THALWEG_INLINE T lane_of(T value, int /*lane*/) {
  return value;
}
template <Scalar T>
THALWEG_INLINE void set_lane(T& value, int /*lane*/, T to) {
  value = to;
}
#else
inline constexpr int lanes = pack_width;
using Real = FloatPack;
using Int = IntPack;
using Word = WordPack;
using Mask = PackMask;

template <class T, class Native>
THALWEG_INLINE T lane_of(const Pack<T, Native>& pack, int lane) {
  return pack.lanes[lane];
}
THALWEG_INLINE bool lane_of(const Mask& mask, int lane) { return mask.bits[lane] != 0; }
template <class T, class Native>
THALWEG_INLINE void set_lane(Pack<T, Native>& pack, int lane, T to) {
  pack.lanes[lane] = to;
}
#endif

#ifndef THALWEG_SCALAR
/// A pack is moved as this, since GCC makes memcpy() pass it through the stack in two halves.
using Unaligned = std::int32_t __attribute__((vector_size(4 * lanes), aligned(4), may_alias));
#endif

template <class Number, class T>
THALWEG_INLINE Number load(const T* first) {
  static_assert(sizeof(Number) == lanes * sizeof(T));
#ifdef THALWEG_SCALAR
  if constexpr (std::is_convertible_v<T, Number> &&
                std::is_integral_v<T> == std::is_integral_v<Number>) {
    return static_cast<Number>(*first);
  } else {
    Number number;
    memcpy(&number, first, sizeof number);
    return number;
  }
#else
  return Number(decltype(Number::lanes)(*reinterpret_cast<const Unaligned*>(first)));
#endif
}

template <class Number, class T>
THALWEG_INLINE void store(T* first, const Number& number) {
  static_assert(sizeof(Number) == lanes * sizeof(T));
#ifdef THALWEG_SCALAR
  if constexpr (std::is_same_v<T, Number>) {
    *first = number;
  } else {
    memcpy(first, &number, sizeof number);
  }
#else
  *reinterpret_cast<Unaligned*>(first) = NativeInts(number.lanes);
#endif
}

/// Stores the first `count` lanes alone.
template <class Number, class T>
THALWEG_INLINE void store(T* first, const Number& number, int count) {
  if (count == lanes) return store(first, number);
  for (int lane = 0; lane < count; ++lane) first[lane] = lane_of(number, lane);
}

/// Set in the first `count` lanes.
THALWEG_INLINE Mask first_lanes(std::int32_t count) {
  Int numbers = 0;
  for (int lane = 0; lane < lanes; ++lane) set_lane(numbers, lane, lane);
  return numbers < count;
}

THALWEG_INLINE Int gather(const std::int32_t* table, Int index) {
  std::int32_t places[lanes];
  store(places, index);
#ifdef THALWEG_AVX2
  asm("" : "+m"(places));  // see Rows
#endif
  Int values = 0;
  for (int lane = 0; lane < lanes; ++lane) set_lane(values, lane, table[places[lane]]);
  return values;
}

template <class T>
struct Four {
  T a, b, c, d;
};

/// The unit in which tables are stored and read: one 128-bit load.
struct alignas(16) Quad : Four<float> {};

/// One row of a table for each lane. Reading whole quads and transposing them in registers costs a
/// fraction of what gathering their numbers one by one does.
class Rows {
 public:
  /// Offsets count halves of a quad, a scale that addresses apply for free.
  static constexpr std::size_t most_quads = std::size_t{1} << 31;

  THALWEG_INLINE Rows(const Quad* table, Int row, std::uint32_t quads_in_row) : table_(table) {
    store(offsets_, as_word(row) * (2 * quads_in_row));
#ifdef THALWEG_AVX2
    // Reading the offsets back from memory is cheaper than extracting them from a register.
    asm("" : "+m"(offsets_));
#endif
  }

  THALWEG_INLINE Four<Real> operator[](std::int64_t quad) const {
#if defined(THALWEG_SCALAR)
    const Quad whole = at(0, quad);  // which a GPU loads at once, since a Quad is aligned
    return {whole.a, whole.b, whole.c, whole.d};
#elif defined(THALWEG_AVX2)
    const __m256 r0 = pair(0, quad);
    const __m256 r1 = pair(1, quad);
    const __m256 r2 = pair(2, quad);
    const __m256 r3 = pair(3, quad);
    const __m256 ab01 = _mm256_unpacklo_ps(r0, r1);
    const __m256 cd01 = _mm256_unpackhi_ps(r0, r1);
    const __m256 ab23 = _mm256_unpacklo_ps(r2, r3);
    const __m256 cd23 = _mm256_unpackhi_ps(r2, r3);
    return {Real(_mm256_shuffle_ps(ab01, ab23, 0x44)), Real(_mm256_shuffle_ps(ab01, ab23, 0xee)),
            Real(_mm256_shuffle_ps(cd01, cd23, 0x44)), Real(_mm256_shuffle_ps(cd01, cd23, 0xee))};
#else
    const Quad& p = at(0, quad);
    const Quad& q = at(1, quad);
    const Quad& r = at(2, quad);
    const Quad& s = at(3, quad);
    return {Real(NativeFloats{p.a, q.a, r.a, s.a}), Real(NativeFloats{p.b, q.b, r.b, s.b}),
            Real(NativeFloats{p.c, q.c, r.c, s.c}), Real(NativeFloats{p.d, q.d, r.d, s.d})};
#endif
  }

 private:
  THALWEG_INLINE const Quad& at(int lane, std::int64_t quad) const {
    const char* row =
        reinterpret_cast<const char*>(table_) + std::size_t{offsets_[lane]} * (sizeof(Quad) / 2);
    return reinterpret_cast<const Quad*>(row)[quad];
  }

#ifdef THALWEG_AVX2
  THALWEG_INLINE __m256 pair(int lane, std::int64_t quad) const {
    return _mm256_loadu2_m128(&at(lane + 4, quad).a, &at(lane, quad).a);
  }
#endif

  alignas(sizeof(Word)) std::uint32_t offsets_[lanes];
  const Quad* table_;
};

}  // namespace thalweg
