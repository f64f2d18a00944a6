#include "parallel/columns.hpp"

#include <stdexcept>

#include "core/device.hpp"
#include "core/lanes.hpp"

namespace thalweg {
namespace {

/// Kernels read whole SIMD packs, also at the end of a column.
constexpr std::int64_t padding = 16;

void pick(const ColumnList to, const ColumnList from, const std::int32_t* order,
          std::int64_t size) {
  constexpr std::int64_t run = lanes > 1 ? 1024 : 1;
  for_each(
      "reorder columns", (size + run - 1) / run, KOKKOS_LAMBDA(std::int64_t part) {
        const std::int64_t end = min(size, (part + 1) * run);
        for (int column = 0; column < to.count; ++column) {
          for (std::int64_t slot = part * run; slot < end; ++slot)
            to.words[column][slot] = from.words[column][order[slot]];
        }
      });
}

}  // namespace

Columns::Columns() {
  for (const char* name : {"x", "y", "z", "id_low", "id_high"}) add(name);
}

int Columns::add(const std::string& name) {
  const auto column = static_cast<int>(columns_.size());
  columns_.emplace_back("particle column").reserve(size_ + padding);
  names_.push_back(name);
  if (name.empty()) return column;
  carried_.push_back(column);
  ghosted_.push_back(column);
  return column;
}

int Columns::add_vector(const std::string& name) {
  for (const char* axis : {"_x", "_y", "_z"}) add(name.empty() ? name : name + axis);
  return static_cast<int>(columns_.size()) - 3;
}

void Columns::resize(std::int64_t size) {
  if (size > std::numeric_limits<std::int32_t>::max() - padding)
    throw std::length_error("a rank holds more than 2 billion particles. Use more ranks.");
  for (std::size_t column = 0; column < columns_.size(); ++column)
    columns_[column].reserve(size + padding, names_[column].empty() ? 0 : size_);
  size_ = size;
}

void Columns::reorder(const std::int32_t* order, std::int64_t size) {
  // A CPU saves memory by one spare column, and a GPU saves launches by many.
  const std::size_t at_once = device::is_apart() ? carried_.size() : 1;
  spares_.resize(at_once, Buffer<std::uint32_t>("particle column"));
  for (std::size_t first = 0; first < carried_.size(); first += at_once) {
    const ColumnList from = list(std::span(carried_).subspan(first, at_once));
    ColumnList to = from;
    for (std::size_t at = 0; at < at_once; ++at) to.words[at] = spares_[at].reserve(size + padding);
    pick(to, from, order, size);
    for (std::size_t at = 0; at < at_once; ++at)
      std::swap(spares_[at], columns_[carried_[first + at]]);
  }
  size_ = size;
}

PositionColumns Columns::position_columns() const {
  return {{get<std::int32_t>(0), get<std::int32_t>(1), get<std::int32_t>(2)},
          get<std::uint32_t>(id_low_column),
          get<std::int32_t>(id_high_column)};
}

ColumnList Columns::list(std::span<const int> columns) const {
  if (columns.size() > ColumnList::most) throw std::logic_error("too many particle columns");
  ColumnList list{};
  for (const int column : columns) list.words[list.count++] = columns_[column].data();
  return list;
}

}  // namespace thalweg
