#pragma once

#include <filesystem>
#include <vector>

#include "storage/result.hpp"

namespace thalweg {

inline constexpr const char* vtp_series_name = "particles.pvd";

/// Writes the particles that are present in each frame as vtp/particles_NNNN.vtp, with the array
/// names of fluvial-particle, and lists them in particles.pvd. It holds one frame in memory.
void write_vtp_series(const Result& result, const std::filesystem::path& folder);

std::vector<std::filesystem::path> vtp_frames_in(const std::filesystem::path& folder);

}  // namespace thalweg
