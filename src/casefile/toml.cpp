#include "casefile/toml.hpp"

#include <toml++/toml.h>

#include "casefile/text_file.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

Node convert(const toml::node& value, const std::string& file, const std::string& name) {
  Node node;
  node.origin =
      fmt::format("{}, line {}", file, std::max<toml::source_index>(value.source().begin.line, 1));
  if (const toml::table* table = value.as_table()) {
    node.kind = Node::Kind::map;
    for (const auto& [key, child] : *table) {
      const std::string word = lower_case(key.str());
      if (const Node* twin = node.child(word))
        throw InputError("{}: the key '{}' appears twice. Keep one.", twin->origin, word);
      node.children
          .emplace_back(
              convert(child, file, name.empty() ? word : fmt::format("{}.{}", name, word)))
          .key = word;
    }
    return node;
  }
  node.origin += fmt::format(" ({})", name);
  if (const toml::array* array = value.as_array()) {
    node.kind = Node::Kind::list;
    for (const toml::node& child : *array) node.children.push_back(convert(child, file, name));
    return node;
  }
  node.kind = Node::Kind::scalar;
  if (const auto* text = value.as_string()) {
    node.text = text->get();
  } else if (const auto* flag = value.as_boolean()) {
    node.text = fmt::format("{}", flag->get());
  } else if (const auto* whole = value.as_integer()) {
    node.text = fmt::format("{}", whole->get());
  } else if (const auto* number = value.as_floating_point()) {
    node.text = fmt::format("{}", number->get());
  } else {
    throw InputError("{}: a date or a time of day has no meaning here. Give seconds.", node.origin);
  }
  return node;
}

}  // namespace

Node read_toml(const std::filesystem::path& file) {
  const std::string text = read_text(file, "case file", largest_case);
  try {
    return convert(toml::parse(text), file.string(), "");
  } catch (const toml::parse_error& error) {
    throw InputError("{}, line {}: this is not valid TOML: {}.", file.string(),
                     error.source().begin.line, error.description());
  }
}

}  // namespace thalweg
