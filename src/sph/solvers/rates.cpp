#include "sph/solvers/rates.hpp"

#include "sph/particles/loops.hpp"
#include "sph/particles/terms.hpp"
#include "sph/soft/soft_body_forces.hpp"
#include "sph/walls/loads.hpp"

namespace thalweg::sph {
namespace {

struct RateColumns {
  const float* head;  ///< the compression beyond the hydrostatic, which is what diffuses
  VectorColumns gradient, acceleration, shift;
  float* compression_rate;
  float fastest;
  bool sums_density;  ///< then diffusion alone is left to change the compression
};

/// For ghosts too. A density sum is low at a free surface, and must not suck there.
void set_pressure(const FluidView view, std::int64_t size, bool sums_density, float* head) {
  for_each(
      "equation of state", (size + lanes - 1) / lanes, KOKKOS_LAMBDA(std::int64_t pack) {
        const Model& model = view.model;
        const auto first = static_cast<std::int32_t>(pack * lanes);
        const OwnParticles all({first, lanes, {}}, view.cloud.position);
        Real pressure = tait_pressure(model, all.read(view.compression));
        if (sums_density && !model.is_confined) pressure = max(pressure, Real(0));
        const Real potential =
            model.tick * dot(all.offset_from({0, 0, 0}), as<Real>(model.hydrostatic));
        all.write(view.pressure, pressure);
        all.write(head, (pressure - potential) * (1 / (model.sound_speed * model.sound_speed)));
      });
}

/// The compression by walls. It must count the same on the way in as on the way out, or each
/// tremor would lose some volume.
THALWEG_INLINE Real squeeze_by_walls(const Model& model, const NearbyWalls& walls,
                                     const Vector& velocity, Real pressure, Real fullness) {
  Real rate = dot(velocity, walls.gradient) - walls.retreat;
  // Shifting lets water flow on towards a wall. Unless that squeezes it twice, as the wall pushes
  // twice, sound gains energy there.
  if (model.shifts) rate += rate * Shifting::strength(model, fullness);
  if (model.is_confined) return rate;
  // Under more suction than a tremor gives, it parts from the wall, and air takes the wall's place.
  const float layer = pressure_under_a_layer(model);
  rate = select(rate < 0.0F, rate * ramp(pressure, -2 * layer, -layer), rate);
  // Water that has air between itself and a wall is not squeezed, or drops would hover.
  return rate * max(ramp(fullness, 0.45F, 0.65F),
                    ramp(walls.distance, 0.75F * model.spacing, 0.55F * model.spacing));
}

/// A group's sums over the water around it.
struct WaterSums {
  PressureGradient gradient;
  CompressionRate convergence{};
  Laplacian<Vector> viscosity{};
  Laplacian<Real> diffusion{};
  SupportFraction fullness{};
  Shifting shifting{};
};

/// In two passes over a few pairs at a time. In one, most of a CPU's queue would wait for the root
/// and the quotient, and its registers would not hold the sums. Plain water leaves its viscosity to
/// the SubgridModel; the `General` form has it here, and knows of thin plates.
template <class Kernel, bool General, bool Shifts>
THALWEG_CALLED void add_pairs(const FluidView& view, const float* heads, const OwnParticles& own,
                              const std::int32_t* found, int count, WaterSums& sums) {
  constexpr int most = lanes > 1 ? 64 : 1;
  const Model& model = view.model;
  const float per_support = 1 / model.support;
  for (; count > 0; count -= most, found += most) {
    const int size = min(count, most);
    Real x[most];
    Real y[most];
    Real z[most];
    Real slopes[most];
    Real dampings[most];
    // Copies, so that GCC keeps them in registers. It does not if they are constant.
    OwnParticles here = own;
    SortedPoints cloud = view.cloud;
    SupportFraction fullness = sums.fullness;
    Shifting shifting = sums.shifting;
    for (int index = 0; index < size; ++index) {
      Pair<Kernel> pair(found[index],
                        General ? here.offset_in_sight(model, cloud, found[index])
                                : here.offset_from(cloud, found[index]),
                        per_support);
      x[index] = pair.offset.x;
      y[index] = pair.offset.y;
      z[index] = pair.offset.z;
      slopes[index] = pair.slope;
      if (General) dampings[index] = viscous_resistance(model, pair);
      fullness.add(pair);
      if (Shifts) shifting.add(model, pair);
    }
    sums.fullness = fullness;
    sums.shifting = shifting;

    Vector velocity = own.read(view.velocity);
    const Real head = own.read(heads);
    PressureGradient gradient = sums.gradient;
    CompressionRate convergence = sums.convergence;
    Laplacian<Vector> viscosity = sums.viscosity;
    Laplacian<Real> diffusion = sums.diffusion;
    for (int index = 0; index < size; ++index) {
      ListedPair pair{found[index], {x[index], y[index], z[index]}, slopes[index]};
      Vector faster = velocity - vector_of(view.velocity, pair.other);
      const Real parting = dot(faster, pair.offset);
      Real pressure = view.pressure[pair.other];
      if (General) pressure = multiply_add(dampings[index], min(parting, Real(0)), pressure);
      gradient.add(pair, pressure);
      convergence.add(pair, parting);
      if (General) viscosity.add(pair, faster);
      diffusion.add(pair, head - heads[pair.other]);
    }
    sums.gradient = gradient;
    sums.convergence = convergence;
    sums.viscosity = viscosity;
    sums.diffusion = diffusion;
  }
}

template <bool General, bool Shifts>
THALWEG_INLINE void group_rates(const FluidView& view, const RateColumns& columns,
                                const OwnParticles& own) {
  const Model model = view.model;
  const Vector velocity = own.read(view.velocity);
  const Real pressure = own.read(view.pressure);
  WaterSums sums{{model, pressure}};
  const int pairs = for_each_batch(
      model, Search(view.cloud, own.group.box, model.support),
      [&](auto kernel, const std::int32_t* found, int count) THALWEG_STAGE {
        add_pairs<decltype(kernel), General, Shifts>(view, columns.head, own, found, count, sums);
      });
  const auto& [gradient, convergence, viscosity, diffusion, fullness, shifting] = sums;

  const NearbyWalls walls(model, own, view.walls, velocity, pressure);
  const Real full = fullness.total(model, walls);
  const auto [push, in_walls] =
      gradient.total(model, walls.gradient, walls.second, model.hydrostatic);
  own.write(columns.gradient, in_walls);
  own.write(columns.acceleration, as<Real>(model.acceleration) - push + walls.drag +
                                      viscosity.times(model, model.viscosity));
  const Real squeeze =
      convergence.rate(model) + squeeze_by_walls(model, walls, velocity, pressure, full);
  own.write(columns.compression_rate,
            (columns.sums_density ? Real(0) : squeeze) + diffusion.times(model, model.diffusion));
  if (Shifts) own.write(columns.shift, shifting.velocity(model, walls, full, columns.fastest));
  own.write(view.work, Int((pairs + walls.pairs) / own.group.count + 8));
}

template <bool General, bool Shifts>
void find_rates(const FluidView view, const RateColumns columns) {
  for_each_group(
      "weakly compressible rates", view, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        group_rates<General, Shifts>(view, columns, own);
      });
}

void compress(const FluidView view) {
  for_each_group(
      "compress the fill", view, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        own.write(view.compression, tait_compression(view.model, own.read(view.pressure)));
      });
}

}  // namespace

WeakCompression::WeakCompression(Fluid& fluid)
    : fluid_(fluid),
      confinement_(fluid),
      cohesion_(fluid),
      fields_(fluid),
      head_(fluid.spare_number),
      gradient_(fluid.add_vector()),
      shift_(fluid.scene().model.shifts ? fluid.add_vector("shift") : VectorField()) {
  if (fluid.scene().settings.sums_density()) summation_.emplace(fluid);
  // The equation of state gives it.
  fluid.particles().keep_from_ghosts(fluid.pressure.column);
}

void WeakCompression::start() {
  compress(fluid_.view());
  fluid_.share(fluid_.compression);
  if (summation_) summation_->start();
}

void WeakCompression::hold() {
  if (fluid_.held_count() == 0) return;
  compress(fluid_.held_view());
  if (summation_) summation_->hold();
}

void WeakCompression::evaluate(const Rates& rates, double fastest, double elapsed,
                               double load_seconds) {
  if (summation_) {
    summation_->update(elapsed);
    fluid_.share(fluid_.compression);
  }
  const FluidView view = fluid_.view();
  confinement_.restore_mean(fluid_.compression, 1 / power<2>(view.model.sound_speed));
  set_pressure(view, fluid_.particles().size(), summation_.has_value(), fluid_[head_]);
  const RateColumns columns{
      fluid_[head_],         fluid_[gradient_],         fluid_[rates.velocity],
      fluid_[shift_],        fluid_[rates.compression], static_cast<float>(fastest),
      summation_.has_value()};
  fluid_.overlap([&](const FluidView& part, bool has_news) {
    if (has_news)
      set_pressure(view, fluid_.particles().size(), summation_.has_value(), fluid_[head_]);
    const Model& model = view.model;
    const bool is_general =
        model.viscosity > 0 || model.artificial_viscosity > 0 || view.cloud.plate_sides != nullptr;
    (model.shifts ? find_rates<true, true>
     : is_general ? find_rates<true, false>
                  : find_rates<false, false>)(part, columns);
  });
  if (summation_) summation_->allow(rates.compression, elapsed);
  cohesion_.add_to(rates.velocity);
  fields_.add_to(rates.velocity);
  if (SoftBodyForces* soft_body_forces = fluid_.soft_body_forces())
    soft_body_forces->add_to(rates.velocity, shift_);
  if (load_seconds > 0) add_wall_loads(fluid_, fluid_.pressure, gradient_, load_seconds);
}

}  // namespace thalweg::sph
