#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "parallel/columns.hpp"
#include "parallel/device_messages.hpp"
#include "parallel/regions.hpp"

namespace thalweg {

/// Carries particles along a rank's links, in one message to each rank. Every send is collective.
class NeighbourExchange {
 public:
  enum class ParticleRole { migrants, ghosts };

  /// A particle that goes along a link.
  struct Parcel {
    std::int32_t slot, link;
    std::int32_t place;  ///< among those of its link
  };

  NeighbourExchange(const Communicator& communicator, ParticleRole cargo)
      : communicator_(communicator), cargo_(cargo), messages_(communicator) {}

  /// No particle in `stays` goes anywhere. Unless the links are `mutual`, all ranks take part in
  /// each send, and not only neighbours.
  void set_links(std::vector<Link> links, const TickBox& stays, bool mutual);

  /// Appends what arrives. Migrants that leave, and the ghosts that there were before them, are
  /// marked as gone. So are migrants that find no link, and have left the whole domain.
  /// With `defers`, only their positions and ids are there at once, and the rest after finish().
  void send(Columns& particles, bool defers = false);

  /// After the particles were reordered, with the new slot of each.
  void follow(const std::int32_t* new_slots);

  /// Starts to bring some columns of the last send's ghosts up to date.
  void start_update(const Columns& particles, std::span<const int> columns);
  /// Returns whether anything was under way.
  bool finish(const Columns& particles);

 private:
  void choose(const Columns& particles);

  Communicator communicator_;
  ParticleRole cargo_;
  std::vector<Link> links_;
  std::vector<int> neighbours_;
  TickBox stays_{};
  bool mutual_ = true;
  Routes routes_;
  std::int64_t sent_ = 0, received_ = 0;
  Buffer<Link> device_links_{"links"};
  Buffer<std::int64_t> counters_{"parcels by link"};
  Buffer<Parcel> found_{"parcels as found"}, parcels_{"parcels"};
  Buffer<std::int32_t> arrivals_{"slots of arrivals"};
  Buffer<std::uint32_t> outgoing_{"outgoing particles"}, incoming_{"incoming particles"};
  DeviceMessages messages_;
  std::vector<int> awaited_;  ///< columns
};

}  // namespace thalweg
