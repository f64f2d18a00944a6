#include "parallel/device_messages.hpp"

#include "core/buffer.hpp"

namespace thalweg {

DeviceMessages::DeviceMessages(const Communicator& communicator)
    : communicator_(communicator),
      is_staged_(device::is_apart() && !Communicator::reaches_devices()) {}

std::vector<Transfer> DeviceMessages::stage(const std::vector<Transfer>& list,
                                            std::size_t item_bytes, std::vector<char>& buffer,
                                            std::vector<Copy>& copies) const {
  std::vector<Transfer> staged;
  std::int64_t end = 0;
  for (const auto& [rank, items] : list) {
    if (rank == communicator_.rank()) continue;
    const std::size_t first = items.begin * item_bytes;
    if (copies.empty() || copies.back().on_device + copies.back().bytes != first)
      copies.push_back({first, end * item_bytes, 0});
    copies.back().bytes += items.size() * item_bytes;
    staged.push_back({rank, {end, end + items.size()}});
    end += items.size();
  }
  buffer.resize(std::max(buffer.size(), end * item_bytes + 1));
  return staged;
}

void DeviceMessages::start(const Routes& routes, const void* from, void* to,
                           std::size_t item_bytes) {
  const int own = communicator_.rank();
  const auto* source = static_cast<const char*>(from);
  auto* target = static_cast<char*>(to);
  if (is_staged_) {
    std::vector<Copy> departures;
    const Routes staged{stage(routes.send, item_bytes, outgoing_, departures),
                        stage(routes.receive, item_bytes, incoming_, arrivals_)};
    for (const auto& [on_device, on_host, bytes] : departures)
      device::read(&outgoing_[on_host], source + on_device, bytes);
    target_ = target;
    pending_ = communicator_.post(staged, outgoing_.data(), incoming_.data(), item_bytes);
  } else {
    device::wait();
    pending_ = communicator_.post(routes, from, to, item_bytes);
  }
  const Range kept = Routes::items_of(routes.send, own);
  device::copy(target + Routes::items_of(routes.receive, own).begin * item_bytes,
               source + kept.begin * item_bytes, kept.size() * item_bytes);
}

void DeviceMessages::finish() {
  Communicator::wait(pending_);
  for (const auto& [on_device, on_host, bytes] : arrivals_)
    device::write(target_ + on_device, &incoming_[on_host], bytes);
  arrivals_.clear();
}

}  // namespace thalweg
