#include "postprocess/vtk_files.hpp"

#include <vtkDoubleArray.h>
#include <vtkLogger.h>
#include <vtkTypeInt64Array.h>

#include "core/error.hpp"
#include "core/system.hpp"
#include "core/version.hpp"

namespace thalweg {

void write_vtk_frame(vtkXMLWriter& writer, vtkDataSet& data, double time,
                     const std::filesystem::path& file) {
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  add_array<vtkDoubleArray>(*data.GetFieldData(), "TimeValue", std::vector{time}, {0});
  add_array<vtkTypeInt64Array>(*data.GetFieldData(), "format_version", std::vector{format_version},
                               {0});
  std::filesystem::create_directories(file.parent_path());
  writer.SetFileName(draft_of(file).c_str());
  writer.SetInputData(&data);
  writer.SetHeaderTypeToUInt64();
  writer.SetCompressorTypeToNone();
  if (writer.Write() == 0 || writer.GetErrorCode() != 0)
    throw Failure("{}: cannot write. Is the disk full?", file.string());
  publish(file);
}

}  // namespace thalweg
