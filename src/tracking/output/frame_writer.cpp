#include "tracking/output/frame_writer.hpp"

#include <algorithm>

#include "tracking/output/frame_layout.hpp"

namespace thalweg {

FrameWriter::FrameWriter(const Communicator& communicator, const River& river,
                         const TrackerSettings& settings, const ParticleData& particles,
                         BinSort& sort)
    : communicator_(communicator),
      settings_(settings),
      particles_(particles),
      sort_(sort),
      layout_(tracker_layout(settings, river)),
      width_(std::min(slab_of(layout_.columns),
                      (layout_.columns + communicator.size() - 1) / communicator.size())),
      rounds_((layout_.columns - 1) / (width_ * communicator.size()) + 1),
      rows_(layout_, river.mesh().source_cells()) {}

Range FrameWriter::columns_in(std::int64_t round) const {
  const std::int64_t first = (round * communicator_.size() + communicator_.rank()) * width_;
  return {std::min(first, layout_.columns), std::min(first + width_, layout_.columns)};
}

void FrameWriter::sort_by_column(std::int32_t last_fate) {
  const ParticleData particles = particles_;
  const std::int64_t stride = settings_.output.stride;
  const std::int64_t ids_in_run = width_ * stride;
  const std::int64_t unwritten = rounds_ * communicator_.size();
  sort_.sort(
      particles.count, unwritten + 1, KOKKOS_LAMBDA(std::int64_t slot) {
        const std::int64_t id = particles.id[slot];
        const bool wanted =
            particles.fate[slot] >= fate::active && particles.fate[slot] <= last_fate;
        return wanted && (stride == 1 || id % stride == 0) ? id / ids_in_run : unwritten;
      });
}

template <class Row, class MakeSample>
void FrameWriter::deal(ParticleFile& file, std::int64_t row, const MakeSample& sample,
                       const std::function<RowValues(Range, std::span<const Row>)>& rows) {
  const int ranks = communicator_.size();
  const std::int64_t* ids = particles_.id;
  const std::int64_t stride = settings_.output.stride;
  const std::uint32_t* order = sort_.order();
  for (std::int64_t round = 0; round < rounds_; ++round) {
    std::vector<Range> send;
    std::int64_t count = 0;
    for (int rank = 0; rank < ranks; ++rank) {
      send.push_back({count, count + sort_.counts()[round * ranks + rank]});
      count = send.back().end;
    }
    make_room(samples_, "samples", count * sizeof(Row));
    Row* samples = reinterpret_cast<Row*>(samples_.data());
    for_each(
        "sample particles", count, KOKKOS_LAMBDA(std::int64_t index) {
          samples[index] = sample(order[index]);
          samples[index].column = stride == 1 ? ids[order[index]] : ids[order[index]] / stride;
        });
    order += count;

    std::span<const char> mine = on_host<char>(samples_.data(), count * sizeof(Row), staging_);
    if (ranks > 1) {
      const Routes routes = communicator_.route(std::move(send));
      received_.resize(routes.receive.back().end * sizeof(Row));
      communicator_.exchange(routes, mine.data(), received_.data(), sizeof(Row));
      mine = received_;
    }
    file.write(row, columns_in(round),
               rows(columns_in(round),
                    {reinterpret_cast<const Row*>(mine.data()), mine.size() / sizeof(Row)}));
  }
}

void FrameWriter::write_origins(ParticleFile& file, const ReleasePlan& plan) {
  if (rows_.origins({0, 0}, plan, 1).empty()) return;
  for (std::int64_t round = 0; round < rounds_; ++round) {
    file.write(0, columns_in(round),
               rows_.origins(columns_in(round), plan, settings_.output.stride));
  }
}

void FrameWriter::write_frame(ParticleFile& file, std::int64_t frame, const Sampler& sampler,
                              double tick) {
  if (!settings_.output.positions) return;
  const ParticleData particles = particles_;
  sort_by_column(fate::deposited);
  deal<Sample>(
      file, frame, KOKKOS_LAMBDA(std::int64_t slot) { return sampler(particles, slot, tick); },
      [&](Range columns, std::span<const Sample> samples) {
        return rows_.frame(columns, samples);
      });
}

void FrameWriter::write_fates(ParticleFile& file, const Sampler& sampler, double tick) {
  if (!settings_.output.fates) return;
  const ParticleData particles = particles_;
  const double start = settings_.time.start;
  const double tick_seconds = settings_.time.direction() * settings_.time.step;
  sort_by_column(fate::decayed);
  deal<FateSample>(
      file, 0,
      KOKKOS_LAMBDA(std::int64_t slot) {
        const double since = particles.fate[slot] == fate::active ? tick : particles.since[slot];
        return FateSample{0, sampler.locate(particles, slot, tick).position,
                          start + since * tick_seconds, particles.fraction[slot],
                          particles.fate[slot]};
      },
      [&](Range columns, std::span<const FateSample> samples) {
        return rows_.fates(columns, samples);
      });
  for (int zone = 0; zone < particles.zones; ++zone) {
    const double* residence = particles.residence[zone];
    deal<ValueSample>(
        file, 0,
        KOKKOS_LAMBDA(std::int64_t slot) {
          return ValueSample{0, residence[slot]};
        },
        [&](Range columns, std::span<const ValueSample> samples) {
          return rows_.values(columns, samples, residence_path(settings_.zones[zone]));
        });
  }
}

}  // namespace thalweg
