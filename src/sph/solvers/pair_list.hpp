#pragma once

#include "core/buffer.hpp"
#include "sph/fluid.hpp"

namespace thalweg::sph {

struct PairListView {
  std::int32_t* lists;  ///< for each group, a count and then its neighbours
  std::int64_t stride;

  THALWEG_INLINE Listed of(std::int64_t group) const {
    return {lists + group * stride + 1, lists[group * stride]};
  }
};

/// For each group, the particles that reach one of its own. The lists grow as long as they need to.
class PairList {
 public:
  void rebuild(const FluidView& fluid);
  PairListView view() const { return {lists_.data(), stride_}; }

 private:
  Buffer<std::int32_t> lists_{"pair lists"};
  Buffer<std::int64_t> longest_{"longest pair list"};
  std::int64_t stride_ = 16;
};

}  // namespace thalweg::sph
