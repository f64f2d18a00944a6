#pragma once

// SFBC files hold single precision.

#include <string>
#include <vector>

#include "core/space.hpp"
#include "storage/hdf5.hpp"

namespace thalweg::training {

inline void add_list(h5::File& file, const std::string& name, const std::vector<double>& values) {
  file.add(name, h5::Type::float32, {std::ssize(values)}).write_all(values.data());
}

inline void add_list(h5::File& file, const std::string& name,
                     const std::vector<std::int64_t>& values) {
  file.add(name, h5::Type::int64, {std::ssize(values)}).write_all(values.data());
}

/// In two dimensions, our x and z are their x and y.
inline void add_list(h5::File& file, const std::string& name, const std::vector<Point3>& vectors,
                     int dimensions = 2) {
  std::vector<double> values;
  for (const Point3& vector : vectors) {
    for (int axis = 0; axis < 3; axis += 4 - dimensions) values.push_back(vector[axis]);
  }
  file.add(name, h5::Type::float32, {std::ssize(vectors), dimensions}).write_all(values.data());
}

}  // namespace thalweg::training
