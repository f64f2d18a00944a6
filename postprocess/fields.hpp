#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "storage/result.hpp"

namespace thalweg {

/// For each frame and measuring box: its cells as .vts and CSV, and its particles as CSV, as far as
/// the case asked for them. Returns the names of the .pvd files.
std::vector<std::string> write_fields(const Result& result, const std::filesystem::path& folder);

/// What that may have written there.
std::vector<std::filesystem::path> field_files_in(const std::filesystem::path& folder);

}  // namespace thalweg
