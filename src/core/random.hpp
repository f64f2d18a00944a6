#pragma once

// Counter-based random numbers: a pure function of seed, particle and step, so that no result
// depends on which rank or thread computes it.

#include <cstdint>

#include "core/functions.hpp"
#include "core/lanes.hpp"
#include "core/vec.hpp"

namespace thalweg {

template <class W>
struct TwoWords {
  W a, b;
};

using RandomKey = TwoWords<std::uint32_t>;

template <int... Rotations, class W>
THALWEG_INLINE void threefry_rounds(TwoWords<W>& x) {
  ((x.a += x.b, x.b = ((x.b << Rotations) | (x.b >> (32 - Rotations))) ^ x.a), ...);
}

/// Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011).
template <class W>
THALWEG_INLINE TwoWords<W> threefry(TwoWords<W> counter, TwoWords<W> key) {
  const W parity = key.a ^ key.b ^ 0x1bd11bdaU;
  TwoWords<W> x{counter.a + key.a, counter.b + key.b};
  threefry_rounds<13, 15, 26, 6>(x);
  x = {x.a + key.b, x.b + (parity + 1U)};
  threefry_rounds<17, 29, 16, 24>(x);
  x = {x.a + parity, x.b + (key.a + 2U)};
  threefry_rounds<13, 15, 26, 6>(x);
  x = {x.a + key.a, x.b + (key.b + 3U)};
  threefry_rounds<17>(x);
  return x;
}

THALWEG_INLINE RandomKey halves(std::uint64_t bits) {
  return {static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32)};
}

/// Each use of random numbers has a key of its own.
enum class Stream : std::uint32_t { walk, placement, traits, passage, noise, ensemble, behaviour };

THALWEG_INLINE RandomKey random_key(std::uint64_t seed, Stream stream) {
  return threefry<std::uint32_t>(halves(seed), {static_cast<std::uint32_t>(stream), 0});
}

/// 64 random bits for a particle, a step and a part of that step. The counter holds only two of
/// their four words, and the others shift the key, which is scrambled from the seed.
template <class W>
THALWEG_INLINE TwoWords<W> random_bits(const RandomKey& key, TwoWords<W> id, W step, W part) {
  return threefry<W>({id.a, step}, {id.b + key.a, part + key.b});
}

/// Strictly between 0 and 1, from the word's 21 highest bits.
THALWEG_INLINE Real uniform(Word word) {
  return multiply_add(to_real(as_int(word >> 11)), Real(0x1p-21F), Real(0x1p-22F));
}

/// Two independent standard normal deviates (Box and Muller 1958). The radius takes 21 bits of the
/// word, so that the tails reach 5.5 standard deviations, and the angle the other 11.
THALWEG_INLINE Vec2<Real> normal_pair(Word word) {
  const Real turns = multiply_add(to_real(as_int(word << 21)), Real(0x1p-32F), Real(0x1p-12F));
  return sqrt(logarithm(uniform(word)) * -2.0F) * unit_vector(turns);
}

/// Four numbers strictly between 0 and 1 for one particle, outside the step loop.
THALWEG_INLINE Four<double> draw(const RandomKey& key, std::int64_t id, std::uint32_t attempt) {
  const RandomKey x = random_bits(key, halves(id), attempt, 0U);
  const RandomKey y = random_bits(key, halves(id), attempt, 1U);
  return {(x.a + 0.5) * 0x1p-32, (x.b + 0.5) * 0x1p-32, (y.a + 0.5) * 0x1p-32,
          (y.b + 0.5) * 0x1p-32};
}

}  // namespace thalweg
