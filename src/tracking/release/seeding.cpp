#include "tracking/release/seeding.hpp"

#include "core/device.hpp"

namespace thalweg {
namespace {

THALWEG_INLINE void seed(const ParticleData& particles, const StartTable& starts, std::int64_t slot,
                         std::int64_t id, const Placement& placed) {
  const InitialState start = starts.state_of(id, placed);
  particles.id[slot] = id;
  particles.cell[slot] = placed.spot.cell;
  particles.x[slot] = static_cast<float>(placed.spot.offset.x);
  particles.y[slot] = static_cast<float>(placed.spot.offset.y);
  particles.fraction[slot] = static_cast<float>(start.height);
  particles.fate[slot] = fate::waiting;
  particles.since[slot] = start.tick;
  if (particles.has_trait) particles.trait[slot] = start.trait;
  if (particles.has_expiry) particles.expiry[slot] = start.expiry;
}

void seed_all(const ParticleData particles, const StartTable starts, const SpreadView spreads,
              std::int64_t first_id) {
  for_each(
      "place and seed particles", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        seed(particles, starts, slot, first_id + slot, spreads.place(starts, first_id + slot));
      });
}

void place(const StartTable starts, const SpreadView spreads, Range ids, Placement* placements) {
  for_each(
      "place particles", ids.size(), KOKKOS_LAMBDA(std::int64_t index) {
        placements[index] = spreads.place(starts, ids.begin + index);
      });
}

void seed_at(const ParticleData particles, const StartTable starts, std::int64_t first_slot,
             Range ids, const Placement* placements) {
  for_each(
      "seed particles", ids.size(), KOKKOS_LAMBDA(std::int64_t index) {
        seed(particles, starts, first_slot + index, ids.begin + index, placements[index]);
      });
}

/// Each rank takes a copy of the reader's tables, unless they outweigh its particles or a release
/// is from a file.
bool shares_tables(const TrackerInput& input, std::int64_t particles) {
  const auto portions = input.placer ? std::ssize(input.placer->spreads().portions) : 0;
  const bool are_small =
      input.readers.served.size() == 1 ||
      input.readers.served.sum(portions) <= max<std::int64_t>(particles / 16, 1 << 16);
  return are_small &&
         !input.settings.any_release([](const Release& one) { return one.earlier.has_value(); });
}

void broadcast(const Communicator& served, SpreadTables& tables) {
  served.broadcast(tables.spreads);
  served.broadcast(tables.portions);
  served.broadcast(tables.sums);
  served.broadcast(tables.guides);
  served.broadcast(tables.points);
}

}  // namespace

void seed_particles(const TrackerInput& input, const ParticleData& particles, std::int64_t first_id,
                    std::int64_t most) {
  const Communicator& served = input.readers.served;
  const bool shares = shares_tables(input, most);
  SpreadTables copy;
  if (shares && served.size() > 1) {
    if (input.placer) copy = input.placer->spreads();
    broadcast(served, copy);
  }
  const SpreadTables& tables = input.placer ? input.placer->spreads() : copy;
  Uploads show;
  const StartTable starts = input.plan.start_table(show);
  const SpreadView spreads{
      show(tables.spreads), show(tables.portions),
      show(tables.sums),    show(tables.guides),
      show(tables.points),  input.settings.mixing.scheme == Scheme::well_mixed};
  if (shares) {
    seed_all(particles, starts, spreads, first_id);
    return device::wait();
  }

  constexpr std::int64_t at_a_time = 16384;
  Buffer<Placement> on_device("placements");
  for (std::int64_t first = 0; first < most; first += at_a_time) {
    const Range ids{first_id + first, first_id + clamp(particles.count, first, first + at_a_time)};
    std::vector<Placement> for_all;
    std::vector<std::int64_t> counts;
    for (const Range wanted : served.gather_all(std::vector{ids})) {
      if (!input.placer) break;
      place(starts, spreads, wanted, on_device.reserve(wanted.size()));
      std::vector<Placement> placed = on_device.read(wanted.size());
      input.placer->place_from_files(wanted, placed.data());
      for_all.insert(for_all.end(), placed.begin(), placed.end());
      counts.push_back(wanted.size());
    }
    std::vector<Placement> own(ids.size());
    served.exchange({packed(counts), packed(std::vector{ids.size()})}, for_all.data(), own.data(),
                    sizeof(Placement));
    seed_at(particles, starts, first, ids, on_device.assign(own));
  }
  device::wait();
}

}  // namespace thalweg
