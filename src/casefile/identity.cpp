#include "casefile/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "casefile/entry.hpp"

namespace thalweg {
namespace {

bool may_change(const std::string& key) {
  constexpr std::array free{
      "format_version",    "time.end",           "checkpoint",     "io",
      "river.file",        "river.file_3d",      "river.snapshot", "river.series.first",
      "river.series.last", "river.series.times", "output.mesh",    "plugins",
      "river.steering"};
  return std::ranges::find(free, key) != free.end() || key.ends_with(".schedule") ||
         (key.ends_with(".from") && !key.starts_with("river.links."));
}

void add(Identity& identity, const Node& node, const std::string& key) {
  if (node.is_default) return;
  if (node.kind == Node::Kind::scalar) {
    std::ranges::replace(identity[key] = canonical(node.text), '\n', ' ');
  } else if (node.kind == Node::Kind::list && node.children.empty() &&
             (key == "output.fields" || key == "river.open_edges")) {
    identity[key] = "[]";
  }
  // A plug-in's keys mean what it pleases.
  const bool is_plugin = std::ranges::count(node.children, "plugin", &Node::key) > 0;
  std::size_t index = 0;
  for (const Node& child : node.children) {
    const std::string part = node.kind == Node::Kind::list ? std::to_string(index++) : child.key;
    const std::string path = key.empty() ? part : fmt::format("{}.{}", key, part);
    if (is_plugin || !may_change(path)) add(identity, child, path);
  }
}

}  // namespace

Identity identity_of(const Node& resolved) {
  Identity identity;
  add(identity, resolved, "");
  return identity;
}

std::string to_text(const Identity& identity) {
  std::string text;
  for (const auto& [key, value] : identity) text += fmt::format("{}={}\n", key, value);
  return text;
}

Identity identity_from_text(const std::string& text) {
  Identity identity;
  std::istringstream lines(text);
  for (std::string key; std::getline(lines, key, '=');) std::getline(lines, identity[key]);
  return identity;
}

}  // namespace thalweg
