#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "storage/hdf5.hpp"
#include "tracking/river/blocks.hpp"
#include "tracking/river/outline.hpp"
#include "tracking/river/part.hpp"
#include "tracking/step/model.hpp"

namespace thalweg {

inline constexpr const char* store_file_name = "river_scratch.h5";

/// The river in a scratch file, in the order of its cells, from which each rank reads the part that
/// it needs. The readers fill it with as many snapshots as it has room for. They let go of the
/// whole mesh once the last is in.
class RiverStore {
 public:
  /// What holds for a window everywhere.
  struct WindowBounds {
    double speed = 0;                         ///< the highest
    double jump = 0;                          ///< the largest standard deviation of a step's
    std::vector<std::int32_t> layer_of_band;  ///< a guess at the model's own
    // In the well-mixed scheme alone.
    std::vector<std::int32_t> tracked_layer_of_band;
    std::vector<MouthRow> mouths;
    bool diverges = false, withdraws = false;
  };

  /// `river` and its `distances` are only on the readers.
  RiverStore(const Communicator& world, const ReaderRanks& readers,
             std::shared_ptr<const River> river, const std::vector<CornerDistances>& distances,
             const RiverMetadata& outline, const TrackerSettings& settings,
             std::filesystem::path file);
  RiverStore(const RiverStore&) = delete;
  RiverStore& operator=(const RiverStore&) = delete;
  ~RiverStore();

  /// Of the file.
  static double bytes(const RiverMetadata& outline, double room_for_snapshots);

  /// Collective. Windows must come in the run's order.
  void open(std::size_t window);

  const Blocks& blocks() const { return blocks_; }
  const WindowBounds& overview() const { return overview_; }
  RiverPart read(Range blocks) const;
  /// Keeps a part of the next window for read(), if that is in the file already.
  void read_ahead(Range blocks);

 private:
  void create();
  void write_mesh(h5::File& file);
  void write_snapshot(h5::File& file, std::int64_t slot) const;
  void write_window(h5::File& file, std::int64_t slot) const;
  void refill(std::int64_t first);
  /// The places in the run's order of a window's snapshots.
  Range places_of(std::size_t window) const;
  RiverPart read_from_file(std::size_t window, Range blocks) const;
  Snapshot read_snapshot(std::int64_t slot, Range nodes,
                         const std::vector<std::int32_t>& used) const;

  Communicator world_;
  const ReaderRanks& readers_;
  std::shared_ptr<const River> river_;
  const std::vector<CornerDistances>& distances_;  ///< until the first window is open
  const RiverMetadata& outline_;
  const TrackerSettings& settings_;
  std::filesystem::path path_;
  std::optional<h5::File> file_;
  Blocks blocks_;
  std::vector<std::int32_t> node_order_;  ///< on a reader: as the cells first use them
  std::optional<CellMixer> mixer_;        ///< likewise, if the mixing varies by cell
  std::vector<std::size_t> order_;        ///< of the run's snapshots
  std::int64_t slots_;
  Range stored_;  ///< places in that order
  // Of the open window.
  std::size_t window_ = 0;
  WindowBounds overview_;
  /// Of that window and of the next, by their first block and their end.
  std::map<std::pair<std::int64_t, std::int64_t>, RiverPart> parts_, next_parts_;
};

}  // namespace thalweg
