#include "core/system.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

#include "core/error.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace thalweg {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number after `label` in a file of /proc, or its first number if there is no label.
std::optional<double> number_in(const fs::path& file, std::string_view label = "") {
  std::ifstream stream(file);
  for (std::string word; !label.empty() && stream >> word && word != label;) {
  }
  double number = 0;
  return stream >> number ? std::optional(number) : std::nullopt;
}

/// The tightest limit on the way up from this process's control group, as batch systems set it.
double control_group_limit() {
  double limit = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const fs::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const char* name = unified ? "memory.max" : "memory.limit_in_bytes";
    for (fs::path group = fs::path(line.substr(line.rfind(':') + 1)).relative_path();;
         group = group.parent_path()) {
      limit = std::min(limit, number_in(root / group / name).value_or(unlimited));
      if (group.empty()) break;
    }
  }
  return limit;
}

}  // namespace

double available_memory() {
  const double free = 1024 * number_in("/proc/meminfo", "MemAvailable:").value_or(unlimited);
  return std::min(free, control_group_limit());
}

double available_address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur) -
         1024 * number_in("/proc/self/status", "VmSize:").value_or(0);
}

std::int64_t peak_memory() {
  // getrusage also counts the program that started this one, so it is only the fallback.
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const auto kilobytes = number_in("/proc/self/status", "VmHWM:");
  return 1024 * (kilobytes ? static_cast<std::int64_t>(*kilobytes) : usage.ru_maxrss);
}

std::int64_t resident_memory() {
  return 1024 * static_cast<std::int64_t>(number_in("/proc/self/status", "VmRSS:").value_or(0));
}

void trim_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

std::optional<bool> switch_in_environment(const char* name) {
  const char* found = std::getenv(name);
  const std::string_view value = found != nullptr ? found : "";
  if (value.empty()) return std::nullopt;
  if (value != "0" && value != "1") throw InputError("{} must be 0 or 1, not '{}'.", name, value);
  return value == "1";
}

fs::path existing_ancestor(const fs::path& folder) {
  fs::path path = fs::absolute(folder);
  std::error_code ignored;
  while (!fs::exists(path, ignored) && path.has_relative_path()) path = path.parent_path();
  return path;
}

void require_readable(const fs::path& file, std::string_view role) {
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) {
    throw InputError("{}: this is a folder. Give the {} itself.", file.string(), role);
  }
  if (access(file.c_str(), R_OK) != 0) {
    throw InputError("{}: cannot read the {}: {}. Check the path.", file.string(), role,
                     std::strerror(errno));
  }
}

fs::path draft_of(const fs::path& file) { return fs::path(file) += ".part"; }

void publish(const fs::path& file) { fs::rename(draft_of(file), file); }

void write_whole(const fs::path& file, const std::function<void(const fs::path&)>& write) {
  try {
    write(draft_of(file));
  } catch (const std::exception&) {
    std::error_code ignored;
    fs::remove(draft_of(file), ignored);
    throw;
  }
  publish(file);
}

void write_text_file(const fs::path& file, std::string_view text) {
  write_whole(file, [&](const fs::path& draft) {
    std::ofstream stream(draft, std::ios::binary);
    stream << text;
    stream.close();
    if (!stream) throw Failure("{}: cannot write: {}.", file.string(), std::strerror(errno));
  });
}

}  // namespace thalweg
