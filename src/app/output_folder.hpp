#pragma once

#include <filesystem>

namespace thalweg {

/// Throws an InputError if the folder holds results.
void require_no_results(const std::filesystem::path& folder);

/// Makes the folder, and proves that it can be written to.
void require_writable(const std::filesystem::path& folder);

/// The free bytes on its disk, with those of the results that a run would replace.
double room_for_results(const std::filesystem::path& folder);

/// Removes what an earlier run wrote, and nothing else. With `derived_only`, its particles.h5 and
/// checkpoint stay.
void remove_results(const std::filesystem::path& folder, bool derived_only);

}  // namespace thalweg
