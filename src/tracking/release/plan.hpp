#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "flow/locator.hpp"
#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "tracking/release/placement.hpp"
#include "tracking/release/roster.hpp"
#include "tracking/release/traits.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// The first state of a particle, as ParticleData holds it.
struct Start {
  Spot spot;
  double height = 0;
  double tick = 0;  ///< infinite for one that is never released
  float trait = 0;
  float expiry = 0;
};

/// What a particle is, for the output.
struct Origin {
  const Release* release;
  std::int32_t release_index;
  double time;
  double mass;
  Traits traits;
};

/// Where and when each particle starts, and what it is: a function of its id alone. Ids run through
/// the releases in the order of the case.
class ReleasePlan {
 public:
  /// `wet_cells` are those that are wet at some time of the run. Throws an InputError for a release
  /// that is not in the water.
  ReleasePlan(const River& river, const TrackerSettings& settings,
              std::vector<std::int32_t> wet_cells);

  std::vector<Start> starts(Range ids) const;
  Origin origin_of(std::int64_t id) const;

  const std::vector<BatchRow>& rows() const { return rows_; }
  std::vector<Behaviour> behaviours() const;
  /// Kilograms in one unit of BatchRow::weight. Where the case gives no mass, all share 1 kg.
  double unit_mass() const { return unit_mass_; }

 private:
  struct Spread {
    std::optional<LinePlacement> line;
    std::optional<AreaPlacement> area;
  };

  std::size_t batch_of(std::int64_t id) const;
  Start start_of(std::int64_t id, const Vec3<double>* earlier) const;

  const TrackerSettings& settings_;
  double water_density_;
  Locator wet_;
  double unit_mass_ = 0;
  std::vector<Spread> spreads_;  ///< of each release
  // For each batch of all releases:
  std::vector<const Batch*> batches_;
  std::vector<BatchRow> rows_;
  std::vector<Spot> spots_;
};

}  // namespace thalweg
