#include "tracking/particles.hpp"

#include <algorithm>

#include "core/totals.hpp"
#include "tracking/step/particle_block.hpp"

namespace thalweg {

Particles::Particles(const ParticleData& wanted) : data_(wanted) {
  data_.stride = data_.count + particles_in_particle_block;
  data_.for_each_member([&]<class T>(const std::string& name, T*& values, std::int32_t arrays) {
    if (arrays > 0)
      values = static_cast<T*>(
          memory_.emplace_back(device::allocate(name.c_str(), arrays * data_.stride * sizeof(T)))
              .get());
  });
}

void Particles::save(CheckpointWriter& checkpoint, std::int64_t total, Range share) {
  data_.for_each_array([&]<class T>(const std::string& name, T* values) {
    std::vector<T> staging;
    checkpoint.add("particles/" + name, total, share,
                   on_host<T>(values, data_.count, staging).data());
  });
}

void Particles::restore(const h5::File& checkpoint, Range share) {
  data_.for_each_array([&]<class T>(const std::string& name, T* values) {
    std::vector<T> staging;
    fill_from_host(values, data_.count, staging, [&](std::span<T> filled) {
      checkpoint.dataset("particles/" + name)
          .read({{share.begin}, {share.size()}}, h5::type_of<T>(), filled.data());
    });
  });
}

void Particles::convert_to_cell_coordinates(const Sampler& sampler) {
  const ParticleData particles = data_;
  for_each(
      "convert coordinates", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        const Four<std::int32_t>& corners = sampler.cell(particles.cell[slot]).nodes;
        const Point held = to_cell_coordinates(sampler.map_of(corners), corners.c == corners.d,
                                               {particles.x[slot], particles.y[slot]});
        particles.x[slot] = static_cast<float>(held.x);
        particles.y[slot] = static_cast<float>(held.y);
      });
}

std::int64_t Particles::release_until(double tick, const Model& model, const Sampler& sampler) {
  const ParticleData particles = data_;
  const ReleaseTable release_table = model.physics.release_table;
  const double bound = model.vertical_bound;
  return sum_over(
      "release particles", particles.count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & count) {
        const double since = particles.since[slot];
        if (particles.fate[slot] != fate::waiting || since > tick) return;
        double fraction = particles.fraction[slot];
        if (const Datum datum = release_table.batch_of(particles.id[slot]).datum;
            datum != Datum::depth_fraction) {
          const NodeWeights at = sampler.locate(particles, slot, since).at;
          fraction = (fraction - (datum == Datum::elevation ? sampler.bed(at) : 0)) /
                     max(sampler.depth(at), 1e-9);
        }
        particles.fraction[slot] = static_cast<float>(clamp(fraction, bound, 1 - bound));
        particles.fate[slot] =
            sampler.is_wet(particles.cell[slot], since) ? fate::active : fate::stranded;
        ++count;
      });
}

void Particles::follow_the_water(double tick, const ReleaseTable& release_table,
                                 const Sampler& sampler) {
  const ParticleData particles = data_;
  const ReleaseTable releases = release_table;
  for_each(
      "follow the water", particles.count, KOKKOS_LAMBDA(std::int64_t slot) {
        if (particles.fate[slot] != fate::active && particles.fate[slot] != fate::stranded) return;
        const bool wet = sampler.is_wet(particles.cell[slot], tick);
        if (particles.fate[slot] != (wet ? fate::stranded : fate::active)) return;
        // One that has run onto a bank lies in a wet cell.
        if (wet && releases.behaviours[releases.batch_of(particles.id[slot]).release].strands)
          return;
        particles.fate[slot] = wet ? fate::active : fate::stranded;
        particles.since[slot] = tick;
      });
}

std::array<std::int64_t, fate::count> Particles::count_fates(double tick) const {
  using Counts = Totals<fate::count>;
  constexpr std::int64_t run = lanes > 1 ? 1024 : 1;
  const ParticleData particles = data_;
  Buffer<Counts> result("counts of fates");
  total_over(
      "count fates", (particles.count + run - 1) / run, result.reserve(1),
      KOKKOS_LAMBDA(std::int64_t part, Counts & counts) {
        const std::int64_t end = min(particles.count, (part + 1) * run);
        for (std::int64_t slot = part * run; slot < end; ++slot)
          ++counts.sums[particles.fate_at(slot, tick)];
      });
  return std::to_array(result.read(1).front().sums);
}

}  // namespace thalweg
