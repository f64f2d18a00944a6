#pragma once

#include <string_view>

#include "app/commands.hpp"
#include "casefile/case.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {

/// In an Identity, followed by the snapshot's index.
inline constexpr std::string_view snapshot_key = "~the snapshot ";

/// A case with everything that it names, read and checked. Nothing has been written yet.
struct Study {
  /// Collective. `ranks` is as for read_case().
  Study(const Communicator& world, const RunOptions& options, int ranks);

  /// Says what was read, and what was assumed.
  void describe() const;

  /// That of the case, with the content of its flow files.
  Identity identity() const;

  Case settings;
  TrackerInput input;
};

}  // namespace thalweg
