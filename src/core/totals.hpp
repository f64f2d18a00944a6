#pragma once

#include <cstdint>

#include "core/scalar.hpp"

namespace thalweg {

/// What a reduction or a scan adds up. All are whole numbers, so the order of the threads does not
/// change them. Maxima start at zero.
template <int Sums, int Maxima = 1>
struct Totals {
  std::int64_t sums[Sums]{};
  std::int32_t maxima[Maxima]{};

  THALWEG_INLINE Totals& operator+=(const Totals& other) {
    join(*this, other);
    return *this;
  }
  /// For Kokkos 3.
  THALWEG_INLINE void operator+=(const volatile Totals& other) volatile { join(*this, other); }

 private:
  template <class Own, class Other>
  THALWEG_INLINE static void join(Own& own, const Other& other) {
    for (int index = 0; index < Sums; ++index)
      own.sums[index] = own.sums[index] + other.sums[index];
    for (int index = 0; index < Maxima; ++index)
      own.maxima[index] = max<std::int32_t>(own.maxima[index], other.maxima[index]);
  }
};

}  // namespace thalweg
