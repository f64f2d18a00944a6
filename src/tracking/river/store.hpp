#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>

#include "storage/hdf5.hpp"
#include "tracking/river/blocks.hpp"
#include "tracking/river/outline.hpp"
#include "tracking/river/tables.hpp"

namespace thalweg {

inline constexpr const char* store_file_name = "river_scratch.h5";

/// Some blocks of the river in one window of time, as a mesh of their own. Its cells keep their
/// neighbours' numbers in the whole mesh.
struct RiverPart {
  WindowFlow flow() const {
    return {snapshots.front(), snapshots.back(), seconds, min_depth, demands};
  }

  Mesh mesh;
  std::vector<std::int32_t>
      heads;  ///< for each cell, the first in the whole mesh with the same source
  std::vector<Snapshot> snapshots;  ///< two if the window blends
  std::vector<CellDemands> demands;
  double seconds = 0, min_depth = 0;
};

/// The river in a scratch file, in the order of its cells, from which each rank reads the part that
/// it needs. The readers fill it with as many snapshots as it has room for. They let go of the
/// whole mesh once the last is in.
class RiverStore {
 public:
  /// What holds for a window everywhere.
  struct Overview {
    double speed = 0;  ///< the highest
    double jump = 0;   ///< the largest standard deviation of a step's
    std::vector<std::int32_t> layer_of_band;
  };

  /// `river` is null but on the readers.
  RiverStore(const Communicator& world, const Readers& readers, std::shared_ptr<const River> river,
             const RiverOutline& outline, const TrackerSettings& settings,
             std::filesystem::path file);
  RiverStore(const RiverStore&) = delete;
  RiverStore& operator=(const RiverStore&) = delete;
  ~RiverStore();

  /// Of the file.
  static double bytes(const RiverOutline& outline, double room_for_snapshots);

  /// Collective. Windows must come in the run's order.
  void open(std::size_t window);

  const Blocks& blocks() const { return blocks_; }
  const Overview& overview() const { return overview_; }
  RiverPart read(Range blocks) const;

 private:
  void create();
  void write_mesh(h5::File& file);
  void write_snapshot(h5::File& file, std::int64_t slot) const;
  void refill(std::int64_t first);
  Snapshot read_snapshot(std::int64_t slot, Range nodes,
                         const std::vector<std::int32_t>& used) const;

  Communicator world_;
  const Readers& readers_;
  std::shared_ptr<const River> river_;
  const RiverOutline& outline_;
  const TrackerSettings& settings_;
  std::filesystem::path path_;
  std::optional<h5::File> file_;
  Blocks blocks_;
  std::vector<std::int32_t> node_order_;  ///< on a reader: as the cells first use them
  std::vector<std::size_t> order_;        ///< of the run's snapshots
  std::int64_t slots_;
  Range stored_;  ///< places in that order
  // Of the open window.
  std::vector<std::int64_t> open_slots_;
  double seconds_ = 0;
  Overview overview_;
};

}  // namespace thalweg
