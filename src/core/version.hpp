#pragma once

namespace thalweg {

/// Stamped in every file that Thalweg writes. Raise it only together with a migration.
inline constexpr int format_version = 1;
/// Checkpoints have a count of their own. In 2, the well-mixed scheme holds cell coordinates.
inline constexpr int checkpoint_format_version = 2;

const char* program_version();

}  // namespace thalweg
