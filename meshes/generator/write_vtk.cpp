#include "meshes/generator/write_vtk.hpp"

#include <vtkDataSetWriter.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkStructuredGrid.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataSetWriter.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/version.hpp"

namespace thalweg::generator {
namespace {

void add_array(vtkFieldData& target, const Field& field) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(field.name.c_str());
  array->SetNumberOfComponents(field.components);
  array->SetNumberOfValues(std::ssize(field.values));
  std::copy(field.values.begin(), field.values.end(), array->GetPointer(0));
  target.AddArray(array);
}

vtkSmartPointer<vtkPointSet> make_cells(const FlowData& data) {
  if (data.is_curvilinear()) {
    vtkNew<vtkStructuredGrid> grid;
    grid->SetDimensions(static_cast<int>(data.shape[0]), static_cast<int>(data.shape[1]),
                        static_cast<int>(data.shape[2]));
    return grid.Get();
  }
  vtkNew<vtkUnstructuredGrid> grid;
  grid->Allocate();
  for (std::size_t cell = 0; cell < data.polygons.size(); ++cell) {
    const std::vector<vtkIdType> corners(data.polygons[cell].begin(), data.polygons[cell].end());
    grid->InsertNextCell(corners.size() == 3   ? VTK_TRIANGLE
                         : corners.size() == 4 ? VTK_QUAD
                                               : VTK_POLYGON,
                         std::ssize(corners), corners.data());
  }
  return grid.Get();
}

}  // namespace

void write_vtk(const FlowData& data, const std::filesystem::path& file) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Vec3<double>& point : data.points) points->InsertNextPoint(point.x, point.y, point.z);
  const vtkSmartPointer<vtkPointSet> grid = make_cells(data);
  grid->SetPoints(points);
  for (const Field& field : data.fields)
    add_array(*grid->GetAttributesAsFieldData(field.on_cells ? vtkDataObject::CELL
                                                             : vtkDataObject::POINT),
              field);
  add_array(*grid->GetFieldData(), {"format_version", 1, {format_version}});

  const auto write = [&](auto& writer) {
    writer->SetFileName(file.c_str());
    writer->SetInputData(grid);
    if (writer->Write() == 0 || writer->GetErrorCode() != 0) {
      throw Failure("{}: cannot write the mesh.", file.string());
    }
  };
  if (file.extension() == ".vtk") {
    vtkNew<vtkDataSetWriter> writer;
    writer->SetFileTypeToBinary();
    write(writer);
  } else {
    vtkNew<vtkXMLDataSetWriter> writer;
    writer->SetHeaderTypeToUInt64();
    writer->SetCompressionLevel(1);
    write(writer);
  }
}

}  // namespace thalweg::generator
