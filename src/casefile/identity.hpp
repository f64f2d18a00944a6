#pragma once

#include <map>
#include <string>

#include "casefile/node.hpp"

namespace thalweg {

/// What must stay the same for a run to be continued, as values by their keys. Defaults are left
/// out, so a checkpoint outlives the release of a new key. A key that starts with ~ stands for the
/// content of a file, and its value is a fingerprint.
using Identity = std::map<std::string, std::string>;

/// All of a resolved case but its end time, its checkpoints, and the names of its files.
Identity identity_of(const Node& resolved);

std::string to_text(const Identity& identity);
Identity identity_from_text(const std::string& text);

}  // namespace thalweg
