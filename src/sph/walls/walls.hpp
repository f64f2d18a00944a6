#pragma once

#include <vector>

#include "sph/bodies/body_state.hpp"
#include "sph/particles/step_totals.hpp"
#include "sph/walls/placing.hpp"
#include "sph/walls/wall.hpp"

namespace thalweg::sph {

/// Where kernels add up the momentum that particles give to bodies: twelve counters a Load.
/// A GPU has several copies of them, so that its threads seldom add to the same address.
struct LoadCounters {
  static constexpr int in_load = 12;
  static constexpr int copies = lanes == 1 ? 32 : 1;

  std::int64_t* counters;
  float per_speed, per_length;

  THALWEG_INLINE std::int64_t* of(int load, std::int32_t slot) const {
    return counters + in_load * (copies * load + slot % copies);
  }
};

/// The bodies on the device: all of those that move, and the others as far as a rank's particles
/// can reach them.
class Walls {
 public:
  Walls(const Communicator& communicator, const Scene& scene, StepResults& results);

  /// Makes sure of the solids around a region.
  void cover(const TickBox& region);
  WallList list() const { return {device_walls_.data(), static_cast<int>(walls_.size())}; }

  /// Whether any does.
  bool move() const { return move_; }
  /// Whether any is dynamic.
  bool yield() const { return yield_; }
  /// With a state for each body. Unless they `have_moved`, only their velocities are new.
  void follow(const std::vector<BodyState>& states, bool have_moved);

  int load_count() const { return load_count_; }
  LoadCounters load_counters() const;
  /// Collective. The loads that are wanted, from what has been added up since the last call, over
  /// so many seconds.
  std::vector<Load> take_loads(double seconds);
  int load_of(int body) const { return walls_[body].load; }

 private:
  struct Solid {
    Buffer<std::int32_t> positions{"wall points"}, starts{"wall cells"};
    Buffer<float> volumes{"wall volumes"}, uncovered{"uncovered wall volumes"};
    Buffer<float> sides{"sides of wall points"};
    SampledVolume distances;
    std::int64_t points = 0;
  };

  void sample(std::size_t body, const Box<double>& window);
  void send();

  const Scene& scene_;
  std::vector<Wall> walls_;
  std::vector<Solid> solids_;
  Buffer<Wall> device_walls_{"walls"};
  TickBox covered_{};
  bool move_ = false, yield_ = false;
  int load_count_ = 0;
  Communicator communicator_;
  StepResults& results_;
  std::int64_t* loads_;
  std::vector<std::int64_t> taken_;  ///< of those, which are cleared only before they overflow
};

/// The memory that the walls take, if one rank holds them all.
double wall_bytes(const Scene& scene);

}  // namespace thalweg::sph
