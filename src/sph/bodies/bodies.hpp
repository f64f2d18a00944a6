#pragma once

#include <map>
#include <vector>

#include "sph/bodies/body_state.hpp"
#include "sph/bodies/touches.hpp"
#include "sph/walls/walls.hpp"
#include "storage/checkpoint.hpp"

namespace thalweg::sph {

/// Where the bodies are, and what the water does to them. Every rank works out the same.
class Bodies {
 public:
  Bodies(const Settings& settings, Walls& walls);

  /// Sets the velocities for a step, in which pressure makes itself felt as far as `reach`.
  void drive(double time, double next, double reach);
  /// Takes them to the end of that step.
  void move();
  /// Collective. The loads, from what the walls have added up over so many seconds.
  void take_loads(double seconds) { loads_ = walls_.take_loads(seconds); }

  const BodyState& state(int body) const { return states_[body]; }
  /// Of a body that is gauged, recorded or dynamic.
  const Load& load(int body) const { return loads_[walls_.load_of(body)]; }
  /// From a point that the body carries to the centre that its load is about.
  Point3 arm(int body, const Point3& from) const;
  /// Where its shape is now.
  Shape shape(int body) const;

  void save(CheckpointWriter& checkpoint) const;
  void restore(const h5::File& checkpoint);

 private:
  struct Floater {
    Feelers feelers;
    Wrench felt{};  ///< the load, smoothed over the last steps
  };

  void accelerate(int body, double dt, double reach, bool is_first);
  std::vector<Touch> find_touches(double dt) const;
  template <class Self, class Visit>
  static void for_each_motion_vector(Self& self, const Visit& visit);

  const Settings& settings_;
  Walls& walls_;
  std::vector<BodyState> states_;
  std::vector<BodyState> next_;
  std::map<int, Floater> floaters_;
  std::vector<Load> loads_;  ///< in the last step
};

}  // namespace thalweg::sph
