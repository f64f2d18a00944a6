#include "tracking/river/device_flow.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "core/device.hpp"

namespace thalweg {
namespace {

void flag_blocks(const ParticleData particles, const DeviceFlow::ParticleSelection which, int shift,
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

/// Turns the numbers of triangles in the whole mesh into their rows here.
void link_triangles(Quad* table, std::int64_t triangles, int halves, const CellPlaces places) {
  for_each(
      "link triangles", triangles, KOKKOS_LAMBDA(std::int64_t triangle) {
        const auto link = [&](float bits) {
          const std::int32_t code = bits_of(bits);
          if (code < 0) return bits;
          const std::int32_t place = places.place_of(code >> 3);
          return from_bits(place < 0 ? beyond::wall : 4 * halves * place + (code & 7));
        };
        Quad& faces = table[triangle * triangle_row::size + triangle_row::beyond];
        faces = {{link(faces.a), link(faces.b), link(faces.c), faces.d}};
      });
}

/// Short enough for their tables to be made in the cache, and in memory that is used again. A GPU
/// takes the runs whole.
std::vector<Range> in_pieces(const std::vector<Range>& runs) {
  if (device::is_apart()) return runs;
  constexpr std::int64_t most_blocks = 32;
  std::vector<Range> pieces;
  for (const Range run : runs) {
    for (std::int64_t first = run.begin; first < run.end; first += most_blocks)
      pieces.push_back({first, std::min(first + most_blocks, run.end)});
  }
  return pieces;
}

/// Into an array that grows, and keeps what stands before.
template <class T>
void append_at(Buffer<T>& buffer, std::size_t first, const std::vector<T>& values) {
  copy_to_device<T>(buffer.reserve(first + values.size(), first) + first, values);
}

}  // namespace

DeviceFlow::DeviceFlow(RiverStore& store, const RiverMetadata& river,
                       const TrackerSettings& settings, bool has_patch)
    : store_(store),
      river_(river),
      settings_(settings),
      clock_(settings.time),
      observers_table_(settings),
      table_maker_(settings),
      is_balanced_(settings.mixing.scheme == Scheme::well_mixed),
      needs_shapes_(!is_balanced_ || has_patch || settings.has_plugins() || settings.has_wind() ||
                    settings.has_bed_load() || has_observers()) {
  sampler_.in_cell_coordinates = is_balanced_;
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
  runs_read_ahead_ = 0;
  sampler_.layer_of_band = layer_of_band_.assign(store_.overview().layer_of_band);
  tracked_layers_.assign(store_.overview().tracked_layer_of_band);
  mouths_.assign(store_.overview().mouths);
  const FlowWindow& window = river_.windows[window_];
  snapshots_ = window.blends() ? 2 : 1;
  if (!window.blends()) return;
  const double from = clock_.ticks_at(window.from);
  sampler_.clock = {from, clock_.ticks_at(window.to) - from};
}

BlockSet DeviceFlow::occupied(const ParticleData& particles, const ParticleSelection& which) {
  const Blocks& blocks = store_.blocks();
  flag_blocks(particles, which, blocks.shift, flags_.zeros(blocks.count()));
  return flags_.read(blocks.count());
}

void DeviceFlow::prepare_steps(const ParticleData& particles, const ParticleSelection& which,
                               double steps, Model& model) {
  if (has_tables_ && stepped_.is_whole()) return;
  // Twice the highest speed, the drift of the mixing, and ten standard deviations of its jumps.
  const double speed =
      settings_.mixing.pace() * (store_.overview().speed + 0.1 * length(settings_.wind));
  const double jump = store_.overview().jump;
  const double reach =
      steps * (2 * speed * settings_.time.step + 0.2 * jump) + 10 * jump * std::sqrt(steps) + 1e-3;
  const BlockSet here = occupied(particles, which);
  const BlockSet needed = reachable(here, reach);
  const bool is_held = !stepped_.set().empty() && stepped_.covers(needed);
  if (has_tables_ && is_held) return;
  // Room to spare puts off the next load. The blocks of the last window are kept if they will do,
  // and with them all that does not change in time.
  const BlockSet wanted = reachable(here, river_.is_steady() ? 2 * reach : 1.2 * reach);
  const auto blocks_in = [](const BlockSet& set) { return std::ranges::count(set, 1); };
  const bool keeps_blocks = is_held && 3 * blocks_in(stepped_.set()) <= 4 * blocks_in(wanted);
  if (!keeps_blocks) runs_ = stepped_.hold(store_.blocks(), wanted);
  load_tables(keeps_blocks && is_balanced_, model);
}

void DeviceFlow::read_ahead(double share) {
  const double left = static_cast<double>(runs_.size() - min(runs_read_ahead_, runs_.size()));
  for (auto count = std::lround(std::ceil(min(share, 1.0) * left)); count > 0; --count)
    store_.read_ahead(runs_[runs_read_ahead_++]);
}

BlockSet DeviceFlow::reachable(BlockSet from, double distance) const {
  const Blocks& blocks = store_.blocks();
  const std::vector<MouthRow>& mouths = store_.overview().mouths;
  for (;;) {
    BlockSet found = blocks.around(from, distance);
    const BlockSet before = from;
    for (const MouthRow& mouth : mouths) {
      for (std::int32_t other = mouth.first;
           found[mouth.cell >> blocks.shift] != 0 && other < mouth.last; ++other)
        from[mouths[other].cell >> blocks.shift] = 1;
    }
    if (from == before) return found;
  }
}

void DeviceFlow::load_nodal_flow(const RiverPart& part, std::int64_t place) {
  const double way = settings_.time.direction();
  copy_to_device<Quad>(wet_spans_.data() + place, part.wet_spans());
  for (int end = 0; end < snapshots_; ++end) {
    const std::int64_t row = end * stepped_.cells() + place;
    copy_to_device<Quad>(fields_.data() + row * field_quads_,
                         make_field_table(part.mesh, part.snapshots[end], way));
    copy_to_device<Quad>(levels_.data() + row * level_quads_,
                         make_level_table(part.mesh, part.snapshots[end], way));
  }
}

void DeviceFlow::load_balanced_flow(const RiverPart& part, std::int64_t place) {
  const RiverStore::WindowBounds& overview = store_.overview();
  const int halves = river_.mesh.halves;
  if (settings_.mixing.has_storage()) {
    std::vector<Quad> rows;
    for (const CellMixing& cell : part.mixings.front())
      rows.push_back({{cell.exchange_rate, cell.stay, cell.decay_rate, 0}});
    copy_to_device<Quad>(dead_zones_.data() + place, rows);
  }
  for (int end = 0; end < snapshots_; ++end) {
    const std::int64_t row = end * stepped_.cells() + place;
    table_maker_.make_flow(part, end, halves, overview.tracked_layer_of_band,
                           fields_.data() + row * field_quads_,
                           levels_.data() + row * level_quads_);
  }
}

void DeviceFlow::load_mesh(const RiverPart& part, std::int64_t place) {
  if (needs_shapes_)
    copy_to_device<Quad>(shapes_.data() + place * shape_row::size,
                         make_shape_table(part.mesh, river_.mesh.origin));
  if (has_observers())
    copy_to_device<Quad>(observed_.data() + place * observer_row::size,
                         observers_table_.make(part.mesh, part.distances));
  if (settings_.output.maps) copy_to_device<std::int32_t>(heads_.data() + place, part.heads);
}

void DeviceFlow::load_tables(bool has_mesh, Model& model) {
  const std::int64_t cells = stepped_.cells();
  const RiverStore::WindowBounds& overview = store_.overview();
  const std::int64_t halves = river_.mesh.halves;
  const int levels = river_.mesh.levels;
  model.layer_count = levels == 0    ? 0
                      : is_balanced_ ? overview.tracked_layer_of_band.back() + 1
                                     : levels - 1;
  field_quads_ = is_balanced_ ? halves * triangle_row::size : std::int64_t{field_row::size};
  level_quads_ = is_balanced_ ? halves * layer_row::size * model.layer_count
                              : std::int64_t{level_row::size} * levels;
  if (static_cast<std::size_t>(cells * max(field_quads_, level_quads_)) > Rows::most_quads)
    throw std::length_error(
        "a rank needs more of the mesh than its tables can hold. Use more ranks.");
  OptionalPhysics& physics = model.physics;
  model.shapes = shapes_.reserve(needs_shapes_ ? cells * shape_row::size : 0);
  model.fields = fields_.reserve_unset(snapshots_ * cells * field_quads_);
  model.levels = levels_.reserve_unset(snapshots_ * cells * level_quads_);
  wet_spans_.reserve(is_balanced_ ? 0 : cells);
  physics.observers.cells = observed_.reserve(has_observers() ? cells * observer_row::size : 0);
  physics.dead_zones = settings_.mixing.has_storage() ? dead_zones_.reserve(cells) : nullptr;
  heads_.reserve(settings_.output.maps ? cells : 0);
  std::int64_t done = 0;
  for (const Range run : in_pieces(runs_)) {
    const RiverPart part = store_.read(run);
    is_balanced_ ? load_balanced_flow(part, done) : load_nodal_flow(part, done);
    if (!has_mesh) load_mesh(part, done);
    done += std::ssize(part.mesh.cells);
  }
  if (is_balanced_) {
    link_triangles(fields_.data(), cells * halves, river_.mesh.halves, stepped_.places());
  } else {
    link_cells(shapes_.data(), wet_spans_.data(), cells, stepped_.places());
  }
  has_tables_ = true;

  model.places = stepped_.places();
  model.layer_of_band = (is_balanced_ ? tracked_layers_ : layer_of_band_).data();
  physics.wet_spans = river_.is_steady() || is_balanced_ ? nullptr : wet_spans_.data();
  physics.diverges = overview.diverges;
  physics.withdraws = overview.withdraws;
  physics.mouths = mouths_.data();
  physics.mouth_count = static_cast<std::int32_t>(overview.mouths.size());
  physics.cell_count = cells;
  if (snapshots_ == 1) return;
  const auto [from_tick, ticks] = sampler_.clock;
  physics.later_fields = cells * field_quads_;
  physics.later_levels = cells * level_quads_;
  physics.window_step = static_cast<std::int32_t>(std::max(from_tick, 0.0));
  physics.window_lead = static_cast<float>(physics.window_step - from_tick);
  physics.weight_per_tick = static_cast<float>(1 / ticks);
}

const Sampler& DeviceFlow::sampler_for(const ParticleData& particles,
                                       const ParticleSelection& which) {
  if (has_nodes_ && sampled_.is_whole()) return sampler_;
  BlockSet wanted = occupied(particles, which);
  if (has_nodes_ && sampled_.covers(wanted)) return sampler_;
  // The moving particles will soon be there.
  for (std::size_t block = 0; has_tables_ && block < wanted.size(); ++block)
    wanted[block] |= stepped_.set()[block];
  load_nodes(std::move(wanted));
  return sampler_;
}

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
      const CornerDistances at =
          part.distances.empty() ? CornerDistances{} : part.distances[cells.size()];
      cells.push_back({{first_node + a, first_node + b, first_node + c, first_node + d},
                       cell.source,
                       part.heads[cells.size()],
                       0.25F * (at[0] + at[1] + at[2] + at[3])});
    }
    append_at(cells_, first_cell, cells);
    if (!river_.is_steady()) append_at(sampled_spans_, first_cell, part.wet_spans());
    if (first_cell == 0) {
      // The other runs have about as many nodes to a cell.
      const std::size_t expected = part.mesh.nodes.size() * sampled_.cells() / cells.size();
      positions_.reserve(expected);
      nodes_.reserve_unset(expected * snapshots_);
      columns_.reserve_unset(expected * snapshots_ * levels);
    }
    append_at(positions_, first_node, part.mesh.nodes);
    const std::size_t first_row = std::size_t{1} * first_node * snapshots_;
    const std::size_t end_row = first_row + part.mesh.nodes.size() * snapshots_;
    table_maker_.make_nodes(
        part, river_.settings.friction.water_density,
        nodes_.reserve(end_row, first_row) + first_row,
        columns_.reserve(end_row * levels, first_row * levels) + first_row * levels);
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
