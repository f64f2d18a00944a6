#pragma once

#include <string>

#include "parallel/subdomain.hpp"
#include "sph/particles/cell_sort.hpp"
#include "sph/particles/pairs.hpp"
#include "sph/particles/reduction.hpp"
#include "sph/scene/scene.hpp"
#include "sph/walls/walls.hpp"

namespace thalweg::sph {

/// A column of the fluid's particles, or three.
struct Field {
  int column = -1;
};
struct VectorField {
  int first = -1;

  Field operator[](int axis) const { return {first + axis}; }
};

/// What every kernel needs. It holds until the next refresh.
struct FluidView {
  Model model;
  SortedPoints cloud;
  const Group* groups;
  std::int64_t first_group, end_group;
  WallList walls;
  LoadCounters loads;
  Vec3<std::int32_t*> position;
  VectorColumns velocity;
  float* pressure;     ///< over the rest density
  float* compression;  ///< the density over the rest density, less one
  std::int32_t* work;  ///< that each particle made, for balancing the ranks
  std::int32_t* tags;  ///< of particles that openings hold; null without emitters and killers
  const std::uint32_t* id_low;
  const std::int32_t* id_high;

  THALWEG_INLINE Ticks at(std::int64_t slot) const {
    return {position.x[slot], position.y[slot], position.z[slot]};
  }
  THALWEG_INLINE Vec3<float> velocity_at(std::int64_t slot) const {
    return {velocity.x[slot], velocity.y[slot], velocity.z[slot]};
  }
  /// Of an elastic particle or its ghost; -1 for water.
  THALWEG_INLINE std::int32_t elastic_id(std::int64_t slot) const {
    return id_low[slot] < as_word(model.elastic) && (id_high[slot] == 0 || id_high[slot] == ~0)
               ? as_int(id_low[slot])
               : -1;
  }
};

class SoftBodyForces;

/// A rank's water, with ghosts of that around it, and the walls that they meet.
class Fluid {
 public:
  Fluid(const Communicator& communicator, const Scene& scene);
  ~Fluid();

  /// With a name, it stays with its particles and is in checkpoints; else it lasts until the next
  /// refresh. Ghosts have it only once it is shared.
  Field add(const std::string& name = "");
  VectorField add_vector(const std::string& name = "");
  GroupReduction reduction() { return {communicator_, results_}; }
  float* operator[](Field field) const;
  VectorColumns operator[](VectorField field) const;

  /// Collective. Draws the regions for particles that have just been made or read, and refreshes.
  void distribute();
  /// Collective, after particles have moved: migrates them, gathers ghosts and sorts. Now and
  /// then it first redraws the regions, if the work of the ranks has become uneven.
  void refresh() { start_refresh(false); }
  /// With `defers`, the ghosts' values come only with finish_sharing().
  void start_refresh(bool defers);
  /// Collective. Brings the ghosts' values up to date.
  void share(Field field);
  void share(VectorField field);
  void share(std::span<const Field> fields);
  /// The same, but the values come only with finish_sharing().
  void start_sharing(Field field);
  void start_sharing(VectorField field);
  /// Returns whether anything was under way.
  bool finish_sharing() { return subdomain_.finish_update(particles_); }

  /// Calls `work(part, has_news)` for the groups that meet no ghost, while their values are under
  /// way, and then for the others.
  template <class Work>
  void overlap(const Work& work) {
    FluidView part = view();
    part.end_group = sort_.free().inner;
    work(part, false);
    part.first_group = std::exchange(part.end_group, sort_.free().count);
    if (const bool has_news = finish_sharing(); has_news || part.first_group < part.end_group)
      work(part, has_news);
  }

  /// Sets `to` to `weight` times `a`, plus `other_weight` times `b`, for ghosts too.
  void combine(Field to, double weight, Field a, double other_weight, Field b) const;
  /// Sets `to` to `weight` times `from`, for the held particles alone.
  void combine_held(Field to, double weight, Field from) const;
  void copy(Field to, Field from) const;
  void copy(VectorField to, VectorField from) const;

  FluidView view() const;
  /// With the groups of the held particles in place of the free ones.
  FluidView held_view() const;
  Columns& particles() { return particles_; }
  const Columns& particles() const { return particles_; }
  Walls& walls() { return walls_; }
  const Walls& walls() const { return walls_; }
  /// Null without soft bodies.
  SoftBodyForces* soft_body_forces() const { return soft_body_forces_.get(); }
  const Subdomain& subdomain() const { return subdomain_; }
  /// Of the free particles.
  std::int64_t own_count() const { return sort_.free().particles; }
  std::int64_t held_count() const { return sort_.held().particles; }
  /// The most work on a rank over the mean, when it was last added up.
  double imbalance() const { return imbalance_; }
  const Communicator& communicator() const { return communicator_; }
  const Scene& scene() const { return scene_; }

 private:
  void balance();
  std::int32_t* tag_column() const;

  Communicator communicator_;
  const Scene& scene_;
  Columns particles_;
  Subdomain subdomain_;
  CellSort sort_;
  StepResults results_;
  Walls walls_;
  Field work_, plate_sides_;
  std::unique_ptr<SoftBodyForces> soft_body_forces_;
  double imbalance_ = 1;
  double least_imbalance_ = 1;  ///< that was left after the last rebalancing
  bool is_newly_cut_ = false;
  std::int64_t refreshes_ = 0;

 public:
  const VectorField velocity;
  const Field pressure, compression;
  // For use within one call.
  const VectorField spare;
  const Field spare_number;
  // Whole numbers, where they are needed.
  const Field tags;
  const Field file_column;  ///< counted from 1; zero until it has been in a frame
  double time = 0;          ///< of the particles' positions
};

}  // namespace thalweg::sph
