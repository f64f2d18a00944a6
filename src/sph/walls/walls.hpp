#pragma once

#include <vector>

#include "sph/scene.hpp"
#include "sph/tally.hpp"
#include "sph/walls/wall.hpp"

namespace thalweg::sph {

/// A force, and its torque about the body's centre.
struct Wrench {
  Point3 force, torque;
};

/// What the water does to a body. Contact counts as pressure.
struct Load {
  Wrench pressure, friction;
};

/// Where kernels add up the momentum that particles give to bodies: twelve counters a Load.
struct LoadCounters {
  std::int64_t* counters;
  float per_speed, per_length;
};

/// The bodies on the device, as far as a rank's particles can reach them.
class Walls {
 public:
  Walls(const Communicator& communicator, const Scene& scene);

  /// Makes sure of the solids around a region.
  void cover(const TickBox& region);
  WallList list() const { return {device_walls_.data(), static_cast<int>(walls_.size())}; }

  bool wants_loads() const { return load_count_ > 0; }
  LoadCounters load_counters() const;
  /// Collective. The loads on the bodies that have a gauge, from what has been added up over so
  /// many seconds. The counters then start again.
  std::vector<Load> take_loads(double seconds);
  int load_of(int body) const { return walls_[body].load; }

 private:
  struct Solid {
    Buffer<std::int32_t> positions{"wall points"}, starts{"wall cells"};
    Buffer<float> volumes{"wall volumes"};
  };

  void sample(std::size_t body, const Box<double>& window);

  const Scene& scene_;
  std::vector<Wall> walls_;
  std::vector<Solid> solids_;
  Buffer<Wall> device_walls_{"walls"};
  TickBox covered_{};
  int load_count_ = 0;
  Tally loads_;
};

/// The memory that the walls take, if one rank holds them all.
double wall_bytes(const Scene& scene);

}  // namespace thalweg::sph
