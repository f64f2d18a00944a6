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

WallSurfaces WallSurfaces::read(const h5::File& file, const std::string& group) {
  const h5::Dataset xyz = file.dataset(group + "/points");
  const h5::Dataset indices = file.dataset(group + "/cells");
  WallSurfaces surfaces;
  surfaces.points.resize(xyz.shape().at(0));
  xyz.read({{0, 0}, {std::ssize(surfaces.points), 3}}, h5::Type::float64, surfaces.points.data());
  surfaces.corners = static_cast<int>(indices.shape().at(1));
  surfaces.cells = indices.read_all<std::int64_t>();
  surfaces.bodies = file.dataset(group + "/body").read_all<std::int64_t>();
  return surfaces;
}

}  // namespace thalweg
