#include "tracking/format_1.hpp"

#include <algorithm>

#include "core/device.hpp"
#include "flow/discharge/triangles.hpp"

namespace thalweg {

void move_into_parts(const ParticleData& particles, const std::vector<CellPart>& parts) {
  std::vector<std::int32_t> cells(particles.count);
  std::vector<float> x(particles.count);
  std::vector<float> y(particles.count);
  copy_to_host<std::int32_t>(cells, particles.cell);
  copy_to_host<float>(x, particles.x);
  copy_to_host<float>(y, particles.y);
  for (std::size_t slot = 0; slot < cells.size(); ++slot) {
    const Point offset{x[slot], y[slot]};
    const auto clearance = [&](const CellPart& part) {
      const Point at = Triangle<double>::of(part.map, false).coordinates(offset - part.corner);
      return std::min({at.x, at.y, 1 - at.x - at.y});
    };
    const auto part = std::ranges::max_element(
        std::ranges::lower_bound(parts, cells[slot], {}, &CellPart::parent),
        std::ranges::upper_bound(parts, cells[slot], {}, &CellPart::parent), {}, clearance);
    cells[slot] = static_cast<std::int32_t>(part - parts.begin());
    x[slot] = static_cast<float>(offset.x - part->corner.x);
    y[slot] = static_cast<float>(offset.y - part->corner.y);
  }
  copy_to_device<std::int32_t>(particles.cell, cells);
  copy_to_device<float>(particles.x, x);
  copy_to_device<float>(particles.y, y);
}

}  // namespace thalweg
