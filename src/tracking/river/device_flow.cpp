#include "tracking/river/device_flow.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "core/device.hpp"
#include "tracking/output/watch_table.hpp"

namespace thalweg {
namespace {

void flag_blocks(const ParticleData particles, const DeviceFlow::Which which, int shift,
                 std::uint8_t* flags) {
  for_each(
      "find occupied blocks", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        const std::int32_t state = particles.fate[slot];
        if (state < which.first_fate || state > which.last_fate) return;
        std::uint8_t& flag = flags[particles.cell[slot] >> shift];
        if (flag == 0 && (state != fate::waiting || particles.since[slot] <= which.due)) flag = 1;
      });
}

void link_cells(Quad* shapes, const Quad* wet_spans, std::int64_t cells, const CellPlaces places) {
  for_each(
      "link cells", cells, KOKKOS_LAMBDA(std::int64_t cell) {
        Quad& neighbours = shapes[cell * shape_row::size + shape_row::neighbours];
        neighbours =
            linked(neighbours, wet_spans, [&](std::int32_t next) { return places.place_of(next); });
      });
}

/// Into an array that grows, and keeps what stands before.
template <class T>
void append_at(Buffer<T>& buffer, std::size_t first, const std::vector<T>& values) {
  copy_to_device<T>(buffer.reserve(first + values.size(), first) + first, values);
}

}  // namespace

DeviceFlow::DeviceFlow(RiverStore& store, const RiverOutline& river,
                       const TrackerSettings& settings)
    : store_(store), river_(river), settings_(settings), clock_(settings.time) {
  sampler_.levels = river.mesh.levels;
  sampler_.origin = river.mesh.origin;
}

double DeviceFlow::end_tick() const {
  return window_ + 1 < river_.windows.size() ? clock_.ticks_at(river_.windows[window_].to)
                                             : std::numeric_limits<double>::infinity();
}

void DeviceFlow::open(double tick) {
  for (window_ = 0; tick >= end_tick();) ++window_;
  store_.open(window_);
  has_tables_ = has_nodes_ = false;
  sampler_.layer_of_band = layer_of_band_.assign(store_.overview().layer_of_band);
  const FlowWindow& window = river_.windows[window_];
  snapshots_ = window.blends() ? 2 : 1;
  if (!window.blends()) return;
  const double from = clock_.ticks_at(window.from);
  sampler_.clock = {from, clock_.ticks_at(window.to) - from};
}

BlockSet DeviceFlow::occupied(const ParticleData& particles, const Which& which) {
  const Blocks& blocks = store_.blocks();
  flag_blocks(particles, which, blocks.shift, flags_.zeros(blocks.count()));
  return flags_.read(blocks.count());
}

void DeviceFlow::prepare_steps(const ParticleData& particles, const Which& which, double steps,
                               Model& model) {
  if (has_tables_ && stepped_.is_whole()) return;
  // Twice the highest speed, the drift of the mixing, and ten standard deviations of its jumps.
  const auto& [speed, jump, layers] = store_.overview();
  const double reach =
      steps * (2 * speed * settings_.time.step + 0.2 * jump) + 10 * jump * std::sqrt(steps) + 1e-3;
  const BlockSet here = occupied(particles, which);
  if (has_tables_ && stepped_.covers(store_.blocks().around(here, reach))) return;
  // In a steady flow, room to spare puts off the next load.
  load_tables(store_.blocks().around(here, river_.is_steady() ? 2 * reach : 1.2 * reach), model);
}

void DeviceFlow::load_tables(BlockSet wanted, Model& model) {
  const std::vector<Range> runs = stepped_.hold(store_.blocks(), std::move(wanted));
  const std::int64_t cells = stepped_.cells();
  const std::int64_t level_quads = std::int64_t{level_row::size} * river_.mesh.levels;
  if (static_cast<std::size_t>(cells * max<std::int64_t>(field_row::size, level_quads)) >
      Rows::most_quads)
    throw std::length_error(
        "a rank needs more of the mesh than its tables can hold. Use more ranks.");
  const bool watches = !settings_.stations.empty() || !settings_.zones.empty();
  Extras& extras = model.extras;
  model.shapes = shapes_.reserve(cells * shape_row::size);
  model.fields = fields_.reserve(snapshots_ * cells * field_row::size);
  model.levels = levels_.reserve(snapshots_ * cells * level_quads);
  wet_spans_.reserve(cells);
  extras.watch.cells = watched_.reserve(watches ? cells : 0);
  heads_.reserve(settings_.output.maps ? cells : 0);
  std::int64_t done = 0;
  for (const Range run : runs) {
    const RiverPart part = store_.read(run);
    const Tables tables = make_tables(part.mesh, river_.mesh.origin, part.flow(), settings_);
    copy_to_device<Quad>(shapes_.data() + done * shape_row::size, tables.shapes);
    copy_to_device<Quad>(wet_spans_.data() + done, tables.wet_spans);
    for (int snapshot = 0; snapshot < snapshots_; ++snapshot) {
      copy_to_device<Quad>(fields_.data() + (snapshot * cells + done) * field_row::size,
                           tables.fields[snapshot]);
      copy_to_device<Quad>(levels_.data() + (snapshot * cells + done) * level_quads,
                           tables.levels[snapshot]);
    }
    if (watches)
      copy_to_device<Quad>(watched_.data() + done, make_watch_table(part.mesh, settings_));
    if (settings_.output.maps) copy_to_device<std::int32_t>(heads_.data() + done, part.heads);
    done += std::ssize(part.mesh.cells);
  }
  link_cells(shapes_.data(), wet_spans_.data(), cells, stepped_.places());
  has_tables_ = true;

  model.places = stepped_.places();
  model.layer_of_band = layer_of_band_.data();
  extras.wet_spans = river_.is_steady() ? nullptr : wet_spans_.data();
  extras.cell_count = cells;
  if (snapshots_ == 1) return;
  const auto [from_tick, ticks] = sampler_.clock;
  extras.later_fields = cells * field_row::size;
  extras.later_levels = cells * level_quads;
  extras.window_step = static_cast<std::int32_t>(std::max(from_tick, 0.0));
  extras.window_lead = static_cast<float>(extras.window_step - from_tick);
  extras.weight_per_tick = static_cast<float>(1 / ticks);
}

const Sampler& DeviceFlow::sampler_for(const ParticleData& particles, const Which& which) {
  if (has_nodes_ && sampled_.is_whole()) return sampler_;
  BlockSet wanted = occupied(particles, which);
  if (has_nodes_ && sampled_.covers(wanted)) return sampler_;
  // The moving particles will soon be there.
  for (std::size_t block = 0; has_tables_ && block < wanted.size(); ++block)
    wanted[block] |= stepped_.set()[block];
  load_nodes(std::move(wanted));
  return sampler_;
}

/// With two snapshots, each node is followed by itself in the second.
void DeviceFlow::load_nodes(BlockSet wanted) {
  const std::vector<Range> runs = sampled_.hold(store_.blocks(), std::move(wanted));
  const int levels = river_.mesh.levels;
  cells_.reserve(sampled_.cells());
  sampled_spans_.reserve(river_.is_steady() ? 0 : sampled_.cells());
  std::size_t first_cell = 0;
  std::int32_t first_node = 0;
  for (const Range run : runs) {
    const RiverPart part = store_.read(run);
    std::vector<SampledCell> cells;
    for (const Cell& cell : part.mesh.cells) {
      const auto [a, b, c, d] = cell.nodes;
      cells.push_back({{first_node + a, first_node + b, first_node + c, first_node + d},
                       cell.source,
                       part.heads[cells.size()]});
    }
    std::vector<SampledNode> nodes;
    std::vector<Level> columns;
    for (std::int32_t node = 0; node < std::ssize(part.mesh.nodes); ++node) {
      for (const Snapshot& flow : part.snapshots) {
        nodes.push_back(
            {flow.bed[node], flow.depth[node], flow.velocity[node],
             river_.settings.friction.water_density * std::pow(flow.shear_velocity_at(node), 2)});
        for (int level = 0; level < levels; ++level) columns.push_back(flow.level(node, level));
      }
    }
    append_at(cells_, first_cell, cells);
    if (!river_.is_steady())
      append_at(sampled_spans_, first_cell, make_wet_spans(part.mesh, part.flow()));
    if (first_cell == 0) {
      // The other runs have about as many nodes to a cell.
      const std::size_t expected = part.mesh.nodes.size() * sampled_.cells() / cells.size();
      positions_.reserve(expected);
      nodes_.reserve(expected * snapshots_);
      columns_.reserve(expected * snapshots_ * levels);
    }
    append_at(positions_, first_node, part.mesh.nodes);
    append_at(nodes_, std::size_t{1} * first_node * snapshots_, nodes);
    append_at(columns_, std::size_t{1} * first_node * snapshots_ * levels, columns);
    first_cell += cells.size();
    first_node += static_cast<std::int32_t>(part.mesh.nodes.size());
  }
  has_nodes_ = true;
  sampler_.places = sampled_.places();
  sampler_.cell_count = sampled_.cells();
  sampler_.cells = cells_.data();
  sampler_.wet_spans = river_.is_steady() ? nullptr : sampled_spans_.data();
  sampler_.positions = positions_.data();
  sampler_.nodes = nodes_.data();
  sampler_.columns = columns_.data();
}

}  // namespace thalweg
