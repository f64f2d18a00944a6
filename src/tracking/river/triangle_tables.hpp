#pragma once

// The balanced flow as the well-mixed scheme's kernel reads it: a row of quads for each triangle.
// Velocities are reversed in a backward run.

#include <array>
#include <cstdint>

#include "core/lanes.hpp"
#include "flow/discharge/field.hpp"

namespace thalweg {

// A steady flow's discharges are divided by the depth already. An unsteady one's are not, since
// only so are they linear in time.

namespace triangle_row {
enum : int {
  flow,    ///< the discharge out of each face over twice the area; the depth
  beyond,  ///< as integers, what lies beyond each face; the volume
  mixing,  ///< the gradients of a and b, each times the square root of the tensor K
  bed,     ///< the shear velocity; the depth; what is withdrawn from each m2
  size
};
}

/// In 3D, one for each layer of each triangle.
namespace layer_row {
enum : int {
  flow,      ///< as triangle_row::flow would be if the whole depth moved like this layer
  vertical,  ///< the upward speed through its floor and its top; their depth fractions
  size
};
}

/// Metres. No table holds a lesser depth, so that the kernel can divide by any.
inline constexpr float shallowest = 1e-7F;

/// The last water of a cell that falls dry would leave it ever faster. So its speeds are never
/// those of less than this share of its greater depth.
inline constexpr float last_water = 1.0F / 32;

/// What lies beyond a face: four times a triangle plus the face that it is entered by, or one of
/// these.
namespace beyond {
enum : std::int32_t { wall = -1, outside = -2, structure = -3 };
}

/// For each edge of a cell. A triangle's number is that of its cell, times two, plus its half.
using FacesBeyond = std::array<std::int32_t, 4>;
FacesBeyond faces_beyond(const Mesh& mesh, const DischargeField& field, std::int32_t cell);

THALWEG_INLINE std::array<double, 4> in_double(const std::array<float, 4>& edges) {
  return {edges[0], edges[1], edges[2], edges[3]};
}

/// The highest speed in any triangle at the greater of its depths in the window, or half the
/// highest at any time if that is more.
double top_speed_of(const Mesh& mesh, const DischargeField& field);

}  // namespace thalweg
