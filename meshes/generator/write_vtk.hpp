#pragma once

#include <filesystem>

#include "flow/flow_data.hpp"

namespace thalweg::generator {

/// Legacy if the name ends in .vtk, else XML.
void write_vtk(const FlowData& data, const std::filesystem::path& file);

}  // namespace thalweg::generator
