#pragma once

// Every rank calls these; rank 0 does the talking.

#include <filesystem>
#include <string>
#include <vector>

#include "parallel/communicator.hpp"

namespace thalweg {

struct RunOptions {
  std::filesystem::path case_file;
  std::filesystem::path folder = "out";
  std::vector<std::string> overrides;
  bool postprocess = true;
  bool overwrite = false;
  bool restart = false;
};

void run_command(const Communicator& world, const RunOptions& options);
void check_command(const Communicator& world, const RunOptions& options);
void post_command(const Communicator& world, const std::filesystem::path& folder);
void info_command(const Communicator& world, const std::filesystem::path& path);
void init_command(const Communicator& world, const std::filesystem::path& flow_file);

}  // namespace thalweg
