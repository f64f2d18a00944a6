#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace thalweg {

/// How a run uses the file system. None of it changes a result.
struct IoSettings {
  std::map<std::string, std::string> hints;  ///< for MPI-IO
  bool collective = true;
  std::optional<std::int64_t> ranks_per_reader;  ///< of the river's files; or else all of a node
  double scratch = 2e9;  ///< bytes, for the snapshots that ranks read their parts of
};

}  // namespace thalweg
