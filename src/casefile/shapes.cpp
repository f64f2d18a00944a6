#include "casefile/sections.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

std::string example(int dimensions) { return dimensions == 2 ? "[0, 0]" : "[0, 0, 0]"; }

Point3 read_centre(const Section& section, int dimensions) {
  const bool is_american = section.one_of({"centre", "center"}) == "center";
  return read_vector(section.require(is_american ? "center" : "centre", example(dimensions)),
                     dimensions);
}

Shape read_round(const Entry& entry, int dimensions) {
  const Section section = entry.section({"centre", "center", "radius"});
  return Shape::sphere(read_centre(section, dimensions),
                       section.require("radius", "0.1").positive());
}

Shape read_cylinder(const Entry& entry) {
  const Section section = entry.section({"from", "to", "radius"});
  const Point3 from = read_vector(section.require("from", "[0, 0, 0]"), 3);
  const Entry to = section.require("to", "[0, 0, 1]");
  if (length(read_vector(to, 3) - from) == 0)
    to.refuse("is the same point as 'from'. They are the two ends of the axis.");
  return Shape::cylinder(from, read_vector(to, 3), section.require("radius", "0.1").positive());
}

Shape read_plane(const Entry& entry, int dimensions) {
  const Section section = entry.section({"point", "normal"});
  const Entry normal = section.require("normal", dimensions == 2 ? "[0, 1]" : "[0, 0, 1]");
  if (length(read_vector(normal, dimensions)) == 0)
    normal.refuse("has no length. It points from the solid into the water.");
  return Shape::plane(read_vector(section.require("point", example(dimensions)), dimensions),
                      read_vector(normal, dimensions));
}

}  // namespace

Point3 read_vector(const Entry& entry, int dimensions) {
  if (!entry.is_list() || std::ssize(entry.items()) != dimensions) {
    entry.expected(dimensions == 2 ? "[x, z], since sph.dimensions is 2"
                                   : "[x, y, z], since sph.dimensions is 3");
  }
  const std::vector<Entry> items = entry.items();
  for (const Entry& item : items) {
    if (std::abs(item.number()) > 1e9) item.expected("between -1e9 and 1e9");
  }
  return {items.front().number(), dimensions == 3 ? items[1].number() : 0, items.back().number()};
}

Box<double> read_box(const Entry& entry, int dimensions) {
  const Section section = entry.section({"min", "max"});
  const Entry high = section.require("max", dimensions == 2 ? "[1, 1]" : "[1, 1, 1]");
  Box<double> box{read_vector(section.require("min", example(dimensions)), dimensions),
                  read_vector(high, dimensions)};
  if (dimensions == 2) {
    box.low.y = -endless;
    box.high.y = endless;
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (box.size()[axis] <= 0)
      high.refuse(fmt::format("must exceed min along {}, and is {} against {}.", "xyz"[axis],
                              box.high[axis], box.low[axis]));
  }
  return box;
}

Shape read_shape(const Section& section, int dimensions) {
  const std::string kind = section.one_of(shape_keys);
  if (kind.empty())
    throw InputError("{}: this entry has no shape. Give it one of {}.", section.origin(),
                     quoted_list(shape_keys));
  const Entry entry = section.require(kind, "");
  if (kind == "box") return Shape::box(read_box(entry, dimensions));
  if (kind == "plane") return read_plane(entry, dimensions);
  return kind == "sphere" || dimensions == 2 ? read_round(entry, dimensions) : read_cylinder(entry);
}

}  // namespace thalweg
