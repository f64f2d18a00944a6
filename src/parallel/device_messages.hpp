#pragma once

#include <vector>

#include "parallel/communicator.hpp"

namespace thalweg {

/// An exchange between arrays on the device, one at a time. Where MPI cannot reach them, the items
/// for other ranks go by way of the host; those that stay never do.
class DeviceMessages {
 public:
  explicit DeviceMessages(const Communicator& communicator);

  /// Both arrays must be left alone until finish().
  void start(const Routes& routes, const void* from, void* to, std::size_t item_bytes);
  void finish();

  void exchange(const Routes& routes, const void* from, void* to, std::size_t item_bytes) {
    start(routes, from, to, item_bytes);
    finish();
  }

 private:
  /// A run of bytes that is copied between the device and a buffer on the host.
  struct Copy {
    std::size_t on_device, on_host, bytes;
  };

  /// The same transfers without this rank's, packed into a buffer. Those that lie side by side on
  /// the device take one copy.
  std::vector<Transfer> stage(const std::vector<Transfer>& list, std::size_t item_bytes,
                              std::vector<char>& buffer, std::vector<Copy>& copies) const;

  Communicator communicator_;
  bool is_staged_;
  Communicator::Pending pending_;
  std::vector<char> outgoing_, incoming_;
  std::vector<Copy> arrivals_;
  char* target_ = nullptr;
};

}  // namespace thalweg
