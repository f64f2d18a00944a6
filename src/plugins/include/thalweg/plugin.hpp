#pragma once

// The header that a plug-in includes. Its classes are plain structs, which are made from
// Parameters and copied to the device.

#include <Kokkos_Core.hpp>
#include <thalweg/interfaces.hpp>
#include <thalweg/particle.hpp>
#include <thalweg/stamp.hpp>

namespace thalweg::plugin {
namespace detail {

template <class Kernel>
void launch(const char* label, std::int64_t count, const Kernel& kernel) {
  Kokkos::parallel_for(label, Kokkos::RangePolicy<Kokkos::IndexType<std::int64_t>>(0, count),
                       kernel);
}

template <class Own, class Subject>
struct RuleKernel {
  Own own;
  const Subject* particles;
  Vector* results;

  THALWEG_FUNCTION void operator()(std::int64_t index) const {
    if (particles[index].id >= 0) results[index] = own(particles[index]);
  }
};

template <class Visit>
struct ParticleKernel {
  Visit visit;
  SolverArrays arrays;

  THALWEG_FUNCTION void operator()(std::int64_t group) const {
    for (int lane = 0; lane < arrays.groups[group * arrays.group_words + 1]; ++lane)
      visit(Particle(arrays, group, lane));
  }
};

template <class Own, class Subject>
struct RuleOf final : Rule<Subject> {
  explicit RuleOf(Parameters& parameters) : own(parameters) {}
  void apply(const Subject* particles, Vector* results, std::int64_t count) const override {
    launch("plug-in rule", count, RuleKernel<Own, Subject>{own, particles, results});
  }
  Own own;
};

template <class Own>
struct EmitterOf final : Emitter {
  explicit EmitterOf(Parameters& parameters) : own(parameters) {}
  Vector velocity(const Inflow& inflow) const override { return own(inflow); }
  Own own;
};

template <class Own>
struct SolverOf final : Solver {
  explicit SolverOf(Parameters& parameters) : own(parameters) {}
  void solve(Step& step) const override { own(step); }
  Own own;
};

}  // namespace detail

/// Calls `visit(particle)` on the device for each of this rank's particles.
template <class Visit>
void for_each_particle(const Step& step, const Visit& visit) {
  const SolverArrays arrays = step.arrays();
  detail::launch("plug-in solver", arrays.group_count,
                 detail::ParticleKernel<Visit>{visit, arrays});
}

class Registry {
 public:
  explicit Registry(const Offer& offer) : offer_(offer) {}

  /// With `THALWEG_FUNCTION Vector operator()(const Water&) const`.
  template <class Own>
  void add_force(const std::string& name) const {
    add<Force, detail::RuleOf<Own, Water>>(name);
  }
  /// With `THALWEG_FUNCTION Vector operator()(const Tracer&) const`.
  template <class Own>
  void add_behaviour(const std::string& name) const {
    add<Behaviour, detail::RuleOf<Own, Tracer>>(name);
  }
  /// With `Vector operator()(const Inflow&) const`.
  template <class Own>
  void add_emitter(const std::string& name) const {
    add<Emitter, detail::EmitterOf<Own>>(name);
  }
  /// With `void operator()(Step&) const`.
  template <class Own>
  void add_solver(const std::string& name) const {
    add<Solver, detail::SolverOf<Own>>(name);
  }

 private:
  template <class Kind, class Wrapped>
  void add(const std::string& name) const {
    offer_(name, Maker<Kind>([](Parameters& given) { return std::make_unique<Wrapped>(given); }));
  }

  const Offer& offer_;
};

}  // namespace thalweg::plugin

#define THALWEG_EXPORTED extern "C" __attribute__((visibility("default")))

/// Starts the function that adds a library's classes: `THALWEG_PLUGIN(registry) { ... }`.
// NOLINTBEGIN(bugprone-macro-parentheses): it names a parameter
#define THALWEG_PLUGIN(registry)                                                         \
  static void thalweg_add_all(const ::thalweg::plugin::Registry&);                       \
  THALWEG_EXPORTED const char thalweg_plugin_stamp[] = "@(#)plug-in for " THALWEG_STAMP; \
  THALWEG_EXPORTED void thalweg_plugin_offer(const ::thalweg::plugin::Offer& offer) {    \
    thalweg_add_all(::thalweg::plugin::Registry(offer));                                 \
  }                                                                                      \
  static void thalweg_add_all(const ::thalweg::plugin::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
