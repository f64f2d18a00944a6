#include "sph/soft/network.hpp"

#include "sph/particles/loops.hpp"

namespace thalweg::sph {
namespace {

/// Calls `visit(spring, offset of its other end in metres, that end's velocity)`. A partner that
/// has left the domain pulls no more.
template <class Visit>
THALWEG_INLINE void for_each_spring(const SpringNetwork& network, std::int64_t id, float tick,
                                    const Visit& visit) {
  const Ticks at = network.nodes[id].at;
  for (std::int64_t index = network.spans[id].begin; index < network.spans[id].end; ++index) {
    const Spring& spring = network.springs[index];
    if (spring.partner < 0) {
      visit(spring, tick * network.offset(at, network.anchors[-1 - spring.partner]), Vec3<float>{});
    } else if (const SoftNode& other = network.nodes[spring.partner];
               other.presence != SoftNode::absent) {
      visit(spring, tick * network.offset(at, other.at), other.velocity);
    }
  }
}

}  // namespace

void locate(const Fluid& fluid, const SpringNetwork& network, Field mobility,
            std::int32_t* lacks_springs) {
  const FluidView view = fluid.view();
  float* mobilities = fluid[mobility];
  device::clear(network.nodes, view.model.elastic * sizeof(SoftNode));
  // A particle's own copy comes after its periodic images, and replaces them.
  for (const SoftNode::Presence presence : {SoftNode::ghost, SoftNode::own}) {
    for_each(
        "locate elastic particles", fluid.particles().size(), KOKKOS_LAMBDA(std::int64_t slot) {
          if ((view.id_high[slot] >= 0) != (presence == SoftNode::own)) return;
          const std::int32_t id = view.elastic_id(slot);
          mobilities[slot] = id < 0 ? 1 : network.mobilities[id];
          if (id < 0) return;
          network.nodes[id] = {view.at(slot), presence, view.velocity_at(slot),
                               static_cast<std::int32_t>(slot)};
          if (presence == SoftNode::own && network.spans[id].begin < 0) *lacks_springs = 1;
        });
  }
}

void pull_springs(const Fluid& fluid, const SpringNetwork& network,
                  const MembraneReactions& reactions, VectorField acceleration, VectorField shift,
                  std::int64_t* longest) {
  const Model model = fluid.scene().model;
  const VectorColumns accelerations = fluid[acceleration];
  const VectorColumns shifts = fluid[shift];
  for_each(
      "pull springs", model.elastic, KOKKOS_LAMBDA(std::int64_t id) {
        const SoftNode node = network.nodes[id];
        if (node.presence != SoftNode::own) return;
        Vec3<float> force{};
        float most = 0;
        for_each_spring(network, id, model.tick,
                        [&](const Spring& spring, const Vec3<float>& offset,
                            const Vec3<float>& velocity) THALWEG_STAGE {
                          const float distance = max(length(offset), model.tick);
                          const float inverse = 1 / distance;
                          float stretch =
                              distance - spring.rest +
                              spring.retardation * inverse * dot(velocity - node.velocity, offset);
                          if (spring.muscle >= 0)
                            stretch += spring.contraction * network.activations[spring.muscle];
                          force = multiply_add(spring.stiffness * stretch * inverse, offset, force);
                          most = max(most, distance);
                        });
        if (most > network.reach - model.spacing / 4)
          lower_to(longest, -std::int64_t{bits_of(most)});
        const float mobility = network.mobilities[id];
        for (int axis = 0; axis < 3; ++axis) {
          if (reactions.sums != nullptr)
            force[axis] += reactions.unit * static_cast<float>(reactions.sums[3 * id + axis]);
          float& own = accelerations[axis][node.slot];
          own = mobility == 0 ? 0
                              : model.acceleration[axis] +
                                    mobility * (own - model.acceleration[axis] + force[axis]);
          if (model.shifts) shifts[axis][node.slot] = 0;
        }
      });
}

void add_up(const SpringNetwork& network, Range ids, double unit, Totals<7>* result) {
  const SoftNode* nodes = network.nodes + ids.begin;
  total_over(
      "add up elastic particles", ids.size(), result,
      KOKKOS_LAMBDA(std::int64_t index, Totals<7> & totals) {
        const SoftNode node = nodes[index];
        if (node.presence != SoftNode::own) return;
        for (int axis = 0; axis < 3; ++axis) {
          totals.sums[axis] += node.at[axis];
          totals.sums[3 + axis] += std::llround(node.velocity[axis] / unit);
        }
        ++totals.sums[6];
      });
}

void measure_springs(const Fluid& fluid, const SpringNetwork& network, Field strain,
                     Field activation) {
  const Model model = fluid.scene().model;
  float* strains = fluid[strain];
  float* activations = fluid[activation];
  for (float* column : {strains, activations})
    device::clear(column, fluid.particles().size() * sizeof(float));
  for_each(
      "measure springs", model.elastic, KOKKOS_LAMBDA(std::int64_t id) {
        if (network.nodes[id].presence != SoftNode::own) return;
        const std::int32_t slot = network.nodes[id].slot;
        for_each_spring(
            network, id, model.tick,
            [&](const Spring& spring, const Vec3<float>& offset, const Vec3<float>&) THALWEG_STAGE {
              const float own = length(offset) / spring.rest - 1;
              if (abs(own) > abs(strains[slot])) strains[slot] = own;
              if (spring.muscle >= 0)
                activations[slot] = max(activations[slot], network.activations[spring.muscle]);
            });
      });
}

}  // namespace thalweg::sph
