#pragma once

#include <filesystem>
#include <vector>

#include "postprocess/selection.hpp"

namespace thalweg {

inline constexpr const char* vtp_series_name = "particles.pvd";

/// As fluvial-particle names it.
std::string vtk_name(const Variable& property);

/// Writes the particles that are present in each frame as vtp/particles_NNNN.vtp, and lists them in
/// particles.pvd. Those of fluid.h5 are named after that.
void write_vtp_series(const Selection& selection, const std::filesystem::path& folder);

std::vector<std::filesystem::path> vtp_frames_in(const std::filesystem::path& folder);

}  // namespace thalweg
