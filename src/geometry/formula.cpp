#include "geometry/formula.hpp"

#include <stdexcept>

#ifdef THALWEG_HAS_MUPARSER
#include <muParser.h>

#include <memory>
#include <numbers>
#endif

namespace thalweg {

#ifdef THALWEG_HAS_MUPARSER

Formula parse_formula(const std::string& text) {
  struct State {
    mu::Parser parser;
    Point3 point{};
  };
  const auto state = std::make_shared<State>();
  try {
    state->parser.DefineVar("x", &state->point.x);
    state->parser.DefineVar("y", &state->point.y);
    state->parser.DefineVar("z", &state->point.z);
    state->parser.DefineConst("pi", std::numbers::pi);
    state->parser.SetExpr(text);
    state->parser.Eval();
  } catch (const mu::ParserError& error) {
    throw std::invalid_argument(error.GetMsg());
  }
  if (state->parser.GetNumResults() != 1)
    throw std::invalid_argument("A comma makes it a list; the decimal mark is a point.");
  return [state](const Point3& point) {
    state->point = point;
    return state->parser.Eval();
  };
}

#else

Formula parse_formula(const std::string& /*text*/) {
  throw std::invalid_argument(
      "This build has no muParser. Install libmuparser-dev, and build again.");
}

#endif

}  // namespace thalweg
