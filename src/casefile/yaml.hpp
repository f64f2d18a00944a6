#pragma once

#include <filesystem>
#include <string>

#include "casefile/node.hpp"

namespace thalweg {

Node read_yaml(const std::filesystem::path& file);

/// Applies `--set KEY=VALUE`. VALUE is YAML, and an empty one removes the key.
void apply_override(Node& root, const std::string& assignment);

std::string to_yaml(const Node& root);

}  // namespace thalweg
