// Holds each operation on packs against the same on single numbers. It needs no library, so that
// scripts/check_arm.sh can build it for other processors. It ends with a digest of the kernels'
// functions, which does not depend on the number of lanes.

#include <algorithm>
#include <cstdio>
#include <limits>
#include <random>
#include <vector>

#include "core/random.hpp"
#include "core/shorts.hpp"

namespace thalweg {
namespace {

int faults = 0;

template <class T>
void expect(const char* what, T found, T wanted) {
  const bool are_no_numbers = std::isnan(found) && std::isnan(wanted);
  if (found != wanted && !are_no_numbers && ++faults < 20)
    std::printf("%s gives %.9g, and not %.9g\n", what, static_cast<double>(found),
                static_cast<double>(wanted));
}

/// `operation` takes three packs, or three single numbers.
template <class Number, class T, class Operation>
void compare(const char* what, const T* values, const Operation& operation) {
  const auto found = operation(load<Number>(values), load<Number>(values + lanes),
                               load<Number>(values + 2 * lanes));
  for (int lane = 0; lane < lanes; ++lane)
    expect(what, lane_of(found, lane),
           operation(values[lane], values[lanes + lane], values[2 * lanes + lane]));
}

template <class Number, class T>
void check_conditions(const T* values) {
  compare<Number>("<", values, [](auto a, auto b, auto) { return a < b; });
  compare<Number>("<=", values, [](auto a, auto b, auto) { return a <= b; });
  compare<Number>(">", values, [](auto a, auto b, auto) { return a > b; });
  compare<Number>(">=", values, [](auto a, auto b, auto) { return a >= b; });
  compare<Number>("==", values, [](auto a, auto b, auto) { return a == b; });
  compare<Number>("!=", values, [](auto a, auto b, auto) { return a != b; });
  compare<Number>("logic", values,
                  [](auto a, auto b, auto c) { return (a < b && !(b < c)) || c < a; });
  compare<Number>("select", values, [](auto a, auto b, auto c) { return select(a < c, a, b); });
}

void check_arithmetic(const float* values) {
  compare<Real>("min", values, [](auto a, auto b, auto) { return min(a, b); });
  compare<Real>("max", values, [](auto a, auto b, auto) { return max(a, b); });
  compare<Real>("sqrt", values, [](auto a, auto, auto) { return sqrt(a); });
  compare<Real>("floor", values, [](auto a, auto, auto) { return floor(a); });
  compare<Real>("ceil", values, [](auto a, auto, auto) { return ceil(a); });
  compare<Real>("multiply_add", values,
                [](auto a, auto b, auto c) { return multiply_add(a, b, c); });
}

void check_memory(const std::int32_t* values, const std::vector<Quad>& table, int count) {
  const Int small = load<Int>(values) & 0xffff;
  std::vector<std::int32_t> stored(lanes + 1, -1);
  store(stored.data(), small, count);
  std::vector<std::uint16_t> shorts(lanes);
  store_shorts(shorts.data(), small);
  const Mask chosen = small < 0x4000 && first_lanes(count);
  std::vector<std::int32_t> listed(lanes);
  int listed_lanes = 0;
  store(listed.data(), lanes_in(chosen, listed_lanes) + 100);
  listed.resize(listed_lanes);
  std::vector<std::int32_t> wanted;
  const Four<Real> row = Rows(table.data(), small & 63, 3)[2];
  for (int lane = 0; lane < lanes; ++lane) {
    const std::int32_t own = values[lane] & 0xffff;
    expect("store", stored[lane], lane < count ? own : -1);
    expect("shorts", lane_of(load_shorts(shorts.data()), lane), own);
    if (own < 0x4000 && lane < count) wanted.push_back(100 + lane);
    const Quad& quad = table[3 * (own & 63) + 2];
    for (const auto& [found, value] :
         {std::pair{row.a, quad.a}, {row.b, quad.b}, {row.c, quad.c}, {row.d, quad.d}})
      expect("Rows", lane_of(found, lane), value);
  }
  expect("lanes_in", listed == wanted, true);
  expect("any", any(chosen), !wanted.empty());
}

std::uint64_t digest() {
  std::uint64_t sum = 0;
  for (std::uint32_t first = 0; first < 1U << 16; first += lanes) {
    Word ids = 0U;
    for (int lane = 0; lane < lanes; ++lane) set_lane(ids, lane, first + lane);
    const Vec2<Real> pair = normal_pair(random_bits<Word>({1, 2}, {ids, 0U}, 3U, 4U).a);
    const Int bits = bits_of(exponential(pair.x) * pair.y);
    for (int lane = 0; lane < lanes; ++lane) sum = 31 * sum + as_word(lane_of(bits, lane));
  }
  return sum;
}

int check_all() {
  using Limits = std::numeric_limits<float>;
  const std::vector<float> special{
      0.0F, -0.0F, 1.0F, -1.0F, 0x1p23F, -3e9F, Limits::infinity(), Limits::quiet_NaN()};
  std::mt19937 random(1);
  std::normal_distribution<float> normal(0, 50);
  std::vector<Quad> table(192);
  for (Quad& quad : table)
    quad = {{normal(random), normal(random), normal(random), normal(random)}};
  for (int round = 0; round < 5000; ++round) {
    std::vector<float> floats(3 * lanes);
    std::vector<std::uint32_t> words(3 * lanes);
    std::ranges::generate(floats, [&] {
      return random() % 3 == 0 ? special[random() % special.size()] : normal(random);
    });
    std::ranges::generate(words, [&] { return random() % 3 == 0 ? 7 : random(); });
    const std::vector<std::int32_t> wholes(words.begin(), words.end());
    check_conditions<Real>(floats.data());
    check_conditions<Word>(words.data());
    check_conditions<Int>(wholes.data());
    check_arithmetic(floats.data());
    check_memory(wholes.data(), table, round % (lanes + 1));
  }
  std::printf("%d lanes, %d faults, digest %016llx\n", lanes, faults,
              static_cast<unsigned long long>(digest()));
  return faults > 0 ? 1 : 0;
}

}  // namespace
}  // namespace thalweg

int main() { return thalweg::check_all(); }
