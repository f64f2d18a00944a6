#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "flow/centre_line.hpp"
#include "flow/mesh.hpp"
#include "flow/settings.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

/// A stretch of time in which the flow goes linearly from one snapshot to another, or holds one.
struct FlowWindow {
  double from = 0;  ///< `to` is the earlier time in a backward run
  double to = 0;
  std::size_t first = 0;
  std::size_t second = 0;

  bool blends() const { return first != second; }
};

/// A river model's result: one mesh, and snapshots that are read when they are needed.
class River {
 public:
  using Flow = std::shared_ptr<const Snapshot>;

  /// Reads the mesh with the snapshot that a run starts in. The run goes from `start` to `end`.
  River(RiverSettings settings, double start, double end);

  const RiverSettings& settings() const { return settings_; }
  const Mesh& mesh() const { return mesh_; }
  const CentreLine& centre_line() const { return centre_line_; }
  /// Of each of the file's cells along that line, unless the mesh is curvilinear.
  const std::vector<double>& distances() const { return distances_; }
  const std::string& description() const { return description_; }
  /// The snapshot that open edges and the way downstream were found in.
  std::size_t first_flowing() const { return first_flowing_; }
  bool is_steady() const { return settings_.sources.size() == 1; }
  FrictionLaw friction_law() const { return friction_law_; }
  int levels() const { return levels_; }
  const std::vector<std::string>& notes() const { return notes_; }

  /// Those that the run touches, in its order. It is in the last one that it has reached.
  const std::vector<FlowWindow>& windows() const { return windows_; }

  /// Reads and checks a snapshot, unless it is one of the two that are kept.
  Flow snapshot(std::size_t index) const;

  /// The flow at a time of the series, or at the nearer of its ends.
  Flow at(double time) const;

 private:
  FlowData read(std::size_t index) const;
  Flow complete(FlowData data, std::size_t index) const;
  void find_first_flowing();

  RiverSettings settings_;
  std::vector<FlowWindow> windows_;
  Mesh mesh_;
  CentreLine centre_line_;
  std::vector<double> distances_;
  std::string description_;
  std::size_t first_flowing_ = 0;
  int levels_ = 0;
  FrictionLaw friction_law_ = FrictionLaw::shear_velocity;
  std::vector<std::string> notes_;
  mutable std::vector<std::pair<std::size_t, Flow>> kept_;  ///< the one used last at the back
};

}  // namespace thalweg
