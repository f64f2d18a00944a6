#pragma once

// Particles to start from: a particles.h5, ours or fluvial-particle's, a CGNS particle zone, or a
// frame of an SFBC file. The format is known by the content.

#include <filesystem>
#include <string>
#include <vector>

#include "storage/particle_set.hpp"

namespace thalweg {

bool is_cgns(const std::filesystem::path& file);
/// Of families II and III.
bool is_sfbc(const std::filesystem::path& file);

/// The file is open only during a read, so a run may replace it afterwards.
ParticleSet open_particles(const std::filesystem::path& file, const ParticleChoice& choice);

/// Lines for `thalweg info` on the particles of a CGNS or SFBC file; none if it has none.
std::vector<std::string> describe_foreign_particles(const std::filesystem::path& file);

}  // namespace thalweg
