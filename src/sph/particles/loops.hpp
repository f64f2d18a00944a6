#pragma once

// Loops over groups, and what they add up.

#include "core/device.hpp"
#include "sph/particles/fluid.hpp"
#include "sph/particles/pairs.hpp"
#include "sph/particles/reduction.hpp"

namespace thalweg::sph {

/// Calls `body(own, index)` for each group of this rank's own particles.
template <class Body>
void for_each_group(const char* label, const FluidView& fluid, const Body& body) {
  const Group* groups = fluid.groups;
  const Vec3<const std::int32_t*> positions = fluid.cloud.position;
  const std::int64_t first = fluid.first_group;
  if (first == fluid.end_group) return;
  for_each_uneven(
      label, fluid.end_group - first, KOKKOS_LAMBDA(std::int64_t index) {
        body(OwnParticles(groups[first + index], positions), first + index);
      });
}

/// Likewise `body(own, index, totals)`, and leaves the totals of all groups in `result`.
template <class Body>
void total_over_groups(const char* label, const FluidView& fluid, GroupTotals* result,
                       const Body& body) {
  const Group* groups = fluid.groups;
  const Vec3<const std::int32_t*> positions = fluid.cloud.position;
  const std::int64_t first = fluid.first_group;
  total_over(
      label, fluid.end_group - first, result,
      KOKKOS_LAMBDA(std::int64_t index, GroupTotals & totals) {
        body(OwnParticles(groups[first + index], positions), first + index, totals);
      });
}

/// Over a group's particles, in Reduction::unit.
THALWEG_INLINE std::int64_t sum_of(const OwnParticles& own, Real terms) {
  const Real scaled = clamp(terms, Real(-1e6F), Real(1e6F)) * Reduction::unit;
  std::int64_t sum = 0;
  for (int lane = 0; lane < own.group.count; ++lane)
    sum += static_cast<std::int64_t>(lane_of(scaled, lane));
  return sum;
}

/// For the maximum of magnitudes, whose bits are in the same order as they.
THALWEG_INLINE void raise_to(std::int32_t& largest, const OwnParticles& own, Real values) {
  const Int bits = select(own.active, bits_of(values) & 0x7fffffff, Int(0));
  if (!any(bits > largest)) return;
  for (int lane = 0; lane < lanes; ++lane) largest = max(largest, lane_of(bits, lane));
}

// The same for the counters of a Reduction, which threads share.

THALWEG_INLINE void add_to(std::int64_t* counter, const OwnParticles& own, Real terms) {
  if (const std::int64_t sum = sum_of(own, terms); sum != 0) fetch_add(counter, sum);
}

THALWEG_INLINE void add_to(std::int64_t* counters, const OwnParticles& own, const Vector& terms) {
  for (int axis = 0; axis < 3; ++axis) add_to(counters + axis, own, terms[axis]);
}

THALWEG_INLINE void raise_to(std::int64_t* counter, const OwnParticles& own, Real values) {
  std::int32_t largest = 0;
  raise_to(largest, own, values);
  lower_to(counter, -std::int64_t{largest});
}

}  // namespace thalweg::sph
