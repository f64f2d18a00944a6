#pragma once

// A result in the formats of other programs. Each holds only a slab of particles in memory, and
// gives a file its name once it is whole. `file` is the one that a user opens, and is written last.

#include <filesystem>
#include <string>
#include <vector>

#include "postprocess/selection.hpp"

namespace thalweg {

/// What exports need of the case that made a result.
struct RunFacts {
  bool is_sph = false;
  std::vector<std::string> groups;  ///< their names, as Selection numbers them
  double density = 0;               ///< of the water
  std::string method;               ///< the scheme or the solver
  // Of SPH.
  int dimensions = 3;
  double spacing = 0;
  double viscosity = 0;
  Vec3<bool> periodic{};
};

using Exporter = void(const Selection& selection, const RunFacts& facts,
                      const std::filesystem::path& file);

Exporter export_cgns, export_cells, export_paths, export_surface, export_csv;

}  // namespace thalweg
