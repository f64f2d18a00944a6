#pragma once

#include <optional>

#include "sph/soft/membranes.hpp"

namespace thalweg::sph {

/// The soft bodies in a fluid. Their particles are the fluid's own, and feel its pressure and
/// viscosity; this adds what makes them solid. Calls that are not const are collective.
class SoftBodyForces {
 public:
  explicit SoftBodyForces(Fluid& fluid);

  /// Sets the muscles to a time.
  void activate(double time);
  /// Once a solver has found the accelerations, and any shift, as if all were water.
  void add_to(VectorField acceleration, VectorField shift);
  /// Throws a SolutionBlewUp if a spring has been stretched too far to be followed.
  void require_whole(double time);

  /// Sets the strain and the activation.
  void measure();
  struct Mean {
    Point3 position, velocity;
  };
  /// Of some elastic particles; NaN once they have all left.
  Mean mean_of(Range ids);

  const Field mobility, strain, activation;

 private:
  /// Sets the nodes, and makes sure of the springs of this rank's own particles.
  void find_nodes();
  void load_springs();

  Fluid& fluid_;
  Buffer<SoftNode> nodes_{"elastic nodes"};
  Buffer<float> mobilities_{"mobilities"}, activations_{"activations"};
  Buffer<Range> spans_{"spans of springs"};
  Buffer<std::int32_t> lacks_springs_{"lack of springs"};
  Buffer<Totals<7>> means_{"sums over elastic particles"};
  bool has_all_springs_ = false;
  Buffer<Spring> springs_{"springs"};
  Buffer<Ticks> anchors_{"anchors"};
  SpringNetwork network_{};
  std::optional<Membranes> membranes_;
  Reduction longest_;
};

}  // namespace thalweg::sph
