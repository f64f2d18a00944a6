#include "sph/output/frame_writer.hpp"

#include "sph/output/frame_layout.hpp"
#include "storage/column_dealer.hpp"

namespace thalweg::sph {

void write_particles(const Fluid& fluid, const Bins& bins, ParticleFile& file, std::int64_t frame) {
  const Whereabouts where = fluid.particles().whereabouts();
  const FluidView view = fluid.view();
  BinSort sort;
  ColumnDealer dealer(fluid.communicator(), fluid.scene().survey.particles, sort);
  dealer.sort(
      fluid.particles().size(),
      KOKKOS_LAMBDA(std::int64_t slot) { return where.is_own(slot) ? where.id(slot) : -1; });
  dealer.deal<Sample>(
      file, frame,
      KOKKOS_LAMBDA(std::int64_t slot) {
        return Sample{where.id(slot),
                      where.at(slot),
                      {view.velocity.x[slot], view.velocity.y[slot], view.velocity.z[slot]},
                      view.pressure[slot],
                      view.compression[slot]};
      },
      FrameRows(fluid.scene(), bins));
}

}  // namespace thalweg::sph
