#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "flow/friction.hpp"

namespace thalweg {

/// An array's name as the case gives it, and where it does so.
struct NamedField {
  std::string name;
  std::string origin;
};

/// By the keys of `quantity_keys`. The name "none" leaves a quantity out.
using FieldMap = std::map<std::string, NamedField>;

struct FrictionSettings {
  std::map<FrictionLaw, double> constants;
  std::optional<FrictionLaw> method;
  double water_density = 1000;
};

enum class VerticalVelocity { automatic, file, continuity };

enum class Interpolation { linear, nearest, hold };

/// Where one snapshot of the flow is.
struct FlowSource {
  std::filesystem::path file;
  std::filesystem::path file_3d;
  double time = 0;
  std::size_t step = 0;  ///< in a file that holds several
};

struct RiverSettings {
  std::string origin;               ///< file and line in the case, for messages
  std::vector<FlowSource> sources;  ///< in order of time; one alone is a steady flow
  std::vector<std::string> notes;   ///< on which were chosen
  Interpolation interpolation = Interpolation::linear;
  FieldMap fields;
  FieldMap fields_3d;
  FrictionSettings friction;
  bool needs_friction = true;
  bool needs_friction_in_3d = false;
  VerticalVelocity vertical_velocity = VerticalVelocity::automatic;
  int layers = 0;               ///< of a logarithmic profile, given to a depth-averaged flow
  bool depth_averaged = false;  ///< leaves out the layers that the file itself holds
  bool open_ends = true;
  double min_depth = 0.02;
  /// As in fluvial-particle: a wet flag alone says what is wet, and the first and last column of
  /// cells lie outside the open ends.
  bool fluvial_particle_rules = false;
};

}  // namespace thalweg
