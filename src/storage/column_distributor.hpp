#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/device.hpp"
#include "parallel/bin_sort.hpp"
#include "parallel/delivery.hpp"
#include "storage/particle_file.hpp"

namespace thalweg {

/// Ranks hold particles by place and the file holds them by column, so each sample goes to the rank
/// that writes its column. That happens in rounds of one slab a rank, which keeps the buffers
/// small.
class ColumnDistributor {
 public:
  ColumnDistributor(const Communicator& communicator, std::int64_t columns, BinSort& sort)
      : communicator_(communicator),
        sort_(sort),
        columns_(columns),
        width_(
            std::min(slab_of(columns), (columns + communicator.size() - 1) / communicator.size())),
        rounds_((columns - 1) / (width_ * communicator.size()) + 1) {}

  std::int64_t rounds() const { return rounds_; }

  /// Those that this rank writes.
  Range columns_in(std::int64_t round) const {
    const std::int64_t first = (round * communicator_.size() + communicator_.rank()) * width_;
    return {std::min(first, columns_), std::min(first + width_, columns_)};
  }

  /// `column_of(slot)` is negative for a particle that is not to be written.
  template <class ColumnOf>
  void sort(std::int64_t slots, const ColumnOf& column_of) {
    const std::int64_t width = width_;
    const std::int64_t unwritten = rounds_ * communicator_.size();
    sort_.sort(
        slots, unwritten + 1, KOKKOS_LAMBDA(std::int64_t slot) {
          const std::int64_t column = column_of(slot);
          return column < 0 ? unwritten : column / width;
        });
  }

  template <class Row>
  using MakeRows = std::function<RowValues(Range, std::span<const Row>)>;

  /// Collective. Writes `rows(columns, samples)` from the `sample(slot)` of each sorted particle.
  template <class Row, class MakeSample>
  void distribute(ParticleFile& file, std::int64_t row, const MakeSample& sample,
                  const MakeRows<Row>& rows) {
    for_each_round<Row>(sample, [&](std::int64_t round, std::span<const Row> samples) {
      write_round(file, row, round, samples, rows);
    });
  }

  /// Calls `use(round, samples)`, with this rank's on the host.
  template <class Row, class MakeSample>
  void for_each_round(const MakeSample& sample,
                      const std::function<void(std::int64_t, std::span<const Row>)>& use) {
    const int ranks = communicator_.size();
    const std::uint32_t* order = sort_.order();
    for (std::int64_t round = 0; round < rounds_; ++round) {
      const auto counts = std::span(sort_.counts()).subspan(round * ranks, ranks);
      const std::int64_t count = std::reduce(counts.begin(), counts.end());
      make_room(samples_, "samples", count * sizeof(Row));
      Row* samples = reinterpret_cast<Row*>(samples_.data());
      for_each(
          "sample particles", count,
          KOKKOS_LAMBDA(std::int64_t index) { samples[index] = sample(order[index]); });
      order += count;
      const std::span<const char> bytes =
          on_host<char>(samples_.data(), count * sizeof(Row), staging_);
      use(round, std::span(reinterpret_cast<const Row*>(bytes.data()), count));
    }
  }

  /// Collective. It needs nothing of the device.
  template <class Row>
  void write_round(ParticleFile& file, std::int64_t row, std::int64_t round,
                   std::span<const Row> samples, const MakeRows<Row>& rows) const {
    std::vector<Row> received;
    if (communicator_.size() > 1) {
      const std::int64_t first = round * communicator_.size() * width_;
      // A quotient of doubles is exact here, and quicker than one of whole numbers.
      received = deliver(communicator_, samples, [&](const Row& one) {
        return static_cast<int>(static_cast<double>(one.column - first) /
                                static_cast<double>(width_));
      });
      samples = received;
    }
    file.write(row, columns_in(round), rows(columns_in(round), samples));
  }

 private:
  Communicator communicator_;
  BinSort& sort_;
  std::int64_t columns_;
  std::int64_t width_;  ///< of the run of columns that a rank writes in a round
  std::int64_t rounds_;
  Array<char> samples_;
  std::vector<char> staging_;
};

}  // namespace thalweg
