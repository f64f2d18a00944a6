#include "sph/start/packing.hpp"

#include <algorithm>

#include "sph/start/filling.hpp"
#include "sph/start/loading.hpp"
#include "sph/walls/contact.hpp"

namespace thalweg::sph {
namespace {

/// Water that nothing holds up has no pressure at all.
THALWEG_INLINE Mask stands(Real pressure) { return abs(pressure) > 0.0F; }

/// Down the gradient of the particles' concentration; or, where the water stands under its own
/// weight, towards the places at which its pressure carries that exactly. Near air only such water
/// moves, and only if the air is above it.
void find_moves(const FluidView view, const std::int32_t* towards_air, bool weighs,
                const VectorColumns moves, GroupTotals* longest) {
  total_over_groups(
      "find packing moves", view, longest,
      KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t, GroupTotals& totals) {
        const Model model = view.model;
        const Vector weight = as<Real>(model.hydrostatic);
        Vector slopes = zero_vector();
        Vector carried = zero_vector();
        for_each_pair(model, own, view.cloud, [&](const auto& pair) THALWEG_STAGE {
          slopes = multiply_add(pair.slope, pair.offset, slopes);
          carried = multiply_add(pair.slope * dot(weight, pair.offset), pair.offset, carried);
        });
        const WallMoments walls = moments_of(model, own, view.walls);
        const Vector downhill = model.gradient_scale * slopes - walls.gradient;
        const Int air = load<Int>(towards_air + own.group.first);
        Vector way = select(air < Int(1), downhill, zero_vector());
        if (weighs) {
          const Real pressure = max(own.read(view.pressure), Real(0));
          const Vector force = multiply_add(
              2.0F * pressure, downhill,
              weight - walls.second * weight - (model.gradient_scale * model.tick) * carried);
          const Real stiffness =
              2.0F * pressure + length(model.hydrostatic) * model.support * model.tick;
          way = select(stands(own.read(view.pressure)) && (air & 3) < Int(1),
                       (1.0F / stiffness) * force, way);
        }
        const Vector move = (0.5F * power<2>(model.smoothing_length())) * way;
        own.write(moves, move);
        raise_to(totals.maxima[0], own, length(move));
      });
}

/// Where all is at rest, the velocity holds the last move, and a share of that is made again. This
/// speeds up the slow rearrangements tenfold.
void move_particles(const FluidView view, const VectorColumns moves, bool is_at_rest,
                    float momentum, bool is_last) {
  for_each_group(
      "pack particles", view, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        const Model& model = view.model;
        const Vector velocity = own.read(view.velocity);
        Vector move = multiply_add(is_at_rest ? momentum : 0, velocity, own.read(moves));
        move = (1.0F / max(length(move) / (0.05F * model.spacing), Real(1))) * move;
        drift(view, own, move, move, false);
        if (!is_at_rest || is_last) own.write(view.velocity, is_at_rest ? zero_vector() : velocity);
        const OwnParticles moved(own.group, view.cloud.position);
        const Real rise = model.tick * to_real(moved.position.z - own.position.z);
        const Real pressure = own.read(view.pressure);
        own.write(view.pressure,
                  select(stands(pressure), pressure + rise * model.hydrostatic.z, pressure));
      });
}

std::vector<Point3> positions_of(const Fluid& fluid) {
  const PositionColumns where = fluid.particles().position_columns();
  const std::int64_t size = fluid.particles().size();
  const Vec3<std::vector<std::int32_t>> at{device::read(where.position.x, size),
                                           device::read(where.position.y, size),
                                           device::read(where.position.z, size)};
  std::vector<Point3> positions(size);
  for (std::int64_t slot = 0; slot < size; ++slot)
    positions[slot] = fluid.scene().space.metres(Ticks{at.x[slot], at.y[slot], at.z[slot]});
  return positions;
}

/// Collective.
bool has_leaked(const Fluid& fluid) {
  const Scene& scene = fluid.scene();
  const auto is_stray = [&](const Point3& position) {
    return std::ranges::none_of(scene.settings.fills, [&](const Fill& fill) {
      return fill.shape.nearest(position).distance < scene.settings.spacing;
    });
  };
  const Communicator& communicator = fluid.communicator();
  const std::int64_t strays =
      communicator.sum(std::ranges::count_if(positions_of(fluid), is_stray));
  return communicator.sum(fluid.own_count()) != scene.survey.particles || strays > 0;
}

}  // namespace

void pack_particles(Fluid& fluid) {
  const Scene& scene = fluid.scene();
  const std::vector<Fill>& fills = scene.settings.fills;
  if (scene.settings.bodies.empty() || scene.model.elastic > 0 ||
      scene.model.has_artificial_viscosity ||
      std::ranges::any_of(fills, [](const Fill& fill) { return fill.given != nullptr; }))
    return;
  // The solver has yet to set the compression.
  const int towards_air = fluid.compression.column;
  fluid.particles().write(towards_air, 0, positions_of(fluid), [&](const Point3& position) {
    return axes_towards_air(scene, position);
  });
  const bool weighs = scene.model.hydrostatic.z < 0 && !scene.model.is_confined &&
                      std::ranges::none_of(
                          fills, [](const Fill& fill) { return static_cast<bool>(fill.pressure); });
  const bool is_at_rest = scene.survey.greatest_speed == 0;
  const int rounds = is_at_rest ? 400 : 40;
  GroupReduction longest = fluid.reduction();
  for (int round = 0; round < rounds; ++round) {
    find_moves(fluid.view(), fluid.particles().get<std::int32_t>(towards_air), weighs && round > 0,
               fluid[fluid.spare], longest.start());
    if (round == 0 && longest.maxima().front() < 0.03 * scene.settings.spacing) return;
    move_particles(fluid.view(), fluid[fluid.spare], is_at_rest,
                   round < 0.85 * rounds ? 0.95F : 0.7F, round == rounds - 1);
    fluid.refresh();
  }
  // A rough start is better than water in the wrong place.
  if (has_leaked(fluid)) load_fills(fluid);
}

}  // namespace thalweg::sph
