#pragma once

#include <functional>

#include "sph/solvers/pressure_system.hpp"

namespace thalweg::sph {

/// What a plug-in's solver gets of a step.
class CustomStep final : public plugin::Step {
 public:
  /// `prediction` does the work of predict().
  CustomStep(Fluid& fluid, const PressureSystem& system, double seconds, double stiffness,
             std::function<double()> prediction);

  double predict() override { return prediction_(); }
  plugin::SolverArrays arrays() const override;

 private:
  const Fluid& fluid_;
  const PressureSystem& system_;
  std::function<double()> prediction_;
};

}  // namespace thalweg::sph
