#include "casefile/sections.hpp"
#include "core/error.hpp"
#include "core/system.hpp"
#include "flow/field_names.hpp"

namespace thalweg {
namespace {

FieldMap read_fields(const Section& river, const std::string& name,
                     const std::vector<std::string>& keys) {
  const Section section = river.section(name, keys);
  FieldMap fields;
  for (const std::string& key : keys) {
    if (const auto entry = section.find(key)) fields[key] = {entry->text(), entry->origin()};
  }
  return fields;
}

FrictionSettings read_friction(const Section& river) {
  const std::vector<std::string> laws(friction_keys.begin(), friction_keys.end());
  std::vector<std::string> keys = laws;
  keys.insert(keys.end(), {"method", "water_density"});
  const Section section = river.section("friction", keys);
  FrictionSettings friction;
  for (std::size_t law = 0; law < laws.size(); ++law) {
    if (const auto entry = section.find(laws[law])) {
      friction.constants[static_cast<FrictionLaw>(law)] = entry->positive();
    }
  }
  if (const auto method = section.find("method"))
    friction.method = method->choice<FrictionLaw>(laws);
  friction.water_density = section.get("water_density", "1000").positive();
  return friction;
}

std::filesystem::path flow_file(const Entry& entry) {
  std::filesystem::path file = entry.path();
  try {
    require_readable(file, "flow file");
  } catch (const InputError& error) {
    throw InputError("{}: {}", entry.origin(), error.what());
  }
  return file;
}

}  // namespace

RiverSettings read_river(const Entry& entry) {
  const Section section = entry.section({"file", "file_3d", "fields", "fields_3d", "friction",
                                         "vertical_velocity", "ends", "min_depth"});
  RiverSettings river;
  river.origin = entry.origin();
  river.fields = read_fields(section, "fields", quantity_keys());
  river.fields_3d =
      read_fields(section, "fields_3d", {"velocity", "velocity_x", "velocity_y", "velocity_z"});
  river.friction = read_friction(section);
  river.vertical_velocity = section.get("vertical_velocity", "auto")
                                .choice<VerticalVelocity>({"auto", "file", "continuity"});
  river.open_ends = section.get("ends", "open").choice<bool>({"closed", "open"});
  river.min_depth = section.get("min_depth", "0.02").non_negative();
  river.file = flow_file(section.require("file", "reach.vtk"));
  if (const auto file = section.find("file_3d")) river.file_3d = flow_file(*file);
  return river;
}

}  // namespace thalweg
