#pragma once

#include <memory>

#include "geometry/box_tree.hpp"
#include "parallel/communicator.hpp"
#include "sph/settings.hpp"
#include "sph/soft/sheets.hpp"

namespace thalweg::sph {

/// All soft bodies of a scene as one assembly, which every rank knows. Elastic particles have the
/// first ids, and its liquid the next.
class SoftMatter : public SpringAssembly {
 public:
  SoftMatter() = default;
  explicit SoftMatter(const Settings& settings);

  std::int64_t size() const { return std::ssize(elastic) + std::ssize(liquid); }
  const Particle& particle(std::int64_t id) const;
  /// -1 for a particle that is not elastic.
  std::int64_t body_of(std::int64_t id) const;
  const Point3& end_of(const Spring& spring) const;
  std::int64_t nearest_elastic(const Point3& point) const;
  /// Whether a particle of a fill would be in the way there.
  bool occupies(const Point3& point) const;

  /// The longest that its springs allow. Membranes add their contacts, at an expected speed.
  double longest_step(double speed) const;

  std::vector<Range> bodies;          ///< their elastic particles
  std::vector<Point3> muscle_places;  ///< from the middle of their body's muscles
  MembraneTopology sheets;
  double longest_link = 0;       ///< of the springs and the membranes' edges, at the start
  double greatest_mobility = 1;  ///< with that of water

 private:
  void add(const SpringAssembly& part, const SoftBody& body);

  double spacing_ = 0;
  std::vector<Shape> solids_;
  std::shared_ptr<const BoxTree> tree_;
};

/// A membrane pushes water back from this many spacings, as a spring of so many radians in the time
/// of a spacing at the expected speed. Its retardation is in such radians.
inline constexpr float contact_gap = 0.5F;
inline constexpr float contact_frequency = 5;
inline constexpr float contact_retardation = 0.15F;

}  // namespace thalweg::sph
