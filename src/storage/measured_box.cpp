#include "storage/measured_box.hpp"

namespace thalweg {
namespace {

std::string group_of(std::size_t index) { return "fields/" + std::to_string(index); }

}  // namespace

std::string MeasuredBox::values_path(std::size_t index) { return group_of(index) + "/values"; }

void MeasuredBox::write(const std::vector<MeasuredBox>& boxes, h5::File& file) {
  for (std::size_t index = 0; index < boxes.size(); ++index) {
    const MeasuredBox& box = boxes[index];
    h5::Dataset dataset = file.add(group_of(index) + "/box", h5::Type::float64, {5, 3});
    dataset.describe("meters", "A corner of the box, the three edges from it, and their divisions");
    dataset.set_text("Name", box.name);
    dataset.set_integer("lists_particles", box.lists_particles ? 1 : 0);
    const std::vector rows{box.corner, box.edges.x, box.edges.y, box.edges.z,
                           as<double>(box.divisions)};
    dataset.write_all(&rows.data()->x);
  }
}

std::vector<MeasuredBox> MeasuredBox::read(const h5::File& file) {
  std::vector<MeasuredBox> boxes;
  while (file.has(group_of(boxes.size()))) {
    const h5::Dataset dataset = file.dataset(group_of(boxes.size()) + "/box");
    std::vector<Point3> rows(5);
    dataset.read({{0, 0}, {5, 3}}, h5::Type::float64, rows.data());
    boxes.push_back({dataset.text("Name"),
                     rows[0],
                     {rows[1], rows[2], rows[3]},
                     as<std::int64_t>(rows[4]),
                     dataset.integer("lists_particles") != 0});
  }
  return boxes;
}

std::vector<Table::Column> measured_quantities(int dimensions) {
  const std::string volume = dimensions == 2 ? "m2" : "m3";
  return {{"volume", volume},
          {"level", "m"},
          {"discharge_x", volume + "/s"},
          {"discharge_y", volume + "/s"},
          {"discharge_z", volume + "/s"},
          {"velocity_x", "m/s"},
          {"velocity_y", "m/s"},
          {"velocity_z", "m/s"},
          {"pressure", "Pa"},
          {"density", "kg/m3"}};
}

}  // namespace thalweg
