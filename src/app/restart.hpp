#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "app/study.hpp"
#include "casefile/identity.hpp"
#include "storage/checkpoint.hpp"
#include "storage/engine.hpp"

namespace thalweg {

/// The run in an output folder, which --restart goes on with.
class EarlierRun {
 public:
  explicit EarlierRun(const std::filesystem::path& folder);

  /// What the count in fluvial-particle's settings was multiplied by.
  std::optional<int> ranks() const;

  /// Throws an InputError that names what differs, unless the study continues this run.
  void require_continued_by(const Study& study) const;

  /// Null if the run died before its first; it then starts again.
  const h5::File* checkpoint() const { return checkpoint_ ? &*checkpoint_ : nullptr; }
  double time() const { return time_; }
  std::int64_t frames() const { return frames_; }

 private:
  std::filesystem::path folder_;
  std::optional<h5::File> checkpoint_;
  Identity identity_;
  double time_ = 0;
  std::int64_t frames_ = 0;
};

/// Collective. `frames` are whole and on the disk.
void save_run(const Communicator& world, const std::filesystem::path& folder,
              const Identity& identity, Engine& engine, double time, std::int64_t frames);

}  // namespace thalweg
