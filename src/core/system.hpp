#pragma once

// What the operating system knows: clocks, memory, disks and files.

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

namespace thalweg {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// The seconds so far; the count then starts again.
  double lap() {
    const double elapsed = seconds();
    start_ = Clock::now();
    return elapsed;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Bytes that this machine, or the job's control group, can still give.
double available_memory();

/// Bytes that this process may still map under `ulimit -v`.
double available_address_space();

std::int64_t peak_memory();
/// What this process holds now.
std::int64_t resident_memory();
/// Hands back to the system what has been freed.
void trim_memory();

/// A variable that is 0 or 1, if it is set.
std::optional<bool> switch_in_environment(const char* name);

/// The folder itself, or the closest of its parents that exists.
std::filesystem::path existing_ancestor(const std::filesystem::path& folder);

/// Throws an InputError unless `file` is a file that can be read. `role` is such as "case file".
void require_readable(const std::filesystem::path& file, std::string_view role);

/// Where a file is written until it is whole, so that its final name never holds half of it.
std::filesystem::path draft_of(const std::filesystem::path& file);

/// Gives the finished draft its final name, in one step.
void publish(const std::filesystem::path& file);

/// Has `write(draft)` make the file, and publishes it. If that throws, the draft is removed.
void write_whole(const std::filesystem::path& file,
                 const std::function<void(const std::filesystem::path&)>& write);

void write_text_file(const std::filesystem::path& file, std::string_view text);

}  // namespace thalweg
