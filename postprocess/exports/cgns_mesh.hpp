#pragma once

#include "storage/cgns_tree.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

/// That of the zone which add_mesh_zone() writes: an unstructured mesh is given by its bed.
int cell_dimension_of(const ResultGrid& grid);

cgns::Node add_mesh_zone(const cgns::Node& base, const std::string& name, const ResultGrid& grid);

/// States the dimensions of a DataArray_t, by the words of particles.h5 for its unit.
void add_unit(const cgns::Node& array, const std::string& unit);

}  // namespace thalweg
