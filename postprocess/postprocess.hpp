#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace thalweg {

inline constexpr const char* paraview_script_name = "open_in_paraview.py";

/// Every file that postprocess() may have written there.
std::vector<std::filesystem::path> postprocessed_files(const std::filesystem::path& folder);

/// Their size for a result of so many particles and mesh nodes.
double postprocessed_bytes(double frames, double particles, double nodes);

struct Postprocessed {
  std::int64_t frames = 0;
  std::int64_t planned_frames = 0;
  std::vector<std::string> descriptors;
};

/// Makes cells.h5 and the descriptors from the whole frames of the folder's particles.h5, in memory
/// that does not grow with the number of particles.
Postprocessed postprocess(const std::filesystem::path& folder);

}  // namespace thalweg
