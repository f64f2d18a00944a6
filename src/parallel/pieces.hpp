#pragma once

// What the two halves of the Communicator share. For this library's sources only.

#include <algorithm>

#include "parallel/communicator.hpp"

namespace thalweg {

/// Calls `pass(first byte, bytes)` for each piece of the items.
template <class Pass>
void in_pieces(Range items, std::size_t item_bytes, const Pass& pass) {
  const auto size = static_cast<std::int64_t>(item_bytes);
  for (std::int64_t at = items.begin * size; at < items.end * size; at += longest_message)
    pass(at, static_cast<int>(std::min(longest_message, items.end * size - at)));
}

void count_collective(std::size_t bytes);

}  // namespace thalweg
