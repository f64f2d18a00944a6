#pragma once

// Lists of structures in a scratch file, which holds them as they are in memory, as 32-bit words.

#include <algorithm>
#include <optional>
#include <vector>

#include "storage/hdf5.hpp"

namespace thalweg {

template <class T>
h5::Block words_of(Range items) {
  static_assert(sizeof(T) % 4 == 0 && std::is_trivially_copyable_v<T>);
  constexpr std::int64_t words = sizeof(T) / 4;
  return {{items.begin * words}, {items.size() * words}};
}

template <class T>
void add_records(h5::File& file, const char* name, std::int64_t count) {
  if (count > 0) file.add(name, h5::Type::int32, words_of<T>({0, count}).count);
}

/// Writes `item(index)` for each index below `count`, from the place `first` on.
template <class Item>
void put_records(const h5::File& file, const char* name, std::int64_t first, std::int64_t count,
                 const Item& item) {
  using T = decltype(item(0));
  constexpr std::int64_t at_a_time = 1 << 16;
  if (count == 0) return;
  h5::Dataset dataset = file.dataset(name);
  std::vector<T> batch;
  for (std::int64_t done = 0; done < count; done += at_a_time) {
    batch.resize(std::min(at_a_time, count - done));
    for (std::int64_t index = 0; index < std::ssize(batch); ++index)
      batch[index] = item(done + index);
    dataset.write(words_of<T>({first + done, first + done + std::ssize(batch)}), h5::Type::int32,
                  batch.data());
  }
}

template <class T>
std::vector<T> get_records(const std::optional<h5::File>& file, const char* name,
                           std::int64_t first, std::int64_t count) {
  std::vector<T> items(count);
  if (file && count > 0)
    file->dataset(name).read(words_of<T>({first, first + count}), h5::Type::int32, items.data());
  return items;
}

}  // namespace thalweg
