#include "parallel/neighbour_exchange.hpp"

#include <algorithm>
#include <iterator>

#include "core/device.hpp"

namespace thalweg {
namespace {

using Parcel = NeighbourExchange::Parcel;

struct Search {
  PositionColumns where;
  TickBox stays;
  const Link* links;
  std::int32_t link_count;
  bool migrates;
  Parcel* found;
  std::int64_t room;
  std::int64_t* counters;  ///< for each link, and then of all parcels
};

void find_parcels(const Search search, std::int64_t size) {
  for_each(
      "find parcels", size, KOKKOS_LAMBDA(std::int64_t slot) {
        if (!search.where.is_own(slot)) {
          if (search.migrates) search.where.id_high[slot] = PositionColumns::gone;
          return;
        }
        const Ticks at = search.where.at(slot);
        if (search.stays.contains(at)) return;
        std::int64_t* total = search.counters + search.link_count;
        for (std::int32_t link = 0; link < search.link_count; ++link) {
          if (!search.links[link].box.contains(at)) continue;
          const auto place =
              static_cast<std::int32_t>(fetch_add<std::int64_t>(search.counters + link, 1));
          if (const auto index = fetch_add<std::int64_t>(total, 1); index < search.room)
            search.found[index] = {static_cast<std::int32_t>(slot), link, place};
          if (search.migrates) return;
        }
        if (search.migrates) search.where.id_high[slot] = PositionColumns::gone;
      });
}

void order_by_link(const Parcel* found, std::int64_t count, const std::int64_t* counts,
                   Parcel* parcels) {
  for_each(
      "order parcels", count, KOKKOS_LAMBDA(std::int64_t index) {
        std::int64_t place = found[index].place;
        for (std::int32_t link = 0; link < found[index].link; ++link) place += counts[link];
        parcels[place] = found[index];
      });
}

THALWEG_INLINE std::uint32_t* pack_one(const ColumnList& columns, std::int32_t slot,
                                       std::int64_t index, std::uint32_t* words) {
  std::uint32_t* packed = words + index * columns.count;
  for (int column = 0; column < columns.count; ++column)
    packed[column] = columns.words[column][slot];
  return packed;
}

THALWEG_INLINE void unpack_one(const ColumnList& columns, std::int32_t slot, std::int64_t index,
                               const std::uint32_t* words) {
  for (int column = 0; column < columns.count; ++column)
    columns.words[column][slot] = words[index * columns.count + column];
}

/// The first columns are the position, which becomes that of the link's periodic image.
void pack_particles(const ColumnList columns, const Link* links, const Parcel* parcels,
                    std::int64_t count, std::int32_t* ids_of_migrants, std::uint32_t* words) {
  for_each(
      "pack particles", count, KOKKOS_LAMBDA(std::int64_t index) {
        const Parcel parcel = parcels[index];
        std::uint32_t* packed = pack_one(columns, parcel.slot, index, words);
        for (int axis = 0; axis < 3; ++axis)
          packed[axis] += as_word(links[parcel.link].shift[axis]);
        if (ids_of_migrants != nullptr) ids_of_migrants[parcel.slot] = PositionColumns::gone;
      });
}

/// Into the slots from `first` on, which it lists.
void unpack_particles(const ColumnList columns, const ColumnList unsent, std::int64_t first,
                      std::int64_t count, const std::uint32_t* words, std::int32_t* ids_of_ghosts,
                      std::int32_t* slots) {
  for_each(
      "unpack particles", count, KOKKOS_LAMBDA(std::int64_t index) {
        const std::int32_t slot = slots[index] = static_cast<std::int32_t>(first + index);
        unpack_one(columns, slot, index, words);
        for (int column = 0; column < unsent.count; ++column) unsent.words[column][slot] = 0;
        if (ids_of_ghosts != nullptr) ids_of_ghosts[slot] = ~ids_of_ghosts[slot];
      });
}

void pack_values(const ColumnList columns, const Parcel* parcels, std::int64_t count,
                 std::uint32_t* words) {
  for_each(
      "pack values", count,
      KOKKOS_LAMBDA(std::int64_t index) { pack_one(columns, parcels[index].slot, index, words); });
}

void unpack_values(const ColumnList columns, const std::int32_t* slots, std::int64_t count,
                   const std::uint32_t* words) {
  for_each(
      "unpack values", count,
      KOKKOS_LAMBDA(std::int64_t index) { unpack_one(columns, slots[index], index, words); });
}

}  // namespace

void NeighbourExchange::set_links(std::vector<Link> links, const TickBox& stays, bool mutual) {
  links_ = std::move(links);
  stays_ = stays;
  mutual_ = mutual;
  device_links_.assign(links_);
  neighbours_.clear();
  for (const Link& link : links_) {
    if (link.rank != communicator_.rank() &&
        (neighbours_.empty() || neighbours_.back() != link.rank))
      neighbours_.push_back(link.rank);
  }
}

void NeighbourExchange::choose(const Columns& particles) {
  const std::size_t links = links_.size();
  std::vector<std::int64_t> counts(links + 1, 0);
  for (bool fits = links == 0 && cargo_ == ParticleRole::ghosts; !fits;) {
    find_parcels({particles.position_columns(), stays_, device_links_.data(),
                  static_cast<std::int32_t>(links), cargo_ == ParticleRole::migrants, found_.data(),
                  static_cast<std::int64_t>(found_.room()),
                  links > 0 ? counters_.zeros(links + 1) : nullptr},
                 particles.size());
    if (links == 0) break;
    counts = counters_.read(links + 1);
    fits = counts[links] <= static_cast<std::int64_t>(found_.room());
    found_.reserve(counts[links]);
  }
  sent_ = 0;
  std::vector<Transfer> send;
  for (std::size_t link = 0; link < links; ++link) {
    const std::int64_t count = counts[link];
    if (count == 0) continue;
    if (send.empty() || send.back().rank != links_[link].rank)
      send.push_back({links_[link].rank, {sent_, sent_}});
    send.back().items.end = sent_ += count;
  }
  order_by_link(found_.data(), sent_, counters_.data(), parcels_.reserve(sent_));
  routes_ = mutual_ ? communicator_.route_among(neighbours_, std::move(send))
                    : communicator_.route(std::move(send));
  received_ = routes_.end;
}

void NeighbourExchange::send(Columns& particles, bool defers) {
  choose(particles);
  if (sent_ + received_ == 0) return;
  const bool migrates = cargo_ == ParticleRole::migrants;
  const std::vector<int>& columns = migrates ? particles.carried() : particles.ghosted();
  const auto later =
      defers ? std::ranges::upper_bound(columns, Columns::id_high_column) : columns.end();
  const std::span<const int> at_once(columns.begin(), later);
  std::vector<int> unsent;
  std::ranges::set_difference(particles.carried(), at_once, std::back_inserter(unsent));
  pack_particles(particles.list(at_once), device_links_.data(), parcels_.data(), sent_,
                 migrates ? particles.position_columns().id_high : nullptr,
                 outgoing_.reserve(sent_ * columns.size()));
  messages_.exchange(routes_, outgoing_.data(), incoming_.reserve(received_ * columns.size()),
                     at_once.size() * sizeof(std::uint32_t));
  const std::int64_t first = particles.size();
  particles.resize(first + received_);
  unpack_particles(particles.list(at_once), particles.list(unsent), first, received_,
                   incoming_.data(), migrates ? nullptr : particles.position_columns().id_high,
                   arrivals_.reserve(received_));
  if (defers) start_update(particles, {later, columns.end()});
}

void NeighbourExchange::follow(const std::int32_t* new_slots) {
  Parcel* parcels = parcels_.data();
  std::int32_t* arrivals = arrivals_.data();
  const std::int64_t sent = sent_;
  for_each(
      "follow parcels", sent + received_, KOKKOS_LAMBDA(std::int64_t index) {
        std::int32_t& slot = index < sent ? parcels[index].slot : arrivals[index - sent];
        slot = new_slots[slot];
      });
}

void NeighbourExchange::start_update(const Columns& particles, std::span<const int> columns) {
  if (sent_ + received_ == 0) return;
  awaited_.assign(columns.begin(), columns.end());
  pack_values(particles.list(columns), parcels_.data(), sent_,
              outgoing_.reserve(sent_ * columns.size()));
  messages_.start(routes_, outgoing_.data(), incoming_.reserve(received_ * columns.size()),
                  columns.size() * sizeof(std::uint32_t));
}

bool NeighbourExchange::finish(const Columns& particles) {
  if (awaited_.empty()) return false;
  messages_.finish();
  unpack_values(particles.list(awaited_), arrivals_.data(), received_, incoming_.data());
  awaited_.clear();
  return true;
}

}  // namespace thalweg
