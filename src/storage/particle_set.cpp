#include "storage/particle_set.hpp"

#include "core/error.hpp"

namespace thalweg {

std::int64_t ParticleChoice::frame_among(std::int64_t frames, const std::string& file) const {
  const std::int64_t chosen = frame.value_or(frames - 1);
  if (chosen < 0 || chosen >= frames) {
    throw InputError("{}: it has {} whole frames, counted from 0, and so no frame {}.", file,
                     frames, chosen);
  }
  return chosen;
}

ParticleSet::Reader<Point3> joined_components(const Vec3<ParticleSet::Reader<double>>& parts) {
  return [parts](Range wanted) {
    std::vector<Point3> vectors(wanted.size());
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<double> values = parts[axis] ? parts[axis](wanted) : std::vector<double>();
      for (std::size_t index = 0; index < values.size(); ++index)
        vectors[index][axis] = values[index];
    }
    return vectors;
  };
}

}  // namespace thalweg
