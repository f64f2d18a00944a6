#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "core/buffer.hpp"
#include "core/space.hpp"

namespace thalweg {

/// Where particles are and who they are, as kernels see it.
struct PositionColumns {
  /// The high half of the id of a particle that has gone elsewhere. That of a ghost, the copy of
  /// another rank's particle or a periodic image, has its bits inverted.
  static constexpr std::int32_t gone = std::numeric_limits<std::int32_t>::min();

  Vec3<std::int32_t*> position;
  std::uint32_t* id_low;
  std::int32_t* id_high;

  THALWEG_INLINE Ticks at(std::int64_t slot) const {
    return {position.x[slot], position.y[slot], position.z[slot]};
  }
  THALWEG_INLINE bool is_own(std::int64_t slot) const { return id_high[slot] >= 0; }
  THALWEG_INLINE std::int64_t id(std::int64_t slot) const {
    return std::int64_t{id_high[slot]} << 32 | id_low[slot];
  }
};

/// Some columns, for a kernel that treats them all alike.
struct ColumnList {
  static constexpr int most = 48;

  std::uint32_t* words[most];
  int count = 0;
};

/// Particles in space as a structure of arrays on the device, of four bytes a value. The first five
/// columns are their PositionColumns. Pointers hold until the next reorder() or resize().
class Columns {
 public:
  static constexpr int id_low_column = 3;
  static constexpr int id_high_column = 4;

  Columns();

  /// A column with a name stays with its particles, wherever they go. The others are scratch.
  int add(const std::string& name = "");
  /// Three of them. Returns the first.
  int add_vector(const std::string& name);
  const std::vector<int>& carried() const { return carried_; }
  /// Those of them that ghosts are sent with. They get zeros in the others.
  const std::vector<int>& ghosted() const { return ghosted_; }
  void keep_from_ghosts(int column) { std::erase(ghosted_, column); }
  const std::string& name(int column) const { return names_[column]; }

  std::int64_t size() const { return size_; }
  /// Keeps the values of the carried columns.
  void resize(std::int64_t size);
  /// Keeps the `size` particles that `order` lists, in that order.
  void reorder(const std::int32_t* order, std::int64_t size);

  /// Exchanges the values of two columns.
  void swap(int a, int b) { std::swap(columns_[a], columns_[b]); }

  template <class T>
  T* get(int column) const {
    return reinterpret_cast<T*>(columns_[column].data());
  }
  /// Sets a column from `first` on to `value_of` each of some items on the host.
  template <class Items, class ValueOf>
  void write(int column, std::int64_t first, const Items& items, const ValueOf& value_of) {
    std::vector<std::remove_cvref_t<decltype(value_of(items[0]))>> values(items.size());
    static_assert(sizeof(values[0]) == sizeof(std::uint32_t));
    std::transform(items.begin(), items.end(), values.begin(), value_of);
    device::write(get<std::uint32_t>(column) + first, values.data(),
                  sizeof(values[0]) * values.size());
  }

  PositionColumns position_columns() const;
  ColumnList list(std::span<const int> columns) const;

 private:
  std::vector<Buffer<std::uint32_t>> columns_;
  std::vector<std::string> names_;
  std::vector<int> carried_, ghosted_;
  std::vector<Buffer<std::uint32_t>> spares_;
  std::int64_t size_ = 0;
};

}  // namespace thalweg
