#pragma once

namespace thalweg {

/// Stamped in every file that Thalweg writes. Raise it only together with a migration.
inline constexpr int format_version = 1;

const char* program_version();

}  // namespace thalweg
