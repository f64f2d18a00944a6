#include "postprocess/selection.hpp"

#include <cmath>

namespace thalweg {

std::vector<Point3> Slab::positions(std::int64_t frame) const {
  std::vector<Point3> points(size());
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> values =
        read<double>(std::string("coordinates/") + "xyz"[axis], frame);
    for (std::size_t index = 0; index < points.size(); ++index) points[index][axis] = values[index];
  }
  return points;
}

Slab Slab::present_in(std::int64_t frame) const {
  const std::vector<double> x = read<double>("coordinates/x", frame);
  std::vector<std::int64_t> present;
  for (std::size_t index = 0; index < x.size(); ++index) {
    if (!std::isnan(x[index])) present.push_back(columns[index]);
  }
  return {result_, std::move(present)};
}

Selection::Selection(const Result& of)
    : result(of), frames(IndexSet(std::ssize(of.times)).list()), columns(of.columns) {}

std::vector<std::int64_t> Selection::groups_of(const Slab& part) const {
  if (result.file.has("properties/release"))
    return part.read<std::int64_t>("properties/release", 0);
  std::vector<std::int64_t> groups(part.size(), -1);
  if (result.file.has("properties/soft_body"))
    groups = part.read<std::int64_t>("properties/soft_body", 0);
  for (std::int64_t& each : groups) ++each;
  return groups;
}

std::int64_t Selection::slabs() const {
  return (result.columns + slab_of(result.columns) - 1) / slab_of(result.columns);
}

Slab Selection::slab(std::int64_t index) const {
  const std::int64_t width = slab_of(result.columns);
  const std::int64_t end = std::min((index + 1) * width, result.columns);
  Slab part(result, {});
  for (std::int64_t column = index * width; column < end; ++column) {
    if (columns.contains(column)) part.columns.push_back(column);
  }
  if (!group) return part;
  const std::vector<std::int64_t> groups = groups_of(part);
  std::vector<std::int64_t> members;
  for (std::size_t at = 0; at < groups.size(); ++at) {
    if (groups[at] == *group) members.push_back(part.columns[at]);
  }
  return {result, std::move(members)};
}

}  // namespace thalweg
