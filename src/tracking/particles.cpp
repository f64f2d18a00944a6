#include "tracking/particles.hpp"

#include <algorithm>

#include "tracking/squadron.hpp"

namespace thalweg {

Particles::Particles(std::int64_t count) {
  data_.count = count;
  data_.for_each_array([&]<class T>(const char* name, T*& values) {
    const Array<char>& array =
        memory_.emplace_back(std::string(name), (count + particles_in_squadron) * sizeof(T));
    values = reinterpret_cast<T*>(array.data());
  });
}

void Particles::place(const ReleasePlan& plan, const StepClock& clock, std::int64_t first_id) {
  constexpr std::int64_t batch = 16384;
  const ParticleData particles = data_;
  const Array<Start> starts = uninitialised<Start>("starts", batch);
  std::vector<Start> staging;
  for (std::int64_t first = 0; first < particles.count; first += batch) {
    const std::int64_t count = std::min(batch, particles.count - first);
    fill_from_host(starts.data(), count, staging, [&](std::span<Start> filled) {
      for (std::int64_t index = 0; index < count; ++index) {
        filled[index] = plan.start_of(first_id + first + index);
        filled[index].time = clock.ticks_at(filled[index].time);
      }
    });
    for_each(
        "place particles", count, KOKKOS_LAMBDA(std::int64_t index) {
          const Start& start = starts(index);
          const std::int64_t slot = first + index;
          particles.id[slot] = first_id + slot;
          particles.cell[slot] = start.spot.cell;
          particles.x[slot] = static_cast<float>(start.spot.offset.x);
          particles.y[slot] = static_cast<float>(start.spot.offset.y);
          particles.fraction[slot] = static_cast<float>(start.fraction);
          particles.fate[slot] = fate::waiting;
          particles.since[slot] = start.time;
        });
  }
}

std::int64_t Particles::release_until(double tick) {
  const ParticleData particles = data_;
  return sum_over(
      "release particles", particles.count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & count) {
        if (particles.fate[slot] == fate::waiting && particles.since[slot] <= tick) {
          particles.fate[slot] = fate::active;
          ++count;
        }
      });
}

std::int64_t Particles::count_with(std::int32_t wanted_fate) const {
  const std::int32_t* fates = data_.fate;
  return sum_over(
      "count fates", data_.count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & count) {
        count += fates[slot] == wanted_fate ? 1 : 0;
      });
}

}  // namespace thalweg
