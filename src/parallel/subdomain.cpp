#include "parallel/subdomain.hpp"

namespace thalweg {

Subdomain::Subdomain(const Communicator& communicator, const Arena& arena)
    : communicator_(communicator),
      arena_(arena),
      migrants_(communicator, Courier::Cargo::migrants),
      ghosts_(communicator, Courier::Cargo::ghosts) {}

void Subdomain::recut(const Columns& particles, const std::int32_t* work) {
  const TickBox before = work != nullptr ? region() : arena_.box();
  regions_ = bisection_.cut(communicator_, arena_, particles, work);
  // The links are those of one more rank, whose region is where the particles are now.
  std::vector<TickBox> with_former = regions_;
  with_former.push_back(before);
  std::vector<Link> links = links_within(arena_, with_former, communicator_.size(), arena_.stride);
  std::erase_if(links, [&](const Link& link) { return link.rank == communicator_.size(); });
  migrants_.set_links(std::move(links), region(), false);
  is_newly_cut_ = true;
}

void Subdomain::link_neighbours() {
  const int rank = communicator_.rank();
  migrants_.set_links(links_within(arena_, regions_, rank, arena_.stride), region(), true);
  std::vector<Link> links = links_within(arena_, regions_, rank, arena_.halo);
  for (Link& link : links) link.box = link.box.grown(arena_.halo);
  TickBox interior = region();
  for (int axis = 0; axis < 3; ++axis) {
    if (arena_.periodic[axis] || interior.low[axis] > 0) interior.low[axis] += arena_.halo;
    if (arena_.periodic[axis] || interior.high[axis] < arena_.size[axis])
      interior.high[axis] -= arena_.halo;
  }
  ghosts_.set_links(std::move(links), interior, true);
  // A search reaches a little further than it must. Beyond the arena's own sides there is nothing.
  interior_ = interior.grown(-arena_.halo / 64);
  for (int axis = 0; axis < 3; ++axis) {
    if (interior.low[axis] <= 0) interior_.low[axis] = -arena_.stride;
    if (interior.high[axis] >= arena_.size[axis])
      interior_.high[axis] = arena_.size[axis] + arena_.stride;
  }
}

void Subdomain::exchange(Columns& particles, bool defers) {
  const std::int64_t before = particles.size();
  migrants_.send(particles);
  if (communicator_.size() > 1) arrived_ += particles.size() - before;
  if (std::exchange(is_newly_cut_, false)) link_neighbours();
  ghosts_.send(particles, defers);
}

}  // namespace thalweg
