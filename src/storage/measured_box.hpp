#pragma once

#include <string>
#include <vector>

#include "core/space.hpp"
#include "storage/hdf5.hpp"
#include "storage/table.hpp"

namespace thalweg {

/// A box in which an SPH run measures the water, as particles.h5 carries it.
struct MeasuredBox {
  /// Of its cells' values in each frame, if it is subdivided.
  static std::string values_path(std::size_t index);

  static void write(const std::vector<MeasuredBox>& boxes, h5::File& file);
  static std::vector<MeasuredBox> read(const h5::File& file);

  std::string name;
  Point3 corner{};
  Vec3<Point3> edges{};  ///< from that corner; in two dimensions, the second has no length
  Vec3<std::int64_t> divisions{};
  bool lists_particles = false;
};

/// What is measured in a box, and in each of its cells.
std::vector<Table::Column> measured_quantities(int dimensions);

}  // namespace thalweg
