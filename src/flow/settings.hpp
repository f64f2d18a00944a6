#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "flow/friction.hpp"

namespace thalweg {

/// An array's name as the case gives it, and where it does so.
struct NamedField {
  std::string name;
  std::string origin;
};

/// By the keys of `quantity_keys`.
using FieldMap = std::map<std::string, NamedField>;

struct FrictionSettings {
  std::map<FrictionLaw, double> constants;
  std::optional<FrictionLaw> method;
  double water_density = 1000;
};

enum class VerticalVelocity { automatic, file, continuity };

struct RiverSettings {
  std::string origin;  ///< file and line in the case, for messages
  std::filesystem::path file;
  std::filesystem::path file_3d;
  FieldMap fields;
  FieldMap fields_3d;
  FrictionSettings friction;
  bool needs_friction = true;
  VerticalVelocity vertical_velocity = VerticalVelocity::automatic;
  bool open_ends = true;
  double min_depth = 0.02;
};

}  // namespace thalweg
