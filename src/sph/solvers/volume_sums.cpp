#include "sph/particles/local_flow.hpp"
#include "sph/particles/loops.hpp"
#include "sph/solvers/volume_watch.hpp"

namespace thalweg::sph {

void add_up_volumes(const Fluid& fluid, GroupTotals* sums) {
  const FluidView view = fluid.view();
  total_over_groups(
      "measure the volume", view, sums,
      KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t, GroupTotals& totals) {
        Real water = 1;
        for (int lane = 0; lane < own.group.count; ++lane) {
          if (view.elastic_id(own.group.first + lane) >= 0) set_lane(water, lane, 0.0F);
        }
        const Real density = max(own.read(view.compression), Real(0)) + 1.0F;
        totals.sums[0] +=
            sum_of(own, water * (LocalFlow(view, own).true_volume() * density - 1.0F));
        totals.sums[1] += sum_of(own, water);
      });
}

}  // namespace thalweg::sph
