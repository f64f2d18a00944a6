#pragma once

#include <string>
#include <vector>

#include "flow/flow_data.hpp"
#include "flow/settings.hpp"

namespace thalweg {

/// The keys of `river.fields`.
std::vector<std::string> quantity_keys();

/// Finds a file's array for each quantity: the one that the case names, or else one with a name
/// that the models usually give it.
class FieldFinder {
 public:
  /// `section` is where the case would name them, such as "river.fields".
  FieldFinder(const FlowData& data, const FieldMap& named, std::string section)
      : data_(data), named_(named), section_(std::move(section)) {}

  /// Null if there is none. A name from the case that the file lacks is an error.
  const Field* find(const std::string& key) const;
  const Field& require(const std::string& key) const;
  bool is_named(const std::string& key) const {
    return named_.contains(key) && find(key) != nullptr;
  }

  /// The names of all arrays, for a message.
  std::string available() const;

 private:
  const FlowData& data_;
  const FieldMap& named_;
  std::string section_;
};

/// A velocity that a file holds as one array or as one for each component.
class VelocityField {
 public:
  VelocityField(const FieldFinder& finder, const std::string& file);

  Vec3<double> at(std::size_t node) const;
  std::string name() const;

 private:
  const Field* x_;
  const Field* y_;
  const Field* z_;
};

}  // namespace thalweg
