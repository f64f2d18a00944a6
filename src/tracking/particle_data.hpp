#pragma once

#include <cstdint>

namespace thalweg {

/// What has become of a particle.
namespace fate {
enum : std::int32_t { waiting, active, exited, count };
}

/// The particles of one rank, as a structure of arrays. Those beyond `count` fill the last pack,
/// and wait for ever.
struct ParticleData {
  std::int64_t count = 0;
  std::int64_t* id = nullptr;
  std::int32_t* cell = nullptr;
  float* x = nullptr;  ///< from the cell's first corner
  float* y = nullptr;
  float* fraction = nullptr;  ///< of the depth, from the bed
  std::int32_t* fate = nullptr;
  double* since = nullptr;  ///< the tick of its release, and later that of its fate

  /// Calls `visit(name, pointer)` for each array.
  template <class Visit>
  void for_each_array(const Visit& visit) {
    visit("id", id);
    visit("cell", cell);
    visit("x", x);
    visit("y", y);
    visit("fraction", fraction);
    visit("fate", fate);
    visit("since", since);
  }
};

}  // namespace thalweg
