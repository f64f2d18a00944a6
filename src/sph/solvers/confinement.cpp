#include "sph/solvers/confinement.hpp"

#include "sph/loops.hpp"

namespace thalweg::sph {

void Confinement::restore_mean(double stiffness) {
  const FluidView view = fluid_.view();
  if (!view.model.is_confined) return;
  std::int64_t* totals = totals_.start(2);
  for_each_group(
      "add up the compression", view, KOKKOS_LAMBDA(const Own& own, std::int64_t) {
        add_to(totals, own, own.read(view.compression));
        add_to(totals + 1, own, Real(1));
      });
  const std::vector<double> sums = totals_.sums();
  const auto change = static_cast<float>(fluid_.scene().survey.mean_pressure / stiffness - sums[0] / max(sums[1], 1.0));
  float* compression = view.compression;
  for_each(
      "restore the mean compression", fluid_.particles().size(),
      KOKKOS_LAMBDA(std::int64_t slot) { compression[slot] += change; });
}

}  // namespace thalweg::sph
