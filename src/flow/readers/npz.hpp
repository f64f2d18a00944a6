#pragma once

#include <filesystem>

#include "flow/flow_data.hpp"

namespace thalweg {

bool is_npz(const std::filesystem::path& file);

/// NumPy arrays in a zip archive: x and y, in 3D z too, and fields of the same shape, which is
/// ([levels,] across, along).
FlowData read_npz(const std::filesystem::path& file);

}  // namespace thalweg
