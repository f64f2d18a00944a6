#pragma once

#include <optional>
#include <string>

#include "core/vec.hpp"

namespace thalweg {

/// The part of a river that SPH solves.
struct WindowSettings {
  std::string origin;
  Point centre{};
  double length = 0;                ///< along the flow
  std::optional<double> width;      ///< at its upstream end; or else from bank to bank
  std::optional<double> freeboard;  ///< above the highest water
};

}  // namespace thalweg
