#include "sph/solvers/pair_list.hpp"

#include "sph/loops.hpp"

namespace thalweg::sph {
namespace {

void list_pairs(const FluidView view, const PairListView pairs, std::int64_t* minus_longest) {
  for_each_group(
      "list pairs", view, KOKKOS_LAMBDA(const Own& own, std::int64_t group) {
        std::int32_t* list = pairs.lists + group * pairs.stride;
        const std::int64_t last = pairs.stride - 1;
        const Real reach = 1.00001F * view.model.support * view.model.support;
        std::int64_t count = 0;
        Search search(view.cloud, own.group.box, view.model.support);
        for (int batch = search.next(); batch > 0; batch = search.next()) {
          for (int index = 0; index < batch; ++index) {
            const std::int32_t other = search.found()[index];
            const Vector offset = own.offset_from(view.cloud, other);
            list[min(count + 1, last)] = other;
            count += any(dot(offset, offset) < reach) ? 1 : 0;
          }
        }
        list[0] = static_cast<std::int32_t>(count);
        lower_to(minus_longest, -count);
      });
}

}  // namespace

void PairList::rebuild(const FluidView& fluid) {
  for (bool fits = false; !fits;) {
    lists_.reserve(fluid.group_count * stride_);
    list_pairs(fluid, view(), longest_.zeros(1));
    const std::int64_t needed = 2 - longest_.read(1).front();
    fits = needed <= stride_;
    if (!fits) stride_ = needed + needed / 8;
  }
}

}  // namespace thalweg::sph
