#include "tracking/river/store.hpp"

#include <algorithm>
#include <cmath>

#include "core/system.hpp"
#include "flow/discharge/triangles.hpp"
#include "tracking/river/layers.hpp"
#include "tracking/river/records.hpp"
#include "tracking/river/tables.hpp"

namespace thalweg {
namespace {

struct StoredCell {
  Cell cell;
  std::int32_t head;
};

struct StoredNode {
  double bed, depth;
  Point velocity;
  double friction;
  std::int64_t wet;
};

struct StoredFacts {
  double speed, jump;
};

struct StoredWindow {
  double speed;
  std::int32_t diverges, withdraws;
};

std::vector<std::size_t> snapshots_in_order(const RiverMetadata& outline) {
  std::vector<std::size_t> order;
  for (const FlowWindow& window : outline.windows)
    order.insert(order.end(), {window.first, window.second});
  order.erase(std::unique(order.begin(), order.end()), order.end());
  return order;
}

/// The balanced flow of a window has so many ends; none in the fluvial-particle scheme.
std::int64_t balanced_ends(const RiverMetadata& outline) {
  return outline.settings.fluvial_particle_rules ? 0 : outline.windows.front().blends() ? 2 : 1;
}

double snapshot_bytes(const RiverMetadata& outline) {
  const RiverMetadata::MeshFacts& mesh = outline.mesh;
  const std::size_t for_cell = balanced_ends(outline) == 0
                                   ? 0
                                   : sizeof(FacesBeyond) + 4 + sizeof(CellMixing) +
                                         balanced_ends(outline) * sizeof(CellFlow);
  return static_cast<double>(mesh.nodes * (sizeof(StoredNode) + mesh.levels * sizeof(Level)) +
                             mesh.cells * for_cell);
}

/// As a run that goes back in time meets it.
CellFlow reversed(CellFlow flow) {
  for (float& discharge : flow.discharge) discharge = -discharge;
  std::swap(flow.inflow, flow.withdrawal);
  return flow;
}

std::vector<MouthRow> mouth_rows(const River& river, const DischargeField& field,
                                 const Timing& time) {
  const std::vector<Mouth>& mouths = river.connections().mouths;
  const auto way = static_cast<float>(time.direction());
  std::vector<MouthRow> rows;
  for (const Mouth& mouth : mouths) {
    const auto first = std::ranges::lower_bound(mouths, mouth.structure, {}, &Mouth::structure);
    const auto last = std::ranges::upper_bound(mouths, mouth.structure, {}, &Mouth::structure);
    const Cell& cell = river.mesh().cells[mouth.cell];
    const Vec2<float> entering{field.ends.front().mouths[rows.size()],
                               field.ends.back().mouths[rows.size()]};
    rows.push_back(
        {mouth.cell, mouth.edge, mouth.end, static_cast<std::int32_t>(first - mouths.begin()),
         static_cast<std::int32_t>(last - mouths.begin()),
         way * (way > 0 ? entering : Vec2<float>{entering.y, entering.x}),
         static_cast<float>(mouth.delay / time.step), static_cast<float>(river.mesh().area(cell)),
         cell.is_triangle() ? 1 : static_cast<float>(share_of_first_half(river.mesh().map(cell)))});
  }
  return rows;
}

std::int64_t slots_for(const RiverMetadata& outline, double room) {
  const auto needed = static_cast<double>(snapshots_in_order(outline).size());
  return static_cast<std::int64_t>(min(needed, max(2.0, room / snapshot_bytes(outline))));
}

StoredFacts facts_of(const Snapshot& flow, const std::vector<CellMixing>& cells,
                     const TrackerSettings& settings) {
  StoredFacts facts{0, 0};
  for (std::int32_t node = 0; node < std::ssize(flow.bed); ++node) {
    const Symmetric2<double> mixing = mixing_at(flow, settings.mixing, node);
    facts.speed = max(facts.speed, length(flow.velocity[node]));
    facts.jump = max(facts.jump, std::sqrt(2 * (mixing.xx + mixing.yy) * settings.time.step));
  }
  double added = 0;
  for (const CellMixing& cell : cells) added = max<double>(added, cell.added.xx + cell.added.yy);
  facts.jump =
      settings.mixing.pace() * std::sqrt(facts.jump * facts.jump + 2 * added * settings.time.step);
  for (const Level& level : flow.columns)
    facts.speed = max<double>(facts.speed, length(level.velocity.horizontal()));
  return facts;
}

}  // namespace

RiverStore::RiverStore(const Communicator& world, const ReaderRanks& readers,
                       std::shared_ptr<const River> river,
                       const std::vector<CornerDistances>& distances, const RiverMetadata& outline,
                       const TrackerSettings& settings, std::filesystem::path file)
    : world_(world),
      readers_(readers),
      river_(std::move(river)),
      distances_(distances),
      outline_(outline),
      settings_(settings),
      path_(std::move(file)),
      blocks_(outline.mesh.cells),
      order_(snapshots_in_order(outline)),
      slots_(slots_for(outline, settings.io.scratch)) {}

RiverStore::~RiverStore() {
  file_.reset();
  std::error_code ignored;
  if (world_.is_root()) std::filesystem::remove(path_, ignored);
}

double RiverStore::bytes(const RiverMetadata& outline, double room_for_snapshots) {
  return static_cast<double>(outline.mesh.cells * sizeof(StoredCell) +
                             outline.mesh.nodes * sizeof(Point)) +
         static_cast<double>(slots_for(outline, room_for_snapshots)) * snapshot_bytes(outline);
}

void RiverStore::write_mesh(h5::File& file) {
  const Mesh& mesh = river_->mesh();
  std::vector<std::int32_t> places(mesh.nodes.size(), -1);
  for (const Cell& cell : mesh.cells) {
    for (const std::int32_t node : cell.nodes) {
      if (places[node] >= 0) continue;
      places[node] = static_cast<std::int32_t>(node_order_.size());
      node_order_.push_back(node);
    }
  }
  if (!world_.is_root()) return;
  put_records(file, "positions", 0, std::ssize(node_order_),
              [&](std::int64_t place) { return mesh.nodes[node_order_[place]]; });
  std::vector<Blocks::Block> blocks(
      blocks_.count(),
      {{{infinity, infinity, 0}, {-infinity, -infinity, 1}}, {outline_.mesh.nodes, 0}});
  std::int32_t head = 0;
  put_records(file, "cells", 0, blocks_.cells, [&](std::int64_t index) {
    Cell cell = mesh.cells[index];
    if (cell.source != mesh.cells[head].source) head = static_cast<std::int32_t>(index);
    auto& [bounds, nodes] = blocks[index >> blocks_.shift];
    for (std::int32_t& node : cell.nodes) {
      const Point3 at{mesh.nodes[node].x, mesh.nodes[node].y, 0};
      bounds = bounds.with({at, at});
      node = places[node];
      nodes = {min<std::int64_t>(nodes.begin, node), max<std::int64_t>(nodes.end, node + 1)};
    }
    return StoredCell{cell, head};
  });
  put_records(file, "blocks", 0, blocks_.count(),
              [&](std::int64_t index) { return blocks[index]; });
  put_records(file, "distances", 0, settings_.stations.empty() ? 0 : blocks_.cells,
              [&](std::int64_t cell) { return distances_[cell]; });
}

void RiverStore::create() {
  const RiverMetadata::MeshFacts& mesh = outline_.mesh;
  h5::File file = h5::File::create(path_, world_);
  file.stamp(
      "The river, for the ranks of a run to read their parts from. It can be removed once that has "
      "ended");
  add_records<Blocks::Block>(file, "blocks", blocks_.count());
  add_records<StoredCell>(file, "cells", mesh.cells);
  add_records<Point>(file, "positions", mesh.nodes);
  add_records<StoredFacts>(file, "facts", slots_);
  add_records<std::int32_t>(file, "layers", slots_ * (depth_bands + 1));
  if (!settings_.stations.empty()) add_records<CornerDistances>(file, "distances", mesh.cells);
  if (const std::int64_t ends = balanced_ends(outline_); ends > 0) {
    add_records<StoredWindow>(file, "windows", slots_);
    add_records<std::int32_t>(file, "tracked layers", slots_ * (depth_bands + 1));
    add_records<MouthRow>(file, "mouths", slots_ * mesh.mouths);
    add_records<std::int32_t>(file, "wet", slots_ * mesh.cells);
    add_records<FacesBeyond>(file, "faces", slots_ * mesh.cells);
    add_records<CellFlow>(file, "flows", slots_ * ends * mesh.cells);
  }
  if (settings_.mixing.varies_by_cell())
    add_records<CellMixing>(file, "mixing", slots_ * mesh.cells);
  add_records<StoredNode>(file, "nodes", slots_ * mesh.nodes);
  add_records<Level>(file, "columns", slots_ * mesh.nodes * mesh.levels);
  world_.together([&] {
    if (river_) write_mesh(file);
    if (river_ && settings_.mixing.varies_by_cell()) mixer_.emplace(*river_, settings_);
  });
  world_.together([&] { file.close(); });
}

void RiverStore::write_snapshot(h5::File& file, std::int64_t slot) const {
  const RiverMetadata::MeshFacts& mesh = outline_.mesh;
  const River::Flow flow = river_->snapshot(order_[stored_.begin + slot]);
  const std::vector<std::int32_t> layers = guess_layers(river_->mesh(), *flow);
  const std::vector<CellMixing> mixing = mixer_ ? (*mixer_)(*flow) : std::vector<CellMixing>();
  put_records(file, "mixing", slot * mesh.cells, std::ssize(mixing),
              [&](std::int64_t cell) { return mixing[cell]; });
  put_records(file, "facts", slot, 1,
              [&](std::int64_t) { return facts_of(*flow, mixing, settings_); });
  put_records(file, "layers", slot * std::ssize(layers), std::ssize(layers),
              [&](std::int64_t band) { return layers[band]; });
  const std::vector<double> beds = beds_with_stand_ins(river_->mesh(), *flow);
  put_records(file, "nodes", slot * mesh.nodes, std::ssize(node_order_), [&](std::int64_t place) {
    const std::int32_t node = node_order_[place];
    return StoredNode{beds[node], flow->depth[node], flow->velocity[node], flow->friction[node],
                      flow->wet[node]};
  });
  put_records(file, "columns", slot * mesh.nodes * mesh.levels,
              std::ssize(node_order_) * mesh.levels, [&](std::int64_t at) {
                return flow->level(node_order_[at / mesh.levels],
                                   static_cast<int>(at % mesh.levels));
              });
}

/// The window that starts at the slot's snapshot, if its end is in the file too.
void RiverStore::write_window(h5::File& file, std::int64_t slot) const {
  const std::int64_t ends = balanced_ends(outline_);
  if (ends == 0 || slot + ends > stored_.size()) return;
  const FlowWindow& window = outline_.windows[stored_.begin + slot];
  const Mesh& mesh = river_->mesh();
  const std::int64_t cells = blocks_.cells;
  const std::vector<std::int32_t> layers = choose_layers(*river_->snapshot(window.first));
  put_records(file, "tracked layers", slot * std::ssize(layers), std::ssize(layers),
              [&](std::int64_t band) { return layers[band]; });
  const River::Discharges field = river_->discharges(window);
  const bool is_backward = settings_.time.direction() < 0;
  bool withdraws = false;
  for (std::int64_t end = 0; end < ends; ++end) {
    put_records(file, "flows", (slot * ends + end) * cells, cells, [&](std::int64_t cell) {
      const CellFlow flow = is_backward ? reversed(field->ends[ends - 1 - end].cells[cell])
                                        : field->ends[end].cells[cell];
      withdraws = withdraws || flow.withdrawal > 0;
      return flow;
    });
  }
  put_records(file, "wet", slot * cells, cells,
              [&](std::int64_t cell) { return std::int32_t{field->wet[cell]}; });
  put_records(file, "faces", slot * cells, cells, [&](std::int64_t cell) {
    return faces_beyond(mesh, *field, static_cast<std::int32_t>(cell));
  });
  const std::vector<MouthRow> mouths = mouth_rows(*river_, *field, settings_.time);
  put_records(file, "mouths", slot * std::ssize(mouths), std::ssize(mouths),
              [&](std::int64_t index) { return mouths[index]; });
  put_records(file, "windows", slot, 1, [&](std::int64_t) {
    return StoredWindow{top_speed_of(mesh, *field), field->diverges ? 1 : 0, withdraws ? 1 : 0};
  });
}

void RiverStore::refill(std::int64_t first) {
  world_.together([&] { file_.reset(); });
  if (stored_.size() == 0) create();
  stored_ = {first, min(first + slots_, std::ssize(order_))};
  h5::File file = h5::File::open_to_write(path_, world_);
  world_.together([&] {
    for (std::int64_t slot = 0; river_ && slot < stored_.size(); ++slot) {
      // Each reader takes the windows that it surveyed, whose discharges it may still have.
      if ((stored_.begin + slot) % readers_.all.size() != readers_.all.rank()) continue;
      write_snapshot(file, slot);
      write_window(file, slot);
    }
  });
  world_.together([&] { file.close(); });
  if (stored_.end == std::ssize(order_)) {
    mixer_.reset();
    river_.reset();
    node_order_ = std::vector<std::int32_t>();
    trim_memory();
  }
  world_.together([&] {
    file_.emplace(h5::File::open(path_));
    blocks_.list = get_records<Blocks::Block>(file_, "blocks", 0, blocks_.count());
  });
}

Range RiverStore::places_of(std::size_t window) const {
  const FlowWindow& span = outline_.windows[window];
  const std::int64_t first = std::ranges::find(order_, span.first) - order_.begin();
  return {first, first + (span.blends() ? 2 : 1)};
}

void RiverStore::open(std::size_t window) {
  const std::int64_t first = places_of(window).begin;
  const std::int64_t end = places_of(window).end;
  if (end > stored_.end) refill(first);
  parts_ = std::exchange(next_parts_, {});
  if (std::exchange(window_, window) + 1 != window) parts_.clear();
  overview_ = {};
  world_.together([&] {
    for (std::int64_t slot = first - stored_.begin; slot < end - stored_.begin; ++slot) {
      const StoredFacts facts = get_records<StoredFacts>(file_, "facts", slot, 1).front();
      overview_.speed = max(overview_.speed, facts.speed);
      overview_.jump = max(overview_.jump, facts.jump);
    }
    const std::int64_t slot = first - stored_.begin;
    overview_.layer_of_band =
        get_records<std::int32_t>(file_, "layers", slot * (depth_bands + 1), depth_bands + 1);
    if (balanced_ends(outline_) == 0) return;
    overview_.tracked_layer_of_band = get_records<std::int32_t>(
        file_, "tracked layers", slot * (depth_bands + 1), depth_bands + 1);
    overview_.mouths =
        get_records<MouthRow>(file_, "mouths", slot * outline_.mesh.mouths, outline_.mesh.mouths);
    const StoredWindow facts = get_records<StoredWindow>(file_, "windows", slot, 1).front();
    overview_.speed = max(overview_.speed, facts.speed);
    overview_.diverges = facts.diverges != 0;
    overview_.withdraws = facts.withdraws != 0;
  });
}

Snapshot RiverStore::read_snapshot(std::int64_t slot, Range nodes,
                                   const std::vector<std::int32_t>& used) const {
  const RiverMetadata::MeshFacts& mesh = outline_.mesh;
  const std::int64_t first = slot * mesh.nodes + nodes.begin;
  const auto values = get_records<StoredNode>(file_, "nodes", first, nodes.size());
  const auto columns =
      get_records<Level>(file_, "columns", first * mesh.levels, nodes.size() * mesh.levels);
  Snapshot flow;
  flow.friction_law = mesh.friction_law;
  flow.levels = mesh.levels;
  flow.columns.reserve(used.size() * mesh.levels);
  for (const std::int64_t node : used) {
    const auto& [bed, depth, velocity, friction, wet] = values[node];
    flow.bed.push_back(bed);
    flow.depth.push_back(depth);
    flow.velocity.push_back(velocity);
    flow.friction.push_back(friction);
    flow.wet.push_back(static_cast<std::uint8_t>(wet));
    flow.columns.insert(flow.columns.end(), columns.begin() + node * mesh.levels,
                        columns.begin() + (node + 1) * mesh.levels);
  }
  return flow;
}

RiverPart RiverStore::read(Range blocks) const {
  const auto kept = parts_.find({blocks.begin, blocks.end});
  return kept != parts_.end() ? kept->second : read_from_file(window_, blocks);
}

void RiverStore::read_ahead(Range blocks) {
  if (window_ + 1 < outline_.windows.size() && places_of(window_ + 1).end <= stored_.end)
    next_parts_[{blocks.begin, blocks.end}] = read_from_file(window_ + 1, blocks);
}

RiverPart RiverStore::read_from_file(std::size_t window, Range blocks) const {
  const Range snapshots = places_of(window);
  const std::int64_t slot = snapshots.begin - stored_.begin;
  const std::int64_t end_slot = slot + snapshots.size();
  const Range cells = blocks_.cells_of(blocks);
  Range nodes = blocks_.list[blocks.begin].nodes;
  for (const Blocks::Block& block : std::span(blocks_.list).subspan(blocks.begin, blocks.size()))
    nodes = {min(nodes.begin, block.nodes.begin), max(nodes.end, block.nodes.end)};
  const auto positions = get_records<Point>(file_, "positions", nodes.begin, nodes.size());

  RiverPart part;
  part.first_cell = cells.begin;
  part.mesh.flow_on_cells = outline_.mesh.flow_on_cells;
  part.min_depth = outline_.settings.min_depth;
  std::vector<std::int32_t> places(nodes.size(), -1);
  std::vector<std::int32_t> used;
  for (const StoredCell& stored :
       get_records<StoredCell>(file_, "cells", cells.begin, cells.size())) {
    part.heads.push_back(stored.head);
    for (std::int32_t& node : part.mesh.cells.emplace_back(stored.cell).nodes) {
      node -= static_cast<std::int32_t>(nodes.begin);
      if (places[node] < 0) {
        places[node] = static_cast<std::int32_t>(used.size());
        part.mesh.nodes.push_back(positions[used.emplace_back(node)]);
      }
      node = places[node];
    }
  }
  if (!settings_.stations.empty())
    part.distances = get_records<CornerDistances>(file_, "distances", cells.begin, cells.size());
  for (std::int64_t own = slot; own < end_slot; ++own)
    part.snapshots.push_back(read_snapshot(own, nodes, used));
  const std::int64_t ends = balanced_ends(outline_);
  if (ends == 0) return part;
  part.wet =
      get_records<std::int32_t>(file_, "wet", slot * blocks_.cells + cells.begin, cells.size());
  part.faces =
      get_records<FacesBeyond>(file_, "faces", slot * blocks_.cells + cells.begin, cells.size());
  part.pace = settings_.mixing.pace();
  for (std::int64_t own = slot; own < end_slot; ++own)
    part.mixings.push_back(
        get_records<CellMixing>(file_, "mixing", own * blocks_.cells + cells.begin,
                                settings_.mixing.varies_by_cell() ? cells.size() : 0));
  for (std::int64_t end = 0; end < ends; ++end)
    part.flows.push_back(get_records<CellFlow>(
        file_, "flows", (slot * ends + end) * blocks_.cells + cells.begin, cells.size()));
  return part;
}

}  // namespace thalweg
