#include "sph/solvers/confinement.hpp"

#include "sph/particles/loops.hpp"

namespace thalweg::sph {

void ConfinedDensity::restore_mean(Field field, double per_pressure) {
  const FluidView view = fluid_.view();
  if (!fluid_.scene().survey.is_closed) return;
  float* values = fluid_[field];
  const auto unit = static_cast<float>(per_pressure * view.model.speed * view.model.speed);
  total_over_groups(
      "add up a field", view, totals_.start(),
      KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t, GroupTotals& totals) {
        totals.sums[0] += sum_of(own, own.read(values) / unit);
        totals.sums[1] += sum_of(own, Real(1));
      });
  const std::array<double, 3> sums = totals_.sums();
  const auto change = static_cast<float>(fluid_.scene().survey.mean_pressure * per_pressure -
                                         unit * sums[0] / max(sums[1], 1.0));
  for_each(
      "restore the mean", fluid_.particles().size(),
      KOKKOS_LAMBDA(std::int64_t slot) { values[slot] += change; });
}

}  // namespace thalweg::sph
