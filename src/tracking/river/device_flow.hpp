#pragma once

#include "tracking/output/observer_table.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/river/store.hpp"
#include "tracking/river/table_maker.hpp"
#include "tracking/step/model.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

/// The parts of the river that a rank's particles need, on the device, one window of time after
/// another. Steps need tables of all that the moving ones can reach. Samples need the nodes of just
/// the cells where any are, and particles that wait or have gone may be far from the others.
class DeviceFlow {
 public:
  /// The particles with a fate between two; of those that wait, the ones that are due by a tick.
  struct ParticleSelection {
    std::int32_t first_fate, last_fate;
    double due = 0;
  };

  DeviceFlow(RiverStore& store, const RiverMetadata& river, const TrackerSettings& settings,
             bool has_patch);

  /// Whether `tick` lies in a window that is not open.
  bool is_behind(double tick) const { return window_ == none || tick >= end_tick(); }
  double end_tick() const;
  /// Collective. Goes on to the window that `tick` lies in.
  void open(double tick);
  WindowClock window_clock() const { return sampler_.clock; }

  /// Makes sure of what these particles can reach in so many steps, and points the model at it.
  void prepare_steps(const ParticleData& particles, const ParticleSelection& which, double steps,
                     Model& model);
  /// Reads this share of what is still to be read of the next window, for the same cells.
  void read_ahead(double share);
  /// Of the step's tables.
  std::int64_t cells() const { return stepped_.cells(); }
  /// With maps: for each of those, the first cell of the mesh with the same source.
  const std::int32_t* heads() const { return heads_.data(); }

  /// It holds until the next call.
  const Sampler& sampler_for(const ParticleData& particles, const ParticleSelection& which);

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  BlockSet occupied(const ParticleData& particles, const ParticleSelection& which);
  /// With all that particles can reach from them in so far a move, through structures too.
  BlockSet reachable(BlockSet from, double distance) const;
  bool has_observers() const { return !settings_.stations.empty() || !settings_.zones.empty(); }
  /// With `has_mesh`, the tables that do not change in time are there already.
  void load_tables(bool has_mesh, Model& model);
  void load_mesh(const RiverPart& part, std::int64_t place);
  /// Each puts a part's rows of one scheme at a place in its tables.
  void load_nodal_flow(const RiverPart& part, std::int64_t place);
  void load_balanced_flow(const RiverPart& part, std::int64_t place);
  void load_nodes(BlockSet wanted);

  RiverStore& store_;
  const RiverMetadata& river_;
  const TrackerSettings& settings_;
  StepClock clock_;
  ObserverTableBuilder observers_table_;
  TableMaker table_maker_;
  std::size_t window_ = none;
  bool is_balanced_;  ///< as in the well-mixed scheme
  bool needs_shapes_;
  int snapshots_ = 1;  ///< of the window
  Buffer<std::uint8_t> flags_{"occupied blocks"};
  Buffer<std::int32_t> layer_of_band_{"layer of band"}, tracked_layers_{"tracked layer of band"};
  Buffer<MouthRow> mouths_{"mouths of structures"};

  bool has_tables_ = false;
  HeldBlocks stepped_;
  std::vector<Range> runs_;  ///< of those blocks
  std::size_t runs_read_ahead_ = 0;
  std::int64_t field_quads_ = 0, level_quads_ = 0;  ///< for a cell, at one snapshot
  Buffer<Quad> shapes_{"cell shapes"}, fields_{"cell fields"}, levels_{"cell levels"},
      wet_spans_{"wet spans"}, observed_{"observed cells"};
  Buffer<Quad> dead_zones_{"dead zones"};
  Buffer<std::int32_t> heads_{"heads of cells"};

  bool has_nodes_ = false;
  HeldBlocks sampled_;
  Buffer<SampledCell> cells_{"sampled cells"};
  Buffer<Quad> sampled_spans_{"sampled wet spans"};
  Buffer<Point> positions_{"node positions"};
  Buffer<SampledNode> nodes_{"sampled nodes"};
  Buffer<Level> columns_{"sampled columns"};
  Sampler sampler_{};
};

}  // namespace thalweg
