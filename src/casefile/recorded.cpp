#include "casefile/recorded.hpp"

#include "casefile/entry.hpp"
#include "casefile/yaml.hpp"

namespace thalweg {
namespace {

std::vector<std::string> names_of(const Section& root, const std::string& key) {
  std::vector<std::string> names;
  const std::optional<Entry> list = root.find(key);
  for (const Entry& item : list ? list->items() : std::vector<Entry>())
    names.push_back(Section(item.node(), "").get("name", key).text());
  return names;
}

/// Whatever keys it has.
Section part_of(const Section& parent, const std::string& key) {
  const std::optional<Entry> entry = parent.find(key);
  return entry ? Section(entry->node(), key + ".") : parent.section(key, {});
}

}  // namespace

Node recorded_case(const Result& result) {
  return parse_yaml(result.file.text("case"), "the case in " + result.name);
}

RunFacts facts_of(const Result& result) {
  Node tree = recorded_case(result);
  const Section root(tree, "");
  RunFacts facts;
  facts.is_sph = root.find("sph") && (!root.find("releases") || result.file.has("properties/id"));
  if (!facts.is_sph) {
    facts.groups = names_of(root, "releases");
    facts.density =
        part_of(part_of(root, "river"), "friction").get("water_density", "1000").number();
    facts.method = part_of(root, "mixing").get("scheme", "well-mixed").text();
    return facts;
  }
  facts.groups = names_of(root, "soft_bodies");
  if (root.find("sibernetic")) facts.groups.insert(facts.groups.begin(), "sibernetic");
  facts.groups.insert(facts.groups.begin(), "water");
  const Section sph = part_of(root, "sph");
  facts.method = sph.require("solver", "").text();
  facts.dimensions = static_cast<int>(sph.require("dimensions", "").count());
  facts.spacing = sph.require("spacing", "").number();
  facts.density = part_of(sph, "fluid").require("density", "").number();
  facts.viscosity = part_of(sph, "fluid").require("viscosity", "").number();
  if (const auto periodic = sph.find("periodic")) {
    for (const Entry& axis : periodic->items_or_copies(1))
      facts.periodic[axis.choice<int>({"x", "y", "z"})] = true;
  }
  return facts;
}

}  // namespace thalweg
