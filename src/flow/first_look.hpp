#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "flow/centre_line.hpp"
#include "flow/reach.hpp"
#include "flow/settings.hpp"

namespace thalweg {

/// What can be said of a flow file without a case.
struct FirstLook {
  std::vector<FlowSource> snapshots;
  std::size_t chosen = 0;  ///< the last that flows
  double min_depth = 0;    ///< the default, or less for a flume
  bool has_friction = false;
  std::vector<std::string> notes;
  CentreLine centre_line;
  ReachSurvey survey;
};

FirstLook first_look(const std::filesystem::path& file);

/// The largest of 1, 2 or 5 times a power of ten that does not exceed `value`.
double round_down(double value);

}  // namespace thalweg
