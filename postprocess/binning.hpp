#pragma once

#include "postprocess/selection.hpp"
#include "storage/hdf5.hpp"
#include "storage/result.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

inline constexpr const char* cell_file_name = "cells.h5";

inline constexpr const char* share_name = "FractionalParticleCount";

/// `indices` is the dataset that gives each particle's cell.
std::vector<double> count_in_cells(const Selection& selection, const std::string& indices,
                                   std::int64_t frame, std::int64_t cells);

/// Where cells.h5 has a map of particles.h5.
std::string path_in_cells(const Variable& map, std::int64_t frame);

/// Fills cells.h5 with the grid, the maps and, for each frame, the share of all particles in each
/// cell.
void bin_particles(const Result& result, const ResultGrid& grid, h5::File& cells);

}  // namespace thalweg
