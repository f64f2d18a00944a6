#include "tracking/step/own_motion.hpp"

#include "core/device.hpp"
#include "core/random.hpp"
#include "core/runtime.hpp"
#include "plugins/vectors.hpp"
#include "tracking/input.hpp"
#include "tracking/step/particle_block.hpp"

namespace thalweg {
namespace {

struct DescribeTracer {
  ParticleData particles;
  ReleaseTable release_table;
  Sampler sampler;
  RandomKey key;
  double tick, start, seconds_a_tick;
  std::int32_t release;
  std::int64_t first_slot;
  plugin::Tracer* tracers;
  plugin::Vector* results;

  KOKKOS_FUNCTION void operator()(std::int64_t index) const {
    const std::int64_t slot = first_slot + index;
    const std::int64_t id = particles.id[slot];
    tracers[index].id = -1;
    results[index] = {0, 0, 0};
    if (particles.fate[slot] != fate::active || release_table.batch_of(id).release != release)
      return;
    const double now = max(tick, particles.since[slot]);
    const Sample at = sampler(particles, slot, now);
    const Four<double> random = draw(key, id, static_cast<std::uint32_t>(tick));
    tracers[index] = {id,
                      start + now * seconds_a_tick,
                      {at.position.x, at.position.y, at.bed + at.fraction * at.depth},
                      for_plugin(at.velocity),
                      at.depth,
                      at.fraction,
                      at.shear_stress,
                      {random.a, random.b, random.c, random.d}};
  }
};

/// Returns how many are unsound.
std::int64_t take_results(const plugin::Vector* results, std::int64_t count, double direction,
                          const Vec3<float*> velocities) {
  return sum_over(
      "take own velocities", count, KOKKOS_LAMBDA(std::int64_t slot, std::int64_t & unsound) {
        const Point3 velocity = direction * from_plugin(results[slot]);
        if (!(dot(velocity, velocity) < fastest_from_plugin * fastest_from_plugin)) ++unsound;
        for (int axis = 0; axis < 3; ++axis)
          velocities[axis][slot] += static_cast<float>(velocity[axis]);
      });
}

}  // namespace

Vec3<const float*> OwnMotion::find(const ParticleData& particles, std::int64_t count,
                                   const ReleaseTable& release_table, const Sampler& sampler,
                                   double tick) {
  const Timing& time = settings_.time;
  const std::int64_t padded = count + particles_in_particle_block;
  float* x = velocities_.zeros(3 * padded);
  const Vec3<float*> velocities{x, x + padded, x + 2 * padded};
  // On a CPU a lot stays in the cache from one kernel to the next.
  const std::int64_t lot = device::is_apart() ? count : std::int64_t{2048} * Runtime::threads();
  for (std::int32_t index = 0; index < std::ssize(settings_.releases); ++index) {
    const Release& release = settings_.releases[index];
    if (!release.behaviour) continue;
    for (std::int64_t first = 0; first < count; first += lot) {
      const std::int64_t size = min(lot, count - first);
      for_each("describe tracers", size,
               DescribeTracer{particles, release_table, sampler,
                              random_key(settings_.seed, Stream::behaviour), tick, time.start,
                              time.direction() * time.step, index, first, tracers_.reserve(size),
                              results_.reserve(size)});
      release.behaviour->apply(tracers_.data(), results_.data(), size);
      if (take_results(results_.data(), size, time.direction(),
                       {velocities.x + first, velocities.y + first, velocities.z + first}) > 0)
        refuse_behaviour(release, StepClock(time).time_at(tick));
    }
  }
  return {velocities.x, velocities.y, velocities.z};
}

}  // namespace thalweg
