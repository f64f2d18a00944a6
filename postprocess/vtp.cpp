#include "postprocess/vtp.hpp"

#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTypeInt64Array.h>
#include <vtkXMLPolyDataWriter.h>

#include <cmath>

#include "postprocess/vtk_files.hpp"
#include "xdmf/descriptor.hpp"

namespace thalweg {
namespace {

template <class T>
std::vector<T> read_row(const Result& result, const std::string& path, std::int64_t row) {
  return result.read<T>(path, row, {0, result.columns});
}

void write_frame(const Result& result, std::int64_t frame, const std::filesystem::path& file) {
  const std::vector<double> x = read_row<double>(result, "coordinates/x", frame);
  const std::vector<double> y = read_row<double>(result, "coordinates/y", frame);
  const std::vector<double> z = read_row<double>(result, "coordinates/z", frame);
  std::vector<std::int64_t> present;
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> vertices;
  for (std::int64_t column = 0; column < result.columns; ++column) {
    if (std::isnan(x[column])) continue;
    present.push_back(column);
    vertices->InsertNextCell({points->InsertNextPoint(x[column], y[column], z[column])});
  }
  vtkNew<vtkPolyData> cloud;
  cloud->SetPoints(points);
  cloud->SetVerts(vertices);
  for (const Variable& property : result.properties) {
    const std::int64_t row = property.in_each_frame ? frame : 0;
    const std::string name = property.label == "VelocityVector" ? "Velocity" : property.label;
    if (property.type == h5::Type::int64) {
      add_array<vtkTypeInt64Array>(*cloud->GetPointData(), name,
                                   read_row<std::int64_t>(result, property.path, row), present);
    } else {
      add_array<vtkDoubleArray>(*cloud->GetPointData(), name,
                                read_row<double>(result, property.path, row), present,
                                property.components);
    }
  }
  write_vtk_frame(*vtkNew<vtkXMLPolyDataWriter>(), *cloud, result.times[frame], file);
}

}  // namespace

void write_vtp_series(const Result& result, const std::filesystem::path& folder) {
  std::vector<std::pair<double, std::string>> frames;
  for (const double time : result.times) {
    const std::string name = fmt::format("vtp/particles_{:04}.vtp", frames.size());
    write_frame(result, std::ssize(frames), folder / name);
    frames.emplace_back(time, name);
  }
  xdmf::write_collection(folder / vtp_series_name, frames);
}

std::vector<std::filesystem::path> vtp_frames_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder / "vtp", absent)) {
    if (entry.path().filename().string().starts_with("particles_") &&
        entry.path().extension() == ".vtp")
      files.push_back(entry.path());
  }
  return files;
}

}  // namespace thalweg
