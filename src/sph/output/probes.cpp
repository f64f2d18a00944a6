#include "sph/output/probes.hpp"

#include "sph/loops.hpp"

namespace thalweg::sph {
namespace {

constexpr int sums_in_reading = 8;

void add_up(const FluidView view, const Probes::Probe* probes, int count, std::int32_t ceiling,
            std::int64_t* sums, std::int64_t* depths) {
  for_each_group(
      "read probes", view, KOKKOS_LAMBDA(const Own& own, std::int64_t) {
        const Model& model = view.model;
        const TickBox around = own.group.box.grown(truncate(model.support) + 2);
        for (const Probes::Probe* probe = probes; probe < probes + count; ++probe) {
          if (!around.contains(
                  {probe->at.x, probe->at.y, probe->is_upright ? around.low.z : probe->at.z}))
            continue;
          Vector offset = (1 / model.support) * own.offset_from(probe->at);
          if (probe->is_upright) offset.z = 0;
          Real weight = 0;
          with_kernel(model.kernel,
                      [&](auto kernel) THALWEG_STAGE { weight = kernel.value(length(offset)); });
          std::int64_t* sum = sums + sums_in_reading * probe->reading;
          add_to(sum, own, weight);
          add_to(sum + 1, own, weight * own.read(view.pressure) / (model.speed * model.speed));
          add_to(sum + 2, own, (weight / model.speed) * own.read(view.velocity));
          add_to(sum + 5, own, weight * offset);
          raise_to(depths + probe->reading, own,
                   select(weight > 0.0F, to_real(ceiling - own.position.z), Real(0)));
        }
      });
}

}  // namespace

int Probes::add(const Point3& point, bool is_upright) {
  const Space& space = fluid_.scene().space;
  const Ticks at = space.ticks(point);
  const std::vector<TickBox> whole{space.arena.box()};
  probes_.push_back({at, is_upright, readings_});
  for (const Link& image : links_within(space.arena, whole, 0, space.arena.halo)) {
    if (!is_upright || image.shift.z == 0)
      probes_.push_back({at + image.shift, is_upright, readings_});
  }
  device_probes_.assign(probes_);
  return readings_++;
}

std::vector<Reading> Probes::read() {
  if (readings_ == 0) return {};
  const Scene& scene = fluid_.scene();
  add_up(fluid_.view(), device_probes_.data(), static_cast<int>(probes_.size()),
         scene.space.arena.size.z, sums_.start(sums_in_reading * readings_),
         depths_.start(readings_));
  const std::vector<double> sums = sums_.sums();
  const std::vector<double> depths = depths_.maxima();
  const double speed = scene.model.speed;
  std::vector<Reading> readings(readings_);
  for (int index = 0; index < readings_; ++index) {
    const double* sum = &sums[sums_in_reading * index];
    if (sum[0] <= 0) continue;
    readings[index] = {sum[0], speed * speed * sum[1] / sum[0],
                       (speed / sum[0]) * Point3{sum[2], sum[3], sum[4]},
                       (scene.settings.support() / sum[0]) * Point3{sum[5], sum[6], sum[7]},
                       scene.space.box.high.z - depths[index] * scene.space.tick};
  }
  return readings;
}

}  // namespace thalweg::sph
