#include "sph/particles/step_totals.hpp"

#include <cstring>
#include <stdexcept>

#include "sph/particles/reduction.hpp"

namespace thalweg::sph {
namespace {

constexpr std::size_t words_in_totals = sizeof(GroupTotals) / sizeof(std::int64_t);

}  // namespace

std::int64_t* StepResults::set_aside(std::size_t count) {
  const std::size_t first = on_host_.size();
  if (first + count > words_.room()) throw std::logic_error("too many results of a step");
  on_host_.resize(first + count, 0);
  return words_.data() + first;
}

std::span<const std::int64_t> StepResults::read(const std::int64_t* first, std::size_t count) {
  if (std::exchange(launches_, device::launches) != device::launches)
    device::read(on_host_.data(), words_.data(), on_host_.size() * sizeof(std::int64_t));
  return std::span(on_host_).subspan(first - words_.data(), count);
}

void StepResults::clear(std::int64_t* first, std::size_t count) {
  device::clear(first, count * sizeof(std::int64_t));
  std::fill_n(on_host_.begin() + (first - words_.data()), count, 0);
}

GroupReduction::GroupReduction(const Communicator& communicator, StepResults& results)
    : communicator_(communicator),
      results_(results),
      words_(results.set_aside(2 * words_in_totals)) {}

GroupTotals* GroupReduction::start() {
  parts_ = 1;
  return reinterpret_cast<GroupTotals*>(words_);
}

GroupTotals* GroupReduction::second_part() {
  parts_ = 2;
  return reinterpret_cast<GroupTotals*>(words_ + words_in_totals);
}

GroupTotals GroupReduction::of_this_rank() const {
  GroupTotals all;
  for (int index = 0; index < parts_; ++index) {
    GroupTotals part;
    const auto words = results_.read(words_ + index * words_in_totals, words_in_totals);
    std::memcpy(static_cast<void*>(&part), words.data(), sizeof part);
    all += part;
  }
  return all;
}

std::array<double, 3> GroupReduction::sums() const {
  GroupTotals totals = of_this_rank();
  communicator_.sum(totals.sums);
  const auto value = [&](int at) { return static_cast<double>(totals.sums[at]) / Reduction::unit; };
  return {value(0), value(1), value(2)};
}

std::array<double, 2> GroupReduction::maxima() const {
  const GroupTotals totals = of_this_rank();
  std::array<std::int64_t, 2> least{-totals.maxima[0], -totals.maxima[1]};
  communicator_.min(least);
  const auto value = [&](int at) { return from_bits(static_cast<std::int32_t>(-least.at(at))); };
  return {value(0), value(1)};
}

}  // namespace thalweg::sph
