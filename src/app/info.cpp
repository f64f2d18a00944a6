#include <algorithm>
#include <cmath>
#include <limits>

#include "app/commands.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "flow/reach.hpp"
#include "flow/readers/read_flow.hpp"
#include "storage/result.hpp"

namespace thalweg {
namespace {

struct Extent {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();

  void include(double value) {
    least = std::fmin(least, value);
    most = std::fmax(most, value);
  }
};

void describe_result(const std::filesystem::path& path) {
  const Result result(path);
  const h5::Shape grid = result.file.dataset("grid/X").shape();
  fmt::print("result     {}, from Thalweg {} (format_version {})\n", path.string(),
             result.file.text("thalweg_version"), result.file.integer("format_version"));
  fmt::print("particles  {}\n", format_count(result.columns));
  fmt::print("frames     {} of {}", result.times.size(), result.planned_frames);
  if (!result.times.empty())
    fmt::print(", times {} to {} s", result.times.front(), result.times.back());
  fmt::print("\nmesh       {} nodes\nfields\n", fmt::join(grid.rbegin(), grid.rend(), " x "));
  for (const Variable& property : result.properties) {
    fmt::print("  {:<22} {} ({})\n", property.path, property.label, property.units);
  }
  fmt::print("case\n{}", result.file.text("case"));
}

void describe_arrays(const FlowData& data) {
  fmt::print("fields\n");
  for (const Field& field : data.fields) {
    Extent extent;
    for (const double value : field.values) extent.include(value);
    fmt::print("  {:<30} {:<7} {:.5g} to {:.5g}\n", field.name,
               field.components == 1 ? "scalar" : "vector", extent.least, extent.most);
  }
}

void describe_water(const FlowData& data) {
  RiverSettings settings;
  settings.needs_friction = false;
  const Mesh mesh = make_mesh(data, true);
  Snapshot flow;
  try {
    flow = make_snapshot(mesh, data, settings);
  } catch (const InputError& error) {
    fmt::print("to track   {}\n", error.what());
    return;
  }
  for (const std::string& note : flow.notes) fmt::print("assumed    {}\n", note);
  if (wet_cells(mesh, flow).empty()) {
    fmt::print("wet area   none is {} m deep\n", settings.min_depth);
    return;
  }
  const ReachSurvey survey = survey_reach(mesh, flow);
  fmt::print("wet area   {:.6g} m2 in {} of {} cells, holding {:.6g} m3\n", survey.wet_area,
             format_count(survey.wet_cells), format_count(std::ssize(mesh.cells)), survey.volume);
  fmt::print("water      up to {:.3g} m deep; {:.3g} m/s on average, up to {:.3g} m/s\n",
             survey.greatest_depth, survey.mean_speed, survey.greatest_speed);
}

void describe_flow(const std::filesystem::path& path) {
  const FlowData data = read_flow(path);
  Extent x;
  Extent y;
  for (const Vec3<double>& point : data.points) {
    x.include(point.x);
    y.include(point.y);
  }
  const bool layered = data.shape[2] > 1;
  fmt::print("flow file  {} ({})\n", data.file, data.format);
  fmt::print("mesh       curvilinear, {} nodes{}\n",
             fmt::join(data.shape.begin(), data.shape.end() - (layered ? 0 : 1), " x "),
             layered ? "; a 3D mesh, for river.file_3d" : "");
  fmt::print("extent     x {:.3f} to {:.3f}, y {:.3f} to {:.3f}\n", x.least, x.most, y.least,
             y.most);
  fmt::print("times      one, taken as steady\n");
  fmt::print("units      not stored; taken as metres and seconds\n");
  describe_arrays(data);
  if (!layered) describe_water(data);
}

}  // namespace

void info_command(const Communicator& world, const std::filesystem::path& path) {
  world.on_root([&] {
    if (std::filesystem::is_directory(path)) {
      describe_result(path / particle_file_name);
    } else if (h5::File::is_hdf5(path)) {
      describe_result(path);
    } else {
      describe_flow(path);
    }
  });
}

}  // namespace thalweg
