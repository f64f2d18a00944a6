#pragma once

// Wording for messages.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace thalweg {

std::string lower_case(std::string_view text);

/// The candidate that the fewest edits turn `word` into, ignoring case.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// 'a', 'b', 'c'
std::string quoted_list(const std::vector<std::string>& words);

/// 1,000,000
std::string format_count(std::int64_t count);

/// 1.2 GB
std::string format_bytes(double bytes);

/// 4.2 s, 3 min 10 s, 2 h 5 min
std::string format_duration(double seconds);

}  // namespace thalweg
