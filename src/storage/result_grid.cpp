#include "storage/result_grid.hpp"

#include "core/error.hpp"

namespace thalweg {

void ResultGrid::write(h5::File& file, bool writer) const {
  for (const auto& [axis, values] : {std::pair{"X", &x}, {"Y", &y}, {"Z", &z}}) {
    h5::Dataset dataset =
        file.add(fmt::format("grid/{}", axis), h5::Type::float64, {levels, across, along});
    dataset.describe("meters", fmt::format("{} of the mesh nodes", axis));
    if (writer) dataset.write_all(values->data());
  }
}

ResultGrid ResultGrid::read(const h5::File& file) {
  const h5::Shape shape = file.dataset("grid/X").shape();
  const h5::Block whole{{0, 0, 0}, shape};
  ResultGrid grid;
  grid.x = file.dataset("grid/X").read<double>(whole);
  grid.y = file.dataset("grid/Y").read<double>(whole);
  grid.z = file.dataset("grid/Z").read<double>(whole);
  grid.levels = shape.at(0);
  grid.across = shape.at(1);
  grid.along = shape.at(2);
  return grid;
}

}  // namespace thalweg
