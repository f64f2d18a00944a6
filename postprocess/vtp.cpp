#include "postprocess/vtp.hpp"

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTypeInt64Array.h>
#include <vtkXMLPolyDataWriter.h>

#include <cmath>

#include "core/error.hpp"
#include "core/system.hpp"
#include "core/version.hpp"
#include "xdmf/descriptor.hpp"

namespace thalweg {
namespace {

template <class VtkArray, class T>
void add_array(vtkFieldData& target, const std::string& name, const std::vector<T>& values,
               const std::vector<std::int64_t>& items, int components = 1) {
  vtkNew<VtkArray> array;
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  for (const std::int64_t item : items) {
    for (int component = 0; component < components; ++component)
      array->InsertNextValue(values[item * components + component]);
  }
  target.AddArray(array);
}

template <class T>
std::vector<T> read_row(const Result& result, const std::string& path, std::int64_t row) {
  const h5::Dataset dataset = result.file.dataset(path);
  h5::Block block = dataset.whole();
  block.start.front() = row;
  block.count.front() = 1;
  return dataset.read<T>(block);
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
  add_array<vtkDoubleArray>(*cloud->GetFieldData(), "TimeValue", result.times, {frame});
  add_array<vtkTypeInt64Array>(*cloud->GetFieldData(), "format_version",
                               std::vector{format_version}, {0});

  vtkNew<vtkXMLPolyDataWriter> writer;
  writer->SetFileName(draft_of(file).c_str());
  writer->SetInputData(cloud);
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressorTypeToNone();
  if (writer->Write() == 0 || writer->GetErrorCode() != 0)
    throw Failure("{}: cannot write. Is the disk full?", file.string());
  publish(file);
}

}  // namespace

void write_vtp_series(const Result& result, const std::filesystem::path& folder) {
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  std::filesystem::create_directories(folder / "vtp");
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
