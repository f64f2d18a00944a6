#pragma once

// The number types of the kernels: SIMD packs on a CPU, scalars on a GPU; and their memory access.

#include <cstddef>
#include <cstdint>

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
inline constexpr int lanes = simd::width;
using Real = FloatPack;
using Int = IntPack;
using Word = WordPack;
using Mask = PackMask;

template <class T, class Native>
THALWEG_INLINE T lane_of(const Pack<T, Native>& pack, int lane) {
  return pack.lanes[lane];
}
THALWEG_INLINE bool lane_of(const Mask& mask, int lane) { return simd::holds_in(mask.bits, lane); }
template <class T, class Native>
THALWEG_INLINE void set_lane(Pack<T, Native>& pack, int lane, T to) {
  pack.lanes[lane] = to;
}
#endif

template <class Number, class T>
THALWEG_INLINE Number load(const T* first) {
  static_assert(sizeof(Number) == lanes * sizeof(T));
#ifdef THALWEG_SCALAR
  if constexpr (std::is_convertible_v<T, Number> &&
                std::is_integral_v<T> == std::is_integral_v<Number>) {
    return static_cast<Number>(*first);
  } else {
    return same_bits<Number>(*first);
  }
#else
  return Number(decltype(Number::lanes)(*reinterpret_cast<const simd::Unaligned*>(first)));
#endif
}

template <class Number, class T>
THALWEG_INLINE void store(T* first, const Number& number) {
  static_assert(sizeof(Number) == lanes * sizeof(T));
#ifdef THALWEG_SCALAR
  if constexpr (std::is_same_v<T, Number>) {
    *first = number;
  } else {
    *first = same_bits<T>(number);
  }
#else
  *reinterpret_cast<simd::Unaligned*>(first) = simd::Ints(number.lanes);
#endif
}

/// Stores the first `count` lanes alone.
template <class Number, class T>
THALWEG_INLINE void store(T* first, const Number& number, int count) {
#ifdef THALWEG_SCALAR
  if (count > 0) store(first, number);
#else
  static_assert(sizeof(Number) == lanes * sizeof(T));
  simd::store_first(first, number.lanes, count);
#endif
}

/// 0, 1, 2 and so on.
THALWEG_INLINE Int lane_numbers() {
  Int numbers = 0;
  for (int lane = 0; lane < lanes; ++lane) set_lane(numbers, lane, std::int32_t{lane});
  return numbers;
}

/// Set in the first `count` lanes.
THALWEG_INLINE Mask first_lanes(std::int32_t count) {
#ifdef THALWEG_SCALAR
  return count > 0;
#else
  return Mask(simd::first_lanes(count));
#endif
}

THALWEG_INLINE Int gather(const std::int32_t* table, Int index) {
  std::int32_t places[lanes];
  store(places, index);
#ifndef THALWEG_SCALAR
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
#ifndef THALWEG_SCALAR
    // Reading the offsets back from memory is cheaper than extracting them from a register.
    asm("" : "+m"(offsets_));
#endif
  }

  THALWEG_INLINE Four<Real> operator[](std::int64_t quad) const {
#if defined(THALWEG_SCALAR)
    const Quad whole = at(0, quad);  // which a GPU loads at once, since a Quad is aligned
    return {whole.a, whole.b, whole.c, whole.d};
#else
    const simd::Columns columns =
        simd::transposed([&](int lane) THALWEG_STAGE { return &at(lane, quad).a; });
    return {Real(columns.a), Real(columns.b), Real(columns.c), Real(columns.d)};
#endif
  }

 private:
  THALWEG_INLINE const Quad& at(int lane, std::int64_t quad) const {
    const char* row =
        reinterpret_cast<const char*>(table_) + std::size_t{offsets_[lane]} * (sizeof(Quad) / 2);
    return reinterpret_cast<const Quad*>(row)[quad];
  }

  alignas(sizeof(Word)) std::uint32_t offsets_[lanes];
  const Quad* table_;
};

}  // namespace thalweg
