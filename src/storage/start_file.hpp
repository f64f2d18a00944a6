#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "core/vec.hpp"
#include "parallel/communicator.hpp"

namespace thalweg {

/// One frame of an earlier particles.h5, ours or fluvial-particle's, as the start of a release.
struct StartFile {
  /// Without `wanted_frame`, the last that is whole.
  StartFile(std::filesystem::path file, std::optional<std::int64_t> wanted_frame);

  std::vector<Vec3<double>> positions(Range wanted) const;

  std::filesystem::path path;
  std::int64_t frame = 0;
  std::int64_t columns = 0;
  double time = 0;
};

}  // namespace thalweg
