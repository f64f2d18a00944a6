#include "storage/wall_surfaces.hpp"

namespace thalweg {

void WallSurfaces::write(h5::File& file, const std::string& group) const {
  if (cells.empty()) return;
  h5::Dataset xyz = file.add(group + "/points", h5::Type::float64, {std::ssize(points), 3});
  xyz.describe("meters", "x, y and z of the points of the bodies' surfaces");
  h5::Dataset indices = file.add(group + "/cells", h5::Type::int64, {std::ssize(bodies), corners});
  indices.describe("None", "The points of each triangle; in two dimensions, of each line");
  h5::Dataset owners = file.add(group + "/body", h5::Type::int64, {std::ssize(bodies)});
  owners.describe("None", "The body that each belongs to, counted from 0");
  owners.set_text("Names", names);
  xyz.write_all(&points.data()->x);
  indices.write_all(cells.data());
  owners.write_all(bodies.data());
}

}  // namespace thalweg
