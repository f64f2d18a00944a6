#include "storage/particle_file.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {
namespace {

h5::Shape shape_of(const Variable& variable, std::int64_t rows, std::int64_t columns,
                   std::int64_t components) {
  return variable.components == 1 ? h5::Shape{rows, columns} : h5::Shape{rows, columns, components};
}

}  // namespace

double FrameLayout::bytes_in_frame() const {
  double numbers = 0;
  for (const Variable& variable : variables) numbers += variable.components;
  return 8 * numbers * static_cast<double>(columns);
}

std::int64_t FrameLayout::slab() const {
  constexpr std::int64_t widest = 32768;
  const std::int64_t slabs = std::max<std::int64_t>(1, (columns + widest - 1) / widest);
  return std::max<std::int64_t>(1, (columns + slabs - 1) / slabs);
}

ParticleFile::ParticleFile(const Communicator& communicator, const std::filesystem::path& folder,
                           const FrameLayout& layout, std::int64_t frames, const ResultGrid& grid,
                           const std::string& resolved_case)
    : communicator_(communicator),
      layout_(layout),
      file_(h5::File::create(folder / particle_file_name, communicator)) {
  file_.stamp("Particle positions and properties: one row a frame, one column a particle");
  file_.set_text("case", resolved_case);
  for (const Variable& variable : layout.variables) {
    h5::Dataset& dataset = datasets_.emplace_back(
        file_.add(variable.path, variable.type,
                  shape_of(variable, frames, layout.columns, variable.components),
                  shape_of(variable, 1, layout.slab(), variable.components)));
    dataset.describe(variable.units, variable.description);
    if (!variable.label.empty()) dataset.set_text("Label", variable.label);
  }
  h5::Dataset times = file_.add("coordinates/time", h5::Type::float64, {frames, 1}, {512, 1});
  times.describe("seconds", "Time of each frame; NaN until the frame is whole");
  grid.write(file_, communicator_.is_root());
  communicator_.on_root([&] { times.write_all(std::vector<double>(frames, std::nan("")).data()); });
  communicator_.together([&] { file_.flush(); });
  datasets_.push_back(std::move(times));
}

void ParticleFile::write(std::int64_t frame, Range columns,
                         const std::vector<const void*>& values) {
  communicator_.together([&] {
    for (std::size_t index = 0; index < values.size(); ++index) {
      const Variable& variable = layout_.variables[index];
      const h5::Block block{shape_of(variable, frame, columns.begin, 0),
                            shape_of(variable, 1, columns.size(), variable.components)};
      datasets_[index].write(block, variable.type, values[index]);
    }
  });
}

void ParticleFile::finish_frame(std::int64_t frame, double time) {
  communicator_.on_root([&] { datasets_.back().write({{frame, 0}, {1, 1}}, &time); });
}

void ParticleFile::close() {
  datasets_.clear();
  communicator_.together([&] { file_.close(); });
}

}  // namespace thalweg
