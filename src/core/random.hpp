#pragma once

// Counter-based random numbers: a pure function of seed, particle and step, so that no result
// depends on which rank or thread computes it.

#include <cstdint>

#include "core/functions.hpp"
#include "core/lanes.hpp"
#include "core/vec.hpp"

namespace thalweg {

using RandomKey = Four<std::uint32_t>;

/// Each use of random numbers has a key of its own.
enum class Stream : std::uint32_t { walk, placement };

THALWEG_INLINE RandomKey random_key(std::uint64_t seed, Stream stream) {
  return {static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32),
          static_cast<std::uint32_t>(stream), 0};
}

namespace threefry_parts {

template <int Bits, class W>
THALWEG_INLINE void mix(W& sum, W& rotated) {
  sum += rotated;
  rotated = ((rotated << Bits) | (rotated >> (32 - Bits))) ^ sum;
}

template <int First, int Second, class W>
THALWEG_INLINE void even_round(Four<W>& x) {
  mix<First>(x.a, x.b);
  mix<Second>(x.c, x.d);
}

template <int First, int Second, class W>
THALWEG_INLINE void odd_round(Four<W>& x) {
  mix<First>(x.a, x.d);
  mix<Second>(x.c, x.b);
}

template <class W>
THALWEG_INLINE void inject(Four<W>& x, const RandomKey& key) {
  x = {x.a + key.a, x.b + key.b, x.c + key.c, x.d + key.d};
}

}  // namespace threefry_parts

/// Threefry-4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011).
template <class W>
THALWEG_INLINE Four<W> threefry(Four<W> x, const RandomKey& key) {
  using threefry_parts::even_round;
  using threefry_parts::inject;
  using threefry_parts::odd_round;
  const std::uint32_t parity = 0x1bd11bdaU ^ key.a ^ key.b ^ key.c ^ key.d;
  inject(x, key);
  even_round<10, 26>(x);
  odd_round<11, 21>(x);
  even_round<13, 27>(x);
  odd_round<23, 5>(x);
  inject(x, {key.b, key.c, key.d, parity + 1});
  even_round<6, 20>(x);
  odd_round<17, 11>(x);
  even_round<25, 10>(x);
  odd_round<18, 20>(x);
  inject(x, {key.c, key.d, parity, key.a + 2});
  even_round<10, 26>(x);
  odd_round<11, 21>(x);
  even_round<13, 27>(x);
  odd_round<23, 5>(x);
  inject(x, {key.d, parity, key.a, key.b + 3});
  even_round<6, 20>(x);
  return x;
}

/// Strictly between 0 and 1, from the word's 23 highest bits.
template <class W>
THALWEG_INLINE auto uniform(W word) {
  return (to_real(as_int(word >> 9)) + 0.5F) * 0x1p-23F;
}

/// Two independent standard normal deviates (Box and Muller 1958). The angle takes the high bits of
/// its word, the radius 23 of its own: the tails reach 5.8 standard deviations.
THALWEG_INLINE Vec2<Real> normal_pair(Word radius, Word angle) {
  return sqrt(logarithm(uniform(radius)) * -2.0F) * unit_vector(to_real(as_int(angle)) * 0x1p-32F);
}

/// Four numbers strictly between 0 and 1 for one particle, outside the step loop.
THALWEG_INLINE Four<double> draw(const RandomKey& key, std::int64_t id, std::uint32_t attempt) {
  const auto bits = static_cast<std::uint64_t>(id);
  const Four<std::uint32_t> x = threefry<std::uint32_t>(
      {static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32), attempt, 0}, key);
  return {(x.a + 0.5) * 0x1p-32, (x.b + 0.5) * 0x1p-32, (x.c + 0.5) * 0x1p-32,
          (x.d + 0.5) * 0x1p-32};
}

}  // namespace thalweg
