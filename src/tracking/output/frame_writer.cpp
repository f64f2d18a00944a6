#include "tracking/output/frame_writer.hpp"

#include <cmath>

#include "tracking/output/frame_layout.hpp"

namespace thalweg {
namespace {

THALWEG_INLINE std::int64_t column_of(std::int64_t id, std::int64_t stride) {
  return stride == 1 ? id : id / stride;
}

}  // namespace

FrameWriter::FrameWriter(const Communicator& communicator, const RiverMetadata& river,
                         const TrackerSettings& settings, const ParticleData& particles,
                         BinSort& sort)
    : settings_(settings),
      particles_(particles),
      layout_(tracker_layout(settings, river)),
      distributor_(communicator, layout_.columns, sort),
      rows_(layout_, river.mesh.source_cells) {}

void FrameWriter::sort_by_column(std::int32_t last_fate) {
  const ParticleData particles = particles_;
  const std::int64_t stride = settings_.output.stride;
  distributor_.sort(
      particles.count, KOKKOS_LAMBDA(std::int64_t slot)->std::int64_t {
        const std::int64_t id = particles.id[slot];
        if (particles.fate[slot] < fate::active || particles.fate[slot] > last_fate) return -1;
        return stride == 1 || id % stride == 0 ? column_of(id, stride) : -1;
      });
}

void FrameWriter::write_origins(ParticleFile& file, const ReleasePlan& plan) {
  if (rows_.origins({0, 0}, plan, 1).empty()) return;
  for (std::int64_t round = 0; round < distributor_.rounds(); ++round) {
    const Range columns = distributor_.columns_in(round);
    file.write(0, columns, rows_.origins(columns, plan, settings_.output.stride));
  }
}

ColumnDistributor::MakeRows<Sample> FrameWriter::frame_rows() {
  return [this](Range columns, std::span<const Sample> samples) {
    return rows_.frame(columns, samples);
  };
}

void FrameWriter::write_frame(ParticleFile& file, std::int64_t frame, const Sampler& sampler,
                              double tick, bool defers) {
  if (!settings_.output.positions) return;
  const ParticleData particles = particles_;
  const std::int64_t stride = settings_.output.stride;
  sort_by_column(fate::deposited);
  deferred_ = {&file, frame, {}};
  distributor_.for_each_round<Sample>(
      KOKKOS_LAMBDA(std::int64_t slot) {
        Sample sample = sampler(particles, slot, tick);
        sample.column = column_of(particles.id[slot], stride);
        return sample;
      },
      [&](std::int64_t round, std::span<const Sample> samples) {
        if (!defers) return distributor_.write_round(file, frame, round, samples, frame_rows());
        deferred_.rounds.emplace_back(samples.begin(), samples.end());
      });
}

void FrameWriter::go_on(double share) {
  auto& [file, frame, rounds] = deferred_;
  const double wanted = std::ceil(min(share, 1.0) * static_cast<double>(rounds.size()));
  for (auto count = std::lround(wanted); count > 0; --count) {
    distributor_.write_round<Sample>(*file, frame, distributor_.rounds() - std::ssize(rounds),
                                     rounds.front(), frame_rows());
    rounds.pop_front();
  }
}

void FrameWriter::write_fates(ParticleFile& file, const Sampler& sampler, double tick) {
  const ParticleData particles = particles_;
  const std::int64_t stride = settings_.output.stride;
  const double start = settings_.time.start;
  const double tick_seconds = settings_.time.direction() * settings_.time.step;
  sort_by_column(fate::hatched);
  distributor_.distribute<FateSample>(
      file, 0,
      KOKKOS_LAMBDA(std::int64_t slot) {
        const double since = particles.fate[slot] == fate::active ? tick : particles.since[slot];
        return FateSample{
            column_of(particles.id[slot], stride), sampler.locate(particles, slot, tick).position,
            start + since * tick_seconds, particles.fraction[slot], particles.fate_at(slot, tick)};
      },
      [&](Range columns, std::span<const FateSample> samples) {
        return rows_.fates(columns, samples);
      });
  for (int zone = 0; zone < particles.zones; ++zone) {
    const double* residence = particles.residence_in(zone);
    distributor_.distribute<ValueSample>(
        file, 0,
        KOKKOS_LAMBDA(std::int64_t slot) {
          return ValueSample{column_of(particles.id[slot], stride), residence[slot]};
        },
        [&](Range columns, std::span<const ValueSample> samples) {
          return rows_.values(columns, samples, residence_path(settings_.zones[zone]));
        });
  }
}

}  // namespace thalweg
