#include "tracking/frame_writer.hpp"

#include <algorithm>

namespace thalweg {
namespace {

/// Columns in runs of `width`, of which each round deals one to every rank.
struct Deal {
  std::int64_t width;
  std::int64_t rounds;

  Deal(const FrameLayout& layout, int ranks)
      : width(std::min(layout.slab(), (layout.columns + ranks - 1) / ranks)),
        rounds((layout.columns + width * ranks - 1) / (width * ranks)) {}
};

}  // namespace

FrameWriter::FrameWriter(const Communicator& communicator, const River& river, const Model& model,
                         std::int64_t particles)
    : communicator_(communicator),
      layout_(tracker_layout(particles)),
      rows_(river.mesh.source_cells) {
  const auto& [mesh, flow] = river;
  std::vector<SampledCell> cells;
  cells.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells) {
    cells.push_back({{cell.nodes[0], cell.nodes[1], cell.nodes[2], cell.nodes[3]}, cell.source});
  }
  std::vector<SampledNode> nodes;
  nodes.reserve(mesh.nodes.size());
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    nodes.push_back({mesh.nodes[node], flow.bed[node], flow.depth[node], flow.velocity[node]});
  }
  cells_ = upload("sampled cells", cells);
  nodes_ = upload("sampled nodes", nodes);
  columns_ = upload("sampled columns", flow.columns);
  sampler_ = {cells_.data(), nodes_.data(), columns_.data(), model.layer_of_band, flow.levels};
}

void FrameWriter::write(ParticleFile& file, std::int64_t frame, const ParticleData& particles,
                        BinSort& sort) {
  const int ranks = communicator_.size();
  const Deal deal(layout_, ranks);
  const std::int64_t width = deal.width;
  const std::int64_t unwritten = deal.rounds * ranks;
  sort.sort(
      particles.count, unwritten + 1, KOKKOS_LAMBDA(std::int64_t slot) {
        return particles.fate[slot] == fate::active ? particles.id[slot] / width : unwritten;
      });

  const Sampler sampler = sampler_;
  const std::uint32_t* order = sort.order();
  for (std::int64_t round = 0; round < deal.rounds; ++round) {
    std::vector<Range> send;
    std::int64_t count = 0;
    for (int rank = 0; rank < ranks; ++rank) {
      send.push_back({count, count + sort.counts()[round * ranks + rank]});
      count = send.back().end;
    }
    make_room(samples_, "samples", count);
    Sample* samples = samples_.data();
    for_each(
        "sample particles", count, KOKKOS_LAMBDA(std::int64_t index) {
          samples[index] = sampler(particles, order[index]);
          samples[index].column = particles.id[order[index]];
        });
    order += count;

    std::span<const Sample> mine = on_host<Sample>(samples, count, staging_);
    if (ranks > 1) {
      const Routes routes = communicator_.route(std::move(send));
      received_.resize(routes.receive.back().end);
      communicator_.exchange(routes, mine.data(), received_.data(), sizeof(Sample));
      mine = received_;
    }
    const std::int64_t first = (round * ranks + communicator_.rank()) * width;
    const Range columns{std::min(first, layout_.columns), std::min(first + width, layout_.columns)};
    file.write(frame, columns, rows_.fill(columns, mine));
  }
}

}  // namespace thalweg
