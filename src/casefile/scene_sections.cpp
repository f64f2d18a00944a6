#include <algorithm>
#include <stdexcept>

#include "casefile/sections.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

Section shaped_section(const Entry& entry, std::vector<std::string> keys) {
  keys.insert(keys.end(), shape_keys.begin(), shape_keys.end());
  return entry.section(keys);
}

std::vector<Entry> entries_of(const Section& root, const std::string& key) {
  const std::optional<Entry> list = root.find(key);
  return list ? list->items() : std::vector<Entry>();
}

sph::Body read_body(const Entry& entry, const sph::Settings& settings,
                    std::set<std::string>& names) {
  const Section section =
      shaped_section(entry, {"name", "hollow", "wall", "wall_velocity", "adhesion"});
  sph::Body body;
  body.origin = entry.origin();
  body.name = read_file_name(section.get("name", fmt::format("body{}", names.size())), names);
  body.shape = read_shape(section, settings.dimensions);
  const Entry hollow = section.get("hollow", "false");
  body.shape.form.hollow = hollow.flag();
  if (body.shape.form.hollow && body.shape.form.kind == ShapeKind::plane)
    hollow.refuse("does not apply to a plane. Its normal points into the water.");
  body.no_slip = section.get("wall", "no-slip").choice<bool>({"free-slip", "no-slip"});
  if (const auto velocity = section.find("wall_velocity")) {
    body.wall_velocity = read_vector(*velocity, settings.dimensions);
    if (!body.no_slip)
      velocity->refuse("drags no water along a free-slip wall. Leave one of them out.");
  }
  if (const auto adhesion = section.find("adhesion")) {
    body.adhesion = adhesion->fraction();
    if (settings.cohesion == 0)
      adhesion->refuse("is a share of sph.cohesion, which is zero. Set that too.");
  }
  return body;
}

Formula read_formula(const Entry& entry) {
  if (entry.is_list() || entry.is_map()) entry.expected("a number, or a formula of x, y and z");
  if (const std::optional<double> value = entry.as_number())
    return [number = *value](const Point3&) { return number; };
  try {
    return parse_formula(entry.text());
  } catch (const std::invalid_argument& error) {
    entry.refuse(fmt::format("is neither a number nor a formula of x, y and z: {}", error.what()));
  }
}

sph::Fill read_fill(const Entry& entry, const sph::Settings& settings) {
  const Section section = shaped_section(entry, {"velocity", "pressure"});
  sph::Fill fill{entry.origin(), read_shape(section, settings.dimensions), {}, {}};
  if (fill.shape.form.kind == ShapeKind::plane)
    entry.refuse("cannot be a plane. Use a box: what lies in solids is removed.");
  if (const auto velocity = section.find("velocity")) {
    const std::vector<Entry> parts = velocity->items();
    if (std::ssize(parts) != settings.dimensions)
      velocity->expected(fmt::format("a list of {}", settings.dimensions));
    fill.velocity = {read_formula(parts.front()),
                     parts.size() == 3 ? read_formula(parts[1]) : Formula(),
                     read_formula(parts.back())};
  }
  if (const auto pressure = section.find("pressure")) fill.pressure = read_formula(*pressure);
  return fill;
}

int find_body(const Entry& entry, const std::vector<sph::Body>& bodies) {
  std::vector<std::string> names(bodies.size());
  std::ranges::transform(bodies, names.begin(), &sph::Body::name);
  const auto found = std::ranges::find(names, entry.text());
  if (names.empty()) entry.refuse("names a body, and the case has none.");
  if (found == names.end())
    entry.refuse(fmt::format("names no body: '{}'. Did you mean '{}'?", entry.text(),
                             nearest_word(entry.text(), names)));
  return static_cast<int>(found - names.begin());
}

Point3 read_plan_point(const Entry& entry, int dimensions) {
  const std::vector<Entry> items = entry.items_or_copies(1);
  if (std::ssize(items) != dimensions - 1) entry.expected(dimensions == 2 ? "[x]" : "[x, y]");
  return {items.front().number(), dimensions == 3 ? items.back().number() : 0, 0};
}

sph::Gauge read_gauge(const Entry& entry, const sph::Settings& settings,
                      std::set<std::string>& names) {
  using Kind = sph::Gauge::Kind;
  const std::vector<std::string> kinds{"pressure_at", "level_at", "velocity_at", "force_on"};
  std::vector<std::string> keys{"name", "about"};
  keys.insert(keys.end(), kinds.begin(), kinds.end());
  const Section section = entry.section(keys);
  const std::string key = section.one_of(kinds);
  if (key.empty())
    entry.refuse(fmt::format("measures nothing. Give it one of {}.", quoted_list(kinds)));
  sph::Gauge gauge{entry.origin(), read_file_name(section.require("name", "probe"), names),
                   static_cast<Kind>(std::ranges::find(kinds, key) - kinds.begin())};
  const Entry where = section.require(key, "");
  const std::optional<Entry> about = section.find("about");
  if (gauge.kind == Kind::force) {
    gauge.body = find_body(where, settings.bodies);
    gauge.at =
        about ? read_vector(*about, settings.dimensions) : settings.bodies[gauge.body].shape.centre;
    return gauge;
  }
  if (about) about->refuse("is the point that a torque is about, and needs force_on.");
  gauge.at =
      (gauge.kind == Kind::level ? read_plan_point : read_vector)(where, settings.dimensions);
  return gauge;
}

}  // namespace

void read_scene(const Section& root, sph::Settings& settings) {
  std::set<std::string> names;
  for (const Entry& entry : entries_of(root, "bodies"))
    settings.bodies.push_back(read_body(entry, settings, names));
  const Entry fills = root.require("fill", "[{box: {min: [0, 0, 0], max: [1, 1, 0.3]}}]");
  for (const Entry& entry : fills.items()) settings.fills.push_back(read_fill(entry, settings));
  if (settings.fills.empty()) fills.expected("a list of one shape or more");
  names.clear();
  for (const Entry& entry : entries_of(root, "gauges"))
    settings.gauges.push_back(read_gauge(entry, settings, names));
}

}  // namespace thalweg
