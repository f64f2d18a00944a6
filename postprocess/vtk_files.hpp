#pragma once

// What the writers of VTK files share.

#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkXMLWriter.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace thalweg {

/// Takes `components` values from each of the `items` of a list in which those have just as many.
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

/// With its time and our format version. The file takes its name once it is whole.
void write_vtk_frame(vtkXMLWriter& writer, vtkDataSet& data, double time,
                     const std::filesystem::path& file);

}  // namespace thalweg
