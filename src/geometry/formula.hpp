#pragma once

#include <functional>
#include <string>

#include "core/space.hpp"

namespace thalweg {

/// A number that may depend on x, y and z.
using Formula = std::function<double(const Point3&)>;

/// From a text such as "0.1 * sin(2 * pi * x)". Throws std::invalid_argument with what is wrong.
Formula parse_formula(const std::string& text);

}  // namespace thalweg
