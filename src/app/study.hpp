#pragma once

#include <memory>

#include "app/commands.hpp"
#include "casefile/case.hpp"
#include "flow/river.hpp"
#include "tracking/release.hpp"

namespace thalweg {

/// A case with everything that it names, read and checked. Nothing has been written yet.
struct Study {
  explicit Study(const RunOptions& options);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  /// Says what was read, and what was assumed.
  void describe() const;

  Case settings;
  River river;
  ReleasePlan releases;
};

/// Collective.
std::unique_ptr<Study> load_study(const Communicator& world, const RunOptions& options);

}  // namespace thalweg
