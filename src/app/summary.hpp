#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "parallel/communicator.hpp"
#include "storage/engine.hpp"

namespace thalweg {

inline constexpr const char* summary_file_name = "summary.json";

/// Wall-clock seconds. `stepping` includes sorting and migration.
struct Phases {
  double setup = 0;
  double stepping = 0;
  double output = 0;
  double postprocess = 0;

  double total() const { return setup + stepping + output + postprocess; }
};

struct RunState {
  std::string status = "running";
  double time = 0;
  std::int64_t frames = 0;
  Census census;
  Phases seconds;
};

/// Collective.
void write_summary(const Communicator& world, const std::filesystem::path& folder,
                   const RunState& state);

}  // namespace thalweg
