#pragma once

#include <string>
#include <utility>
#include <vector>

#include "storage/hdf5.hpp"
#include "storage/result.hpp"
#include "storage/result_grid.hpp"
#include "xdmf/descriptor.hpp"

namespace thalweg {

inline constexpr const char* view_file_name = "views.h5";

/// The frames of each descriptor, by its file name.
using Descriptors = std::vector<std::pair<std::string, std::vector<xdmf::Frame>>>;

/// Fills views.h5 with the results in the shapes that ParaView's readers need. Positions are
/// copied, since reading them interleaved through a virtual dataset is slow; all else is virtual.
Descriptors make_views(const Result& result, const ResultGrid& grid, const h5::File& cells,
                       h5::File& views);

/// The same for the bodies of an SPH run, and for its water if that has a file of its own.
void add_scene_views(const Result& water, h5::File& views, Descriptors& descriptors);

}  // namespace thalweg
