#include "flow/readers/vtk.hpp"

#include <vtkDataArray.h>
#include <vtkDataSetReader.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkStringOutputWindow.h>
#include <vtkStructuredGrid.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <cmath>
#include <fstream>
#include <sstream>
#include <string>

#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

constexpr double missing = 1e30;

/// Collects what VTK would print. Its readers report a damaged file only that way, some of them
/// as a mere warning, and carry on with undefined values.
class Complaints {
 public:
  Complaints() {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
  }
  ~Complaints() { vtkOutputWindow::SetInstance(nullptr); }
  Complaints(const Complaints&) = delete;
  Complaints& operator=(const Complaints&) = delete;

  /// The first one, without the line that names VTK's source or the address of its reader.
  std::string first() const {
    std::string text = window_->GetOutput();
    text.erase(0, text.find('\n') + 1);
    text = text.substr(0, text.find('\n'));
    const std::size_t address = text.find("): ");
    return address == std::string::npos ? text : text.substr(address + 3);
  }

 private:
  vtkNew<vtkStringOutputWindow> window_;
};

[[noreturn]] void refuse_damaged(const std::filesystem::path& file, const std::string& detail) {
  throw InputError("{}: the file is truncated or damaged ({}). Copy or export it again.",
                   file.string(), detail);
}

Field copy_field(vtkDataArray& array) {
  Field field{array.GetName(), array.GetNumberOfComponents(), {}};
  field.values.resize(array.GetNumberOfValues());
  for (vtkIdType item = 0; item < array.GetNumberOfTuples(); ++item) {
    array.GetTuple(item, &field.values[item * field.components]);
  }
  for (double& value : field.values) {
    if (std::abs(value) > 0.9 * missing) value = std::nan("");
  }
  return field;
}

/// VTK writes NaN into text files, but cannot read it back. This gives the text with a huge number
/// in place of each, or nothing if there is none.
std::string text_without_nan(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  bool replaced = false;
  int number = 0;
  for (std::string line; std::getline(stream, line); text += '\n') {
    if (++number == 3 && !lower_case(line).starts_with("ascii")) return "";
    if (number <= 3) text += line;
    std::istringstream words(number <= 3 ? "" : line);
    for (std::string word; words >> word; text += ' ') {
      char* end = nullptr;
      const bool is_missing = !std::isfinite(std::strtod(word.c_str(), &end)) && *end == '\0';
      text += is_missing ? fmt::format("{}", missing) : word;
      replaced = replaced || is_missing;
    }
  }
  return replaced ? text : "";
}

FlowData convert(vtkDataObject* object, const Complaints& complaints,
                 const std::filesystem::path& file, const std::string& format) {
  if (const std::string complaint = complaints.first(); !complaint.empty() || object == nullptr) {
    refuse_damaged(file, complaint.empty() ? "it holds no mesh" : "VTK says: " + complaint);
  }
  auto* grid = vtkStructuredGrid::SafeDownCast(object);
  if (grid == nullptr) {
    throw InputError("{}: this is a {}. Export the result as a structured (curvilinear) grid.",
                     file.string(), object->GetClassName());
  }
  std::array<int, 3> shape{};
  grid->GetDimensions(shape.data());
  FlowData data{file.string(), format, {shape[0], shape[1], shape[2]}, {}, {}};
  const vtkIdType count = grid->GetPoints() != nullptr ? grid->GetPoints()->GetNumberOfPoints() : 0;
  if (count == 0 || static_cast<double>(count) != 1.0 * shape[0] * shape[1] * shape[2]) {
    refuse_damaged(file, fmt::format("{} points for a grid of {}", count, fmt::join(shape, " x ")));
  }
  data.points.reserve(count);
  for (vtkIdType node = 0; node < count; ++node) {
    const double* point = grid->GetPoint(node);
    data.points.push_back({point[0], point[1], point[2]});
  }
  for (int index = 0; index < grid->GetPointData()->GetNumberOfArrays(); ++index) {
    vtkDataArray* array = grid->GetPointData()->GetArray(index);
    if (array == nullptr || array->GetName() == nullptr) continue;
    if (array->GetNumberOfTuples() != count) {
      refuse_damaged(file, fmt::format("the array '{}' has {} values for {} nodes",
                                       array->GetName(), array->GetNumberOfTuples(), count));
    }
    data.fields.push_back(copy_field(*array));
  }
  return data;
}

}  // namespace

FlowData read_legacy_vtk(const std::filesystem::path& file) {
  const auto read = [&](const std::string& text) {
    const Complaints complaints;
    vtkNew<vtkDataSetReader> reader;
    if (text.empty()) {
      reader->SetFileName(file.c_str());
    } else {
      reader->SetInputString(text);
      reader->ReadFromInputStringOn();
    }
    reader->ReadAllScalarsOn();
    reader->ReadAllVectorsOn();
    reader->ReadAllFieldsOn();
    reader->Update();
    return convert(reader->GetOutputDataObject(0), complaints, file, "VTK legacy");
  };
  try {
    return read("");
  } catch (const InputError&) {
    const std::string text = text_without_nan(file);
    if (text.empty()) throw;
    return read(text);
  }
}

FlowData read_xml_vtk(const std::filesystem::path& file) {
  const Complaints complaints;
  vtkNew<vtkXMLGenericDataObjectReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  return convert(reader->GetOutputDataObject(0), complaints, file, "VTK XML");
}

}  // namespace thalweg
