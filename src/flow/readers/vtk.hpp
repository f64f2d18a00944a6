#pragma once

#include <filesystem>

#include "flow/flow_data.hpp"

namespace thalweg {

FlowData read_legacy_vtk(const std::filesystem::path& file);
FlowData read_xml_vtk(const std::filesystem::path& file);

}  // namespace thalweg
