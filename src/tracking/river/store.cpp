#include "tracking/river/store.hpp"

#include <algorithm>
#include <cmath>

#include "core/system.hpp"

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
  std::int64_t crossing_is_absolute;
};

/// The file holds the structures as they are in memory, as lists of 32-bit words.
template <class T>
h5::Block words_of(Range items) {
  static_assert(sizeof(T) % 4 == 0 && std::is_trivially_copyable_v<T>);
  constexpr std::int64_t words = sizeof(T) / 4;
  return {{items.begin * words}, {items.size() * words}};
}

template <class T>
void add_records(h5::File& file, const char* name, std::int64_t count) {
  file.add(name, h5::Type::int32, words_of<T>({0, count}).count);
}

/// Writes `item(index)` for each index below `count`, from the place `first` on.
template <class Item>
void put_records(const h5::File& file, const char* name, std::int64_t first, std::int64_t count,
                 const Item& item) {
  using T = decltype(item(0));
  constexpr std::int64_t at_a_time = 1 << 16;
  h5::Dataset dataset = file.dataset(name);
  std::vector<T> batch;
  for (std::int64_t done = 0; done < count; done += at_a_time) {
    batch.resize(std::min(at_a_time, count - done));
    for (std::int64_t index = 0; index < std::ssize(batch); ++index)
      batch[index] = item(done + index);
    dataset.write(words_of<T>({first + done, first + done + std::ssize(batch)}), h5::Type::int32,
                  batch.data());
  }
}

template <class T>
std::vector<T> get_records(const std::optional<h5::File>& file, const char* name,
                           std::int64_t first, std::int64_t count) {
  std::vector<T> items(count);
  if (file && count > 0)
    file->dataset(name).read(words_of<T>({first, first + count}), h5::Type::int32, items.data());
  return items;
}

std::vector<std::size_t> snapshots_in_order(const RiverOutline& outline) {
  std::vector<std::size_t> order;
  for (const FlowWindow& window : outline.windows)
    order.insert(order.end(), {window.first, window.second});
  order.erase(std::unique(order.begin(), order.end()), order.end());
  return order;
}

double snapshot_bytes(const RiverOutline::Facts& mesh) {
  return static_cast<double>(mesh.nodes * (sizeof(StoredNode) + mesh.levels * sizeof(Level)) +
                             mesh.cells * sizeof(float));
}

std::int64_t slots_for(const RiverOutline& outline, double room) {
  const auto needed = static_cast<double>(snapshots_in_order(outline).size());
  return static_cast<std::int64_t>(min(needed, max(2.0, room / snapshot_bytes(outline.mesh))));
}

StoredFacts facts_of(const Snapshot& flow, const TrackerSettings& settings) {
  StoredFacts facts{0, 0, flow.crossing_is_absolute ? 1 : 0};
  for (std::int32_t node = 0; node < std::ssize(flow.bed); ++node) {
    const Symmetric2<double> mixing = mixing_at(flow, settings.mixing, node);
    facts.speed = max(facts.speed, length(flow.velocity[node]));
    facts.jump = max(facts.jump, std::sqrt(2 * (mixing.xx + mixing.yy) * settings.time.step));
  }
  for (const Level& level : flow.columns)
    facts.speed = max<double>(facts.speed, length(level.velocity.horizontal()));
  return facts;
}

}  // namespace

RiverStore::RiverStore(const Communicator& world, const Readers& readers,
                       std::shared_ptr<const River> river, const RiverOutline& outline,
                       const TrackerSettings& settings, std::filesystem::path file)
    : world_(world),
      readers_(readers),
      river_(std::move(river)),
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

double RiverStore::bytes(const RiverOutline& outline, double room_for_snapshots) {
  return static_cast<double>(outline.mesh.cells * sizeof(StoredCell) +
                             outline.mesh.nodes * sizeof(Point)) +
         static_cast<double>(slots_for(outline, room_for_snapshots)) * snapshot_bytes(outline.mesh);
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
}

void RiverStore::create() {
  const RiverOutline::Facts& mesh = outline_.mesh;
  h5::File file = h5::File::create(path_, world_);
  file.stamp(
      "The river, for the ranks of a run to read their parts from. It can be removed once that has "
      "ended");
  add_records<Blocks::Block>(file, "blocks", blocks_.count());
  add_records<StoredCell>(file, "cells", mesh.cells);
  add_records<Point>(file, "positions", mesh.nodes);
  add_records<StoredFacts>(file, "facts", slots_);
  add_records<std::int32_t>(file, "layers", slots_ * (depth_bands + 1));
  add_records<float>(file, "demands", slots_ * mesh.cells);
  add_records<StoredNode>(file, "nodes", slots_ * mesh.nodes);
  if (mesh.levels > 0) add_records<Level>(file, "columns", slots_ * mesh.nodes * mesh.levels);
  world_.together([&] {
    if (river_) write_mesh(file);
  });
  world_.together([&] { file.close(); });
}

void RiverStore::write_snapshot(h5::File& file, std::int64_t slot) const {
  const RiverOutline::Facts& mesh = outline_.mesh;
  const River::Flow flow = river_->snapshot(order_[stored_.begin + slot]);
  const std::vector<std::int32_t> layers = guess_layers(river_->mesh(), *flow);
  const std::vector<CellDemands> demands = cell_demands(river_->mesh(), *flow, settings_);
  put_records(file, "facts", slot, 1, [&](std::int64_t) { return facts_of(*flow, settings_); });
  put_records(file, "layers", slot * std::ssize(layers), std::ssize(layers),
              [&](std::int64_t band) { return layers[band]; });
  put_records(file, "demands", slot * mesh.cells, mesh.cells,
              [&](std::int64_t cell) { return static_cast<float>(demands[cell].packed()); });
  put_records(file, "nodes", slot * mesh.nodes, std::ssize(node_order_), [&](std::int64_t place) {
    const std::int32_t node = node_order_[place];
    return StoredNode{flow->bed[node], flow->depth[node], flow->velocity[node],
                      flow->friction[node], flow->wet[node]};
  });
  if (mesh.levels == 0) return;
  put_records(file, "columns", slot * mesh.nodes * mesh.levels,
              std::ssize(node_order_) * mesh.levels, [&](std::int64_t at) {
                return flow->level(node_order_[at / mesh.levels],
                                   static_cast<int>(at % mesh.levels));
              });
}

void RiverStore::refill(std::int64_t first) {
  world_.together([&] { file_.reset(); });
  if (stored_.size() == 0) create();
  stored_ = {first, min(first + slots_, std::ssize(order_))};
  h5::File file = h5::File::open_to_write(path_, world_);
  world_.together([&] {
    for (std::int64_t slot = readers_.all.rank(); river_ && slot < stored_.size();
         slot += readers_.all.size())
      write_snapshot(file, slot);
  });
  world_.together([&] { file.close(); });
  if (stored_.end == std::ssize(order_)) {
    river_.reset();
    node_order_ = std::vector<std::int32_t>();
    trim_memory();
  }
  world_.together([&] {
    file_.emplace(h5::File::open(path_));
    blocks_.list = get_records<Blocks::Block>(file_, "blocks", 0, blocks_.count());
  });
}

void RiverStore::open(std::size_t window) {
  const FlowWindow& span = outline_.windows[window];
  const std::int64_t first = std::ranges::find(order_, span.first) - order_.begin();
  const std::int64_t end = first + (span.blends() ? 2 : 1);
  if (end > stored_.end) refill(first);
  seconds_ = span.to - span.from;
  open_slots_.clear();
  overview_ = {};
  world_.together([&] {
    for (std::int64_t slot = first - stored_.begin; slot < end - stored_.begin; ++slot) {
      const StoredFacts facts =
          get_records<StoredFacts>(file_, "facts", open_slots_.emplace_back(slot), 1).front();
      overview_.speed = max(overview_.speed, facts.speed);
      overview_.jump = max(overview_.jump, facts.jump);
    }
    overview_.layer_of_band = get_records<std::int32_t>(
        file_, "layers", open_slots_.front() * (depth_bands + 1), depth_bands + 1);
  });
}

Snapshot RiverStore::read_snapshot(std::int64_t slot, Range nodes,
                                   const std::vector<std::int32_t>& used) const {
  const RiverOutline::Facts& mesh = outline_.mesh;
  const std::int64_t first = slot * mesh.nodes + nodes.begin;
  const auto values = get_records<StoredNode>(file_, "nodes", first, nodes.size());
  const auto columns =
      get_records<Level>(file_, "columns", first * mesh.levels, nodes.size() * mesh.levels);
  Snapshot flow;
  flow.friction_law = mesh.friction_law;
  flow.levels = mesh.levels;
  flow.crossing_is_absolute =
      get_records<StoredFacts>(file_, "facts", slot, 1).front().crossing_is_absolute != 0;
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
  const Range cells = blocks_.cells_of(blocks);
  Range nodes = blocks_.list[blocks.begin].nodes;
  for (const Blocks::Block& block : std::span(blocks_.list).subspan(blocks.begin, blocks.size()))
    nodes = {min(nodes.begin, block.nodes.begin), max(nodes.end, block.nodes.end)};
  const auto positions = get_records<Point>(file_, "positions", nodes.begin, nodes.size());

  RiverPart part;
  part.seconds = seconds_;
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
  part.demands.resize(cells.size());
  for (const std::int64_t slot : open_slots_) {
    const Snapshot& flow = part.snapshots.emplace_back(read_snapshot(slot, nodes, used));
    const auto demands =
        get_records<float>(file_, "demands", slot * blocks_.cells + cells.begin, cells.size());
    // Where the water comes or goes between two snapshots, the depth changes fast.
    const bool feels_shore =
        open_slots_.size() > 1 && settings_.mixing.scheme == Scheme::well_mixed;
    for (std::size_t index = 0; index < demands.size(); ++index)
      part.demands[index].include(
          {std::abs(demands[index]),
           demands[index] < 0 || (feels_shore && !flow.is_wet(part.mesh.cells[index]))});
  }
  return part;
}

}  // namespace thalweg
