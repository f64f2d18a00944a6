#pragma once

// A group's particles in their lanes, and the pairs that they form with a neighbour.

#include "sph/model.hpp"
#include "sph/particles/search.hpp"
#include "sph/walls/thin_plate.hpp"

namespace thalweg::sph {

using Vector = Vec3<Real>;
using VectorColumns = Vec3<float*>;

THALWEG_INLINE Vector zero_vector() { return thrice(Real(0)); }

/// One particle's vector in every lane.
THALWEG_INLINE Vector vector_of(const VectorColumns& columns, std::int32_t slot) {
  return {columns.x[slot], columns.y[slot], columns.z[slot]};
}

class OwnParticles {
 public:
  /// Lanes beyond the group's count stand where its first particle does.
  THALWEG_INLINE OwnParticles(const Group& own, const Vec3<const std::int32_t*>& positions)
      : group(own), active(first_lanes(own.count)) {
    const auto along = [&](const std::int32_t* column) THALWEG_STAGE {
      return select(active, load<Int>(column + own.first), Int(column[own.first]));
    };
    position = {along(positions.x), along(positions.y), along(positions.z)};
  }

  THALWEG_INLINE Real read(const float* column) const { return load<Real>(column + group.first); }
  THALWEG_INLINE Vector read(const VectorColumns& columns) const {
    return {read(columns.x), read(columns.y), read(columns.z)};
  }

  template <class T, class Number>
  THALWEG_INLINE void write(T* column, const Number& values) const {
    store(column + group.first, values, group.count);
  }
  template <class T, class Number>
  THALWEG_INLINE void write(const Vec3<T*>& columns, const Vec3<Number>& values) const {
    write(columns.x, values.x);
    write(columns.y, values.y);
    write(columns.z, values.z);
  }

  /// In ticks.
  THALWEG_INLINE Vector offset_from(const Ticks& point) const {
    return {to_real(position.x - point.x), to_real(position.y - point.y),
            to_real(position.z - point.z)};
  }
  THALWEG_INLINE Vector offset_from(const SortedPoints& cloud, std::int32_t slot) const {
    return offset_from({cloud.position.x[slot], cloud.position.y[slot], cloud.position.z[slot]});
  }

  /// The same, but beyond reach where a thin plate stands between the two.
  THALWEG_INLINE Vector offset_in_sight(const Model& model, const SortedPoints& cloud,
                                        std::int32_t slot) const {
    Vector offset = offset_from(cloud, slot);
    if (cloud.plate_sides != nullptr && cloud.plate_sides[slot] != 0) {
      const Int hidden =
          load<Int>(cloud.plate_sides + group.first) & far_sides(cloud.plate_sides[slot]);
      offset.x = select(hidden > Int(0), Real(2 * model.support), offset.x);
    }
    return offset;
  }

  Group group;
  Mask active;
  Vec3<Int> position;
};

template <class Kernel>
struct Pair {
  THALWEG_INLINE Pair(std::int32_t neighbour, const Vector& from_neighbour, float per_support)
      : other(neighbour),
        offset(from_neighbour),
        square(dot(offset, offset)),
        reach(sqrt(square) * per_support),
        slope(Kernel::slope(reach)) {}

  THALWEG_INLINE Real value() const { return Kernel::value(reach); }

  std::int32_t other;
  Vector offset;  ///< in ticks
  Real square;
  Real reach;  ///< the distance over the support radius
  Real slope;
};

/// What is kept of a Pair.
struct ListedPair {
  std::int32_t other;
  Vector offset;
  Real slope;
};

/// Calls `visit(kernel, found, count)` for each batch of the `neighbours`. Returns how many they
/// were.
template <class Neighbours, class Visit>
THALWEG_INLINE int for_each_batch(const Model& model, Neighbours&& neighbours, const Visit& visit) {
  int total = 0;
  for (int count = neighbours.next(); count > 0; total += count, count = neighbours.next()) {
    with_kernel(model.kernel,
                [&](auto kernel) THALWEG_STAGE { visit(kernel, neighbours.found(), count); });
  }
  return total;
}

/// Calls `visit(pair)` for each of them, at `offset_of(neighbour)`.
template <class Neighbours, class OffsetOf, class Visit>
THALWEG_INLINE int for_each_pair_at(const Model& model, Neighbours&& neighbours,
                                    const OffsetOf& offset_of, const Visit& visit) {
  const float per_support = 1 / model.support;
  return for_each_batch(
      model, neighbours, [&](auto kernel, const auto& found, int count) THALWEG_STAGE {
        for (int index = 0; index < count; ++index)
          visit(Pair<decltype(kernel)>(found[index], offset_of(found[index]), per_support));
      });
}

template <class Neighbours, class Visit>
THALWEG_INLINE int for_each_pair(const Model& model, const OwnParticles& own,
                                 const SortedPoints& cloud, Neighbours&& neighbours,
                                 const Visit& visit) {
  return for_each_pair_at(
      model, neighbours,
      [&](std::int32_t other) THALWEG_STAGE { return own.offset_in_sight(model, cloud, other); },
      visit);
}

/// With a search of its own.
template <class Visit>
THALWEG_INLINE int for_each_pair(const Model& model, const OwnParticles& own,
                                 const SortedPoints& cloud, const Visit& visit) {
  return for_each_pair(model, own, cloud, Search(cloud, own.group.box, model.support), visit);
}

}  // namespace thalweg::sph
