#pragma once

// What VTK's readers need done to a file before they get it.

#include <filesystem>
#include <string>

namespace thalweg {

inline constexpr double vtk_missing = 1e30;

/// VTK writes NaN into text files, but cannot read it back. This gives the text with `vtk_missing`
/// in place of each, or nothing if there is none.
std::string text_without_nan(const std::filesystem::path& file);

// VTK allocates whatever a file claims to hold.
void require_plausible_legacy_sizes(const std::filesystem::path& file);
void require_plausible_xml_sizes(const std::filesystem::path& file);

}  // namespace thalweg
