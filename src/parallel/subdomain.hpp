#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "parallel/columns.hpp"
#include "parallel/communicator.hpp"
#include "parallel/courier.hpp"
#include "parallel/regions.hpp"

namespace thalweg {

/// A rank's part of the arena: the particles in its region, and a halo of ghosts around them. Every
/// call that changes it is collective.
class Subdomain {
 public:
  Subdomain(const Communicator& communicator, const Arena& arena);

  /// Draws the regions anew, as bisect() does. The next exchange() involves all ranks.
  void recut(const Columns& particles, const std::int32_t* work);

  /// Hands over the particles that have left the region, and gathers new ghosts. Both leave
  /// particles marked as gone, which the caller sorts out before it calls follow().
  void exchange(Columns& particles);
  void follow(const std::int32_t* new_slots) { ghosts_.follow(new_slots); }
  void update_ghosts(const Columns& particles, std::span<const int> columns) {
    ghosts_.update(particles, columns);
  }

  const TickBox& region() const { return regions_[communicator_.rank()]; }
  std::int64_t arrived() const { return arrived_; }  ///< migrants, so far

 private:
  void link_neighbours();

  Communicator communicator_;
  Arena arena_;
  std::vector<TickBox> regions_;
  Courier migrants_, ghosts_;
  bool is_newly_cut_ = false;
  std::int64_t arrived_ = 0;
};

}  // namespace thalweg
