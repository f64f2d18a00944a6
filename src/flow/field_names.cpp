#include "flow/field_names.hpp"

#include <algorithm>
#include <cctype>

#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

struct Quantity {
  std::string key;
  /// In order of preference, as `plain` leaves them.
  std::vector<std::string> usual_names;
};

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> table{
      {"bed_elevation",
       {"bedelevation", "elevation", "elevationm", "bed", "bottom", "fond", "flowelembl", "zb",
        "bedlevel", "elev"}},
      {"water_surface_elevation",
       {"watersurfaceelevation", "watersurfaceelevationm", "watersurfm", "watersurface", "wse",
        "freesurface", "surfacelibre", "s1", "zw", "waterlevel", "seasurfaceheight",
        "seasurfaceelevation"}},
      {"depth",
       {"depth", "depthm", "waterdepth", "hauteurdeau", "h1", "seafloordepthbelowseasurface"}},
      {"wet_dry", {"ibc", "wetdry"}},
      {"velocity", {"velocity", "velocityms1"}},
      {"velocity_x",
       {"velocityx", "velocityms1x", "velocityu", "vitesseu", "ucxa", "ucx", "vx", "u",
        "seawaterxvelocity", "eastwardseawatervelocity"}},
      {"velocity_y",
       {"velocityy", "velocityms1y", "velocityv", "vitessev", "ucya", "ucy", "vy", "v",
        "seawateryvelocity", "northwardseawatervelocity"}},
      {"velocity_z", {"velocityz", "velocityms1z", "velocityw", "vz", "w"}},
      {"ustar",
       {"ustar", "ustams1", "shearvelocity", "frictionvelocity", "frictionvel", "vitessedefrot"}},
      {"shear_stress",
       {"shearstressmagnitude", "shearstress", "shearstressnm2", "bedshearstress", "taus", "taumax",
        "shear"}},
      {"manning_n", {"manningn", "manning", "manningsn"}},
      {"chezy_c", {"chezyc", "chezy", "czs"}},
      {"darcy_f", {"darcyf"}},
      {"energy_slope", {"energyslope"}},
      {"tke", {"tke"}},
  };
  return table;
}

/// Lower-case letters and digits only: "WaterSurf.[m]" gives "watersurfm". UGRID's prefix goes.
std::string plain(const std::string& name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return letters.starts_with("mesh2d") ? letters.substr(6) : letters;
}

std::vector<std::string> names_in(const FlowData& data) {
  std::vector<std::string> names;
  names.reserve(data.fields.size());
  for (const Field& field : data.fields) names.push_back(field.name);
  return names;
}

}  // namespace

std::vector<std::string> quantity_keys() {
  std::vector<std::string> keys;
  for (const Quantity& quantity : quantities()) keys.push_back(quantity.key);
  return keys;
}

std::string FieldFinder::available() const { return quoted_list(names_in(data_)); }

const Field* FieldFinder::find(const std::string& key) const {
  if (const auto named = named_.find(key); named != named_.end()) {
    const auto& [name, origin] = named->second;
    for (const Field& field : data_.fields) {
      if (field.name == name) return &field;
    }
    if (name == "none") return nullptr;
    throw InputError("{}: {} has no array '{}' for {}. Did you mean '{}'? Its arrays are {}.",
                     origin, data_.file, name, key, nearest_word(name, names_in(data_)),
                     available());
  }
  for (const Quantity& quantity : quantities()) {
    if (quantity.key != key) continue;
    for (const std::string& usual : quantity.usual_names) {
      for (const Field& field : data_.fields) {
        if (plain(field.name) == usual || plain(field.meaning) == usual) return &field;
      }
    }
  }
  return nullptr;
}

const Field& FieldFinder::require(const std::string& key) const {
  if (const Field* field = find(key)) return *field;
  throw UnnamedField("{}: no array has a usual name for {}. Name one in {}.{}. Its arrays are {}.",
                     data_.file, key, section_, key, available());
}

WaterColumn::WaterColumn(const FieldFinder& finder)
    : bed(finder.find("bed_elevation")),
      surface(finder.find("water_surface_elevation")),
      depth(finder.find("depth")) {
  if (bed == nullptr && (surface == nullptr || depth == nullptr)) finder.require("bed_elevation");
  if (surface == nullptr && depth == nullptr) finder.require("water_surface_elevation");
  if (bed == nullptr || surface == nullptr) return;
  const bool by_depth = finder.is_named("depth") && !finder.is_named("water_surface_elevation");
  (by_depth ? surface : depth) = nullptr;
}

VelocityField::VelocityField(const FieldFinder& finder, const std::string& file)
    : x_(finder.find("velocity")), y_(x_), z_(x_) {
  const bool whole = x_ != nullptr && x_->components > 1;
  if (!finder.is_named("velocity") &&
      (finder.is_named("velocity_x") || (!whole && finder.find("velocity_x") != nullptr))) {
    x_ = &finder.require("velocity_x");
    y_ = &finder.require("velocity_y");
    z_ = finder.find("velocity_z");
  } else if (!whole) {
    throw UnnamedField(
        "{}: the array '{}' has one component, and a velocity needs two or three. Name a vector as "
        "velocity, or its parts as velocity_x and velocity_y. The arrays are {}.",
        file, finder.require("velocity").name, finder.available());
  }
}

Vec3<double> VelocityField::at(std::size_t node) const {
  if (x_ == y_ && x_->components > 1) {
    return {x_->at(node), x_->at(node, 1), x_->components > 2 ? x_->at(node, 2) : 0};
  }
  return {x_->at(node), y_->at(node), z_ != nullptr ? z_->at(node) : 0};
}

std::string VelocityField::name() const { return x_ == y_ ? x_->name : x_->name + ", " + y_->name; }

}  // namespace thalweg
