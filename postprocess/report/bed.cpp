#include <cmath>

#include "postprocess/report/parts.hpp"

namespace thalweg::report {
namespace {

/// Rows run from the north. A pixel is 0 outside the mesh, and rises from 1 with the elevation.
struct BedPicture {
  Box<double> bounds;
  double pixel;
  std::int64_t width, height;
  std::vector<std::uint8_t> shades;

  Point3 in_pixels(const Point3& at) const {
    return {(at.x - bounds.low.x) / pixel, (bounds.high.y - at.y) / pixel,
            1.5 + 254 * (at.z - bounds.low.z) / max(bounds.size().z, 1e-9)};
  }

  void set(double column, double row, double shade) {
    shades[clamp(static_cast<std::int64_t>(row), 0, height - 1) * width +
           clamp(static_cast<std::int64_t>(column), 0, width - 1)] =
        static_cast<std::uint8_t>(clamp(shade, 1, 255));
  }

  void draw(const Point3& a, const Point3& b, const Point3& c) {
    const double area = cross((b - a).horizontal(), (c - a).horizontal());
    if (area == 0) return;
    const Box<double> box = box_around(std::array{a, b, c});
    for (auto row = std::llround(box.low.y); row < std::llround(box.high.y); ++row) {
      for (auto column = std::llround(box.low.x); column < std::llround(box.high.x); ++column) {
        const Point centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
        const double to_b = cross(centre - a.horizontal(), (c - a).horizontal()) / area;
        const double to_c = cross((b - a).horizontal(), centre - a.horizontal()) / area;
        if (min(to_b, to_c) >= -1e-9 && to_b + to_c <= 1 + 1e-9)
          set(centre.x, centre.y, a.z + to_b * (b.z - a.z) + to_c * (c.z - a.z));
      }
    }
  }
};

}  // namespace

Json bed(const ResultGrid& grid) {
  constexpr double most_pixels = 1.4e6;
  constexpr double longest_side = 4000;
  const std::vector<Point3> nodes = grid.points(1);
  const Box<double> bounds = box_around(nodes);
  const Point3 size = bounds.size();
  const double pixel =
      max(std::sqrt(size.x * size.y / most_pixels), max(size.x, size.y) / longest_side);
  BedPicture picture{
      bounds, pixel, std::llround(size.x / pixel + 0.5), std::llround(size.y / pixel + 0.5), {}};
  picture.shades.resize(picture.width * picture.height);
  for (std::int64_t cell = 0; cell < grid.cells_in_layer(); ++cell) {
    const std::vector<std::int64_t> corners = grid.corners_of(cell);
    const auto corner = [&](std::size_t index) {
      return picture.in_pixels(nodes.at(corners[index]));
    };
    for (std::size_t index = 2; index < corners.size(); ++index) {
      // A channel that is narrower than a pixel shows too.
      picture.set(corner(index).x, corner(index).y, corner(index).z);
      picture.draw(corner(0), corner(index - 1), corner(index));
    }
  }
  return {{"west", bounds.low.x},
          {"north", bounds.high.y},
          {"pixel", pixel},
          {"width", picture.width},
          {"height", picture.height},
          {"range", {bounds.low.z, bounds.high.z}},
          {"shades", packed(picture.shades)}};
}

}  // namespace thalweg::report
