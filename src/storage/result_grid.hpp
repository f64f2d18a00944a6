#pragma once

#include <cstdint>
#include <vector>

#include "storage/hdf5.hpp"

namespace thalweg {

/// The curvilinear mesh that particles are binned on. particles.h5 carries it, so that a result
/// needs nothing else to be post-processed.
struct ResultGrid {
  std::int64_t along = 0;   ///< nodes in the streamwise direction, which runs fastest
  std::int64_t across = 0;  ///< nodes across the stream
  std::int64_t levels = 1;  ///< nodes in the vertical; 1 in a 2D run, where z is the bed
  std::vector<double> x, y, z;

  std::int64_t cells_in_layer() const { return (along - 1) * (across - 1); }

  /// In a shared file every rank calls this, and only the `writer` needs the coordinates.
  void write(h5::File& file, bool writer) const;
  static ResultGrid read(const h5::File& file);
};

}  // namespace thalweg
