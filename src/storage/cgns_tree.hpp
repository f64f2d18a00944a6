#pragma once

// A CGNS file as a tree of nodes, through libcgns's low level. The higher one rejects iRIC's own
// nodes and files from newer versions of the library, and before 4.5 it knows no particles.
// Only a build with libcgns has it.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "storage/hdf5.hpp"

namespace thalweg::cgns {

inline constexpr std::size_t longest_name = 32;

/// The file stays open as long as any of its nodes lives.
class Node {
 public:
  /// These give the root.
  static Node open(const std::filesystem::path& file);
  static Node create(const std::filesystem::path& file);

  const std::filesystem::path& file() const;
  const std::string& path() const { return path_; }
  std::string name() const { return path_.substr(path_.rfind('/') + 1); }
  std::string label() const;

  std::vector<std::string> child_names() const;
  std::vector<Node> children(const std::string& label) const;
  /// By a path of names with slashes.
  std::optional<Node> find(const std::string& names) const;
  /// If it is missing, the message ends in `consequence`.
  Node require(const std::string& names, const std::string& consequence) const;

  /// How many values it holds.
  std::int64_t size() const;
  /// Empty if it holds no real or whole numbers.
  std::vector<double> numbers() const { return numbers({0, size()}); }
  std::vector<double> numbers(Range part) const;
  /// Its characters, in rows of `width` or in one, without the blanks and zeros that end each.
  std::vector<std::string> texts(std::size_t width = 0) const;

  Node add(const std::string& name, const std::string& label) const;
  /// Its values follow through write(). The first dimension runs fastest.
  Node add(const std::string& name, const std::string& label, h5::Type type,
           const h5::Shape& shape) const;
  Node add_text(const std::string& name, const std::string& label, const std::string& text) const;
  /// Each is padded to the longest name.
  Node add_names(const std::string& name, const std::string& label,
                 const std::vector<std::string>& names) const;

  template <class T>
  Node add(const std::string& name, const std::string& label, const std::vector<T>& values,
           const h5::Shape& shape = {}) const {
    Node node =
        add(name, label, h5::type_of<T>(), shape.empty() ? h5::Shape{std::ssize(values)} : shape);
    node.write({0, std::ssize(values)}, values.data());
    return node;
  }

  /// The values are of the node's own type.
  void write(Range part, const void* values) const;
  /// On the root, when no other node is left. It reports errors, which the destructor cannot.
  void close();

 private:
  struct File;

  Node(std::shared_ptr<File> file, double id, std::string path);
  Node add_node(const std::string& name, const std::string& label, const char* type,
                const h5::Shape& shape) const;
  std::string type() const;

  std::shared_ptr<File> file_;
  std::shared_ptr<const double> id_;
  std::string path_;
};

}  // namespace thalweg::cgns
