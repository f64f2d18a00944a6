#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace thalweg {

struct NumpyArray {
  std::vector<std::int64_t> shape;
  std::vector<double> values;  ///< with the last index running fastest
};

/// From the bytes of a .npy member of `file`. Nothing for an array that is not of plain numbers.
std::optional<NumpyArray> parse_npy(const std::string& bytes, const std::string& name,
                                    const std::filesystem::path& file);

}  // namespace thalweg
