#pragma once

// The operations of a SIMD pack, for single numbers. A formula written with them serves both.

#include <cmath>
#include <cstdint>
#include <type_traits>

#include "core/portable.hpp"

namespace thalweg {

template <class T>
concept Scalar = std::is_arithmetic_v<T>;

/// A bool for tables on the device, which a GPU reads in whole words.
class Flag {
 public:
  Flag() = default;
  THALWEG_INLINE Flag(bool is_set) : word_(is_set ? 1 : 0) {}
  THALWEG_INLINE operator bool() const { return word_ != 0; }

 private:
  std::int32_t word_;
};

template <Scalar T>
THALWEG_INLINE T select(bool condition, T chosen, T otherwise) {
  return condition ? chosen : otherwise;
}

template <Scalar T>
THALWEG_INLINE T min(T a, T b) {
  return a < b ? a : b;
}

template <Scalar T>
THALWEG_INLINE T max(T a, T b) {
  return a > b ? a : b;
}

using std::abs;
using std::ceil;
using std::floor;
using std::sqrt;

THALWEG_INLINE bool any(bool condition) { return condition; }

THALWEG_INLINE std::int32_t lanes_in(bool condition, int& count) {
  count = condition ? 1 : 0;
  return 0;
}

/// a b + c, rounded once where the hardware can.
THALWEG_INLINE float multiply_add(float a, float b, float c) {
#if defined(__FMA__) || defined(__aarch64__) || defined(__CUDA_ARCH__) || \
    defined(__HIP_DEVICE_COMPILE__)
  return fmaf(a, b, c);
#else
  return a * b + c;
#endif
}

THALWEG_INLINE double multiply_add(double a, double b, double c) { return a * b + c; }

THALWEG_INLINE float to_real(std::int32_t value) { return static_cast<float>(value); }
THALWEG_INLINE std::int32_t truncate(float value) { return static_cast<std::int32_t>(value); }
THALWEG_INLINE std::int32_t as_int(std::uint32_t word) { return static_cast<std::int32_t>(word); }
THALWEG_INLINE std::uint32_t as_word(std::int32_t value) {
  return static_cast<std::uint32_t>(value);
}

/// Unlike memcpy(), every GPU's compiler takes this, and does not go through memory by bytes.
template <class To, class From>
THALWEG_INLINE To same_bits(From value) {
  return __builtin_bit_cast(To, value);
}

THALWEG_INLINE std::int32_t bits_of(float value) { return same_bits<std::int32_t>(value); }
THALWEG_INLINE float from_bits(std::int32_t bits) { return same_bits<float>(bits); }
/// Those of numbers that are not negative are in the same order as they.
THALWEG_INLINE std::int64_t long_bits_of(double value) { return same_bits<std::int64_t>(value); }

}  // namespace thalweg
