#pragma once

#include <map>
#include <string>
#include <string_view>

namespace thalweg {

/// The files that are built into the program, by their paths in the source tree.
const std::map<std::string, std::string_view>& resources();

/// One of those, with each key of `fillings` replaced by its value. Values are not searched.
std::string filled_resource(const std::string& path,
                            const std::map<std::string, std::string>& fillings);

}  // namespace thalweg
