#pragma once

// Reading the ParticleZone_t nodes of a CGNS file. Only a build with libcgns has this.

#include <filesystem>
#include <string>
#include <vector>

#include "storage/particle_set.hpp"

namespace thalweg::cgns {

ParticleSet open_zone(const std::filesystem::path& file, const ParticleChoice& choice);

std::vector<std::string> describe_zones(const std::filesystem::path& file);

}  // namespace thalweg::cgns
