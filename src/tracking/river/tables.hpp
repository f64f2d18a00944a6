#pragma once

// The mesh and the values on its nodes as the kernels read them: a row of quads for each cell, in
// single precision and relative to the cell, so that nothing is lost far from the origin. The
// well-mixed scheme takes only the shapes from here, and its flow from triangle_tables.hpp.

#include <cstdint>
#include <span>
#include <vector>

#include "core/lanes.hpp"
#include "flow/fields/snapshot.hpp"
#include "flow/mesh/mesh.hpp"

namespace thalweg {

namespace shape_row {
enum : int {
  origin,      ///< the first corner, as the sum of two floats for each axis
  sides,       ///< CellMap::along and across
  twist,       ///< CellMap::twist; 1, or 0 in a triangle
  neighbours,  ///< as integers; see linked()
  size
};
}

/// Each holds a Bilinear.
namespace field_row {
enum : int { depth, velocity_x, velocity_y, friction, size };
}

/// One row for each level of each cell, each quad a Bilinear.
namespace level_row {
enum : int { height, velocity_x, velocity_y, velocity_z, size };
}

/// The depth is cut into this many equal bands, to find a particle's layer from its fraction.
inline constexpr int depth_bands = 1024;

THALWEG_INLINE Quad quad(double a, double b, double c, double d) {
  return {
      {static_cast<float>(a), static_cast<float>(b), static_cast<float>(c), static_cast<float>(d)}};
}

/// Between two of shape_row::origin.
THALWEG_INLINE Vec2<Real> between_origins(const Four<Real>& from, const Four<Real>& to) {
  return {(to.a - from.a) + (to.c - from.c), (to.b - from.b) + (to.d - from.d)};
}

/// Corners are given from `origin`, and neighbours as the mesh has them.
std::vector<Quad> make_shape_table(const Mesh& mesh, Point origin);
// `way` is -1 in a backward run, and reverses the velocities.
std::vector<Quad> make_field_table(const Mesh& mesh, const Snapshot& flow, double way);
std::vector<Quad> make_level_table(const Mesh& mesh, const Snapshot& flow, double way);

/// A cell's neighbours by their `place_of(cell)` in the tables. One that has none, or is dry
/// throughout, becomes a bank.
template <class PlaceOf>
THALWEG_INLINE Quad linked(const Quad& neighbours, const Quad* wet_spans, const PlaceOf& place_of) {
  const auto link = [&](float bits) THALWEG_STAGE {
    if (bits_of(bits) < 0) return bits;
    const std::int32_t place = place_of(bits_of(bits));
    return from_bits(place >= 0 && wet_spans[place].a <= wet_spans[place].b ? place : bank_edge);
  };
  return {{link(neighbours.a), link(neighbours.b), link(neighbours.c), link(neighbours.d)}};
}

/// For each band, from the mean depth fraction of each level; in most models that is the same in
/// every column.
std::vector<std::int32_t> guess_layers(const Mesh& mesh, const Snapshot& flow);

}  // namespace thalweg
