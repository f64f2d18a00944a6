#include "app/output_folder.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <vector>

#include "app/summary.hpp"
#include "core/error.hpp"
#include "core/system.hpp"
#include "postprocess/postprocess.hpp"
#include "storage/particle_file.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> results_in(const fs::path& folder) {
  std::vector<std::string> names = postprocessed_files();
  names.insert(names.begin(), {particle_file_name, summary_file_name});
  std::vector<fs::path> found;
  std::error_code ignored;
  for (const std::string& name : names) {
    for (const fs::path& file : {folder / name, draft_of(folder / name)}) {
      if (fs::exists(file, ignored)) found.push_back(file);
    }
  }
  return found;
}

}  // namespace

void require_no_results(const fs::path& folder) {
  if (const std::vector<fs::path> found = results_in(folder); !found.empty()) {
    throw InputError(
        "{}: this folder already holds results ({}). Choose another with -o, or replace them with "
        "--overwrite.",
        folder.string(), found.front().filename().string());
  }
}

void require_writable(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error) {
    std::string probe = folder / ".thalweg-XXXXXX";
    const int descriptor = mkstemp(probe.data());
    if (descriptor >= 0) {
      close(descriptor);
      unlink(probe.c_str());
      return;
    }
    error.assign(errno, std::generic_category());
  }
  throw InputError("{}: cannot write to this folder: {}. Choose another with -o.", folder.string(),
                   error.message());
}

double room_for_results(const fs::path& folder) {
  std::error_code error;
  const fs::space_info space = fs::space(existing_ancestor(folder), error);
  // Some file systems report no size at all.
  if (error || space.capacity == 0) return std::numeric_limits<double>::infinity();
  auto room = static_cast<double>(space.available);
  for (const fs::path& file : results_in(folder)) {
    const auto size = fs::file_size(file, error);
    if (!error) room += static_cast<double>(size);
  }
  return room;
}

void remove_results(const fs::path& folder) {
  for (const fs::path& file : results_in(folder)) fs::remove(file);
}

}  // namespace thalweg
