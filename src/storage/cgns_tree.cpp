#include "storage/cgns_tree.hpp"

#include <cgns_io.h>
#include <cgnslib.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <limits>
#include <utility>

#include "storage/refusals.hpp"

namespace thalweg::cgns {

namespace {

/// A part of a list. The library's calls for blocks would go through the whole array each time.
struct Slab {
  using Indices = std::array<cgsize_t, CGIO_MAX_DIMENSIONS>;

  explicit Slab(Range part) : count(static_cast<cgsize_t>(part.size())) {
    ones.fill(1);
    first = last = ones;
    first[0] = static_cast<cgsize_t>(part.begin + 1);
    last[0] = static_cast<cgsize_t>(part.end);
  }

  Indices first{}, last{}, ones{};
  cgsize_t count;
};

}  // namespace

struct Node::File {
  File(std::filesystem::path file, bool is_new) : path(std::move(file)), writes(is_new) {
    int type = CGIO_FILE_HDF5;
    if (!writes) check(cgio_check_file(path.c_str(), &type));
    check(cgio_open_file(path.c_str(), writes ? CGIO_MODE_WRITE : CGIO_MODE_READ, type, &handle));
    check(cgio_get_root_id(handle, &root));
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() {
    if (handle != 0) cgio_close_file(handle);
  }

  void check(int status) const {
    if (status == 0) return;
    std::array<char, CGIO_MAX_ERROR_LENGTH + 1> message{};
    cgio_error_message(message.data());
    if (!writes) refuse_damaged(path, fmt::format("libcgns says: {}", message.data()));
    const bool lacks_room = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    throw Failure("{}: cannot write: {}.", path.string(),
                  lacks_room ? std::strerror(errno) : message.data());
  }

  std::int64_t count(double id) const {
    int rank = 0;
    std::array<cgsize_t, CGIO_MAX_DIMENSIONS> extents{};
    check(cgio_get_dimensions(handle, id, &rank, extents.data()));
    double values = rank > 0 ? 1 : 0;
    for (int axis = 0; axis < rank; ++axis) values *= static_cast<double>(extents.at(axis));
    if (!writes) require_room_for(path, "an array", values, greatest_compression / 8);
    return static_cast<std::int64_t>(values);
  }

  /// A part is one of a list.
  template <class T>
  std::vector<T> read(double id, const std::string& type, Range part) const {
    std::vector<T> values(part.size());
    if (values.empty()) return values;
    const Slab slab(part);
    const bool is_whole = part.size() == count(id);
    // The ADF back end of libcgns 3 converts no types, and has the calls without one.
#if CGNS_VERSION >= 4000
    check(is_whole ? cgio_read_all_data_type(handle, id, type.c_str(), values.data())
                   : cgio_read_data_type(handle, id, slab.first.data(), slab.last.data(),
                                         slab.ones.data(), type.c_str(), 1, &slab.count,
                                         slab.ones.data(), &slab.count, slab.ones.data(),
                                         values.data()));
#else
    static_cast<void>(type);
    check(is_whole ? cgio_read_all_data(handle, id, values.data())
                   : cgio_read_data(handle, id, slab.first.data(), slab.last.data(),
                                    slab.ones.data(), 1, &slab.count, slab.ones.data(), &slab.count,
                                    slab.ones.data(), values.data()));
#endif
    return values;
  }

  std::filesystem::path path;
  bool writes;
  int handle = 0;
  double root = 0;
};

Node::Node(std::shared_ptr<File> file, double id, std::string path)
    : file_(std::move(file)), path_(std::move(path)) {
  id_ = {new double(id), [owner = file_](const double* own) {
           if (*own != owner->root) cgio_release_id(owner->handle, *own);
           delete own;
         }};
}

Node Node::open(const std::filesystem::path& file) {
  const auto opened = std::make_shared<File>(file, false);
  return {opened, opened->root, ""};
}

Node Node::create(const std::filesystem::path& file) {
  const auto made = std::make_shared<File>(file, true);
  return {made, made->root, ""};
}

void Node::close() { file_->check(cgio_close_file(std::exchange(file_->handle, 0))); }

const std::filesystem::path& Node::file() const { return file_->path; }

std::string Node::label() const {
  std::array<char, CGIO_MAX_LABEL_LENGTH + 1> text{};
  file_->check(cgio_get_label(file_->handle, *id_, text.data()));
  return text.data();
}

std::string Node::type() const {
  std::array<char, CGIO_MAX_DATATYPE_LENGTH + 1> code{};
  file_->check(cgio_get_data_type(file_->handle, *id_, code.data()));
  return code.data();
}

std::vector<std::string> Node::child_names() const {
  int count = 0;
  file_->check(cgio_number_children(file_->handle, *id_, &count));
  require_room_for(file(), "a node", count, 1);
  constexpr int width = CGIO_MAX_NAME_LENGTH + 1;
  std::string names(static_cast<std::size_t>(count) * width, '\0');
  if (count > 0)
    file_->check(cgio_children_names(file_->handle, *id_, 1, count, width, &count, names.data()));
  std::vector<std::string> list;
  list.reserve(count);
  for (int index = 0; index < count; ++index)
    list.emplace_back(&names[static_cast<std::size_t>(index) * width]);
  return list;
}

std::optional<Node> Node::find(const std::string& names) const {
  const std::size_t slash = names.find('/');
  const std::string first = names.substr(0, slash);
  double id = 0;
  if (cgio_get_node_id(file_->handle, *id_, first.c_str(), &id) != 0) return std::nullopt;
  const Node child(file_, id, path_ + "/" + first);
  return slash == std::string::npos ? child : child.find(names.substr(slash + 1));
}

std::int64_t Node::size() const { return file_->count(*id_); }

std::vector<double> Node::numbers(Range part) const {
  const std::string code = type();
  const auto read = [&](auto sample) {
    const auto values = file_->read<decltype(sample)>(*id_, code, part);
    return std::vector<double>(values.begin(), values.end());
  };
  if (code == "R8") return read(double{});
  if (code == "R4") return read(float{});
  if (code == "I4") return read(std::int32_t{});
  return code == "I8" ? read(std::int64_t{}) : std::vector<double>();
}

std::vector<std::string> Node::texts(std::size_t width) const {
  std::vector<std::string> rows;
  if (type() != "C1") return rows;
  const std::vector<char> letters = file_->read<char>(*id_, "C1", {0, size()});
  if (width == 0) width = letters.size();
  for (std::size_t first = 0; first < letters.size(); first += width) {
    std::string row(&letters[first], std::min(width, letters.size() - first));
    row.resize(std::min(row.size(), row.find('\0')));
    rows.push_back(row.substr(0, row.find_last_not_of(' ') + 1));
  }
  return rows;
}

Node Node::add_node(const std::string& name, const std::string& label, const char* type,
                    const h5::Shape& shape) const {
  if (h5::count_of(shape) > std::numeric_limits<cgsize_t>::max()) {
    throw InputError("{}: {} has {} values, too many for this 32-bit libcgns. Select fewer.",
                     file().string(), name, h5::count_of(shape));
  }
  const std::vector<cgsize_t> extents(shape.begin(), shape.end());
  double id = 0;
  errno = 0;
  file_->check(cgio_new_node(file_->handle, *id_, name.c_str(), label.c_str(), type,
                             static_cast<int>(extents.size()), extents.data(), nullptr, &id));
  return {file_, id, path_ + "/" + name};
}

void Node::write(Range part, const void* values) const {
  if (part.size() == 0) return;
  errno = 0;
  const Slab slab(part);
  file_->check(part.size() == size()
                   ? cgio_write_all_data(file_->handle, *id_, values)
                   : cgio_write_data(file_->handle, *id_, slab.first.data(), slab.last.data(),
                                     slab.ones.data(), 1, &slab.count, slab.ones.data(),
                                     &slab.count, slab.ones.data(), values));
}

std::vector<Node> Node::children(const std::string& label) const {
  std::vector<Node> found;
  for (const std::string& child : child_names()) {
    if (std::optional<Node> node = find(child); node && node->label() == label)
      found.push_back(std::move(*node));
  }
  return found;
}

Node Node::require(const std::string& names, const std::string& consequence) const {
  std::optional<Node> node = find(names);
  if (!node)
    throw InputError("{}: it has no node {}/{}, {}.", file().string(), path_, names, consequence);
  return std::move(*node);
}

Node Node::add(const std::string& name, const std::string& label) const {
  return add_node(name, label, "MT", {});
}

Node Node::add(const std::string& name, const std::string& label, h5::Type type,
               const h5::Shape& shape) const {
  constexpr std::array codes{"R8", "R4", "I8", "I4"};
  return add_node(name, label, codes.at(static_cast<std::size_t>(type)), shape);
}

Node Node::add_text(const std::string& name, const std::string& label,
                    const std::string& text) const {
  Node node = add_node(name, label, "C1", {std::ssize(text)});
  node.write({0, std::ssize(text)}, text.data());
  return node;
}

Node Node::add_names(const std::string& name, const std::string& label,
                     const std::vector<std::string>& names) const {
  std::string padded;
  for (const std::string& each : names) padded.append(each).append(longest_name - each.size(), ' ');
  Node node = add_node(name, label, "C1", {longest_name, std::ssize(names)});
  node.write({0, std::ssize(padded)}, padded.data());
  return node;
}

}  // namespace thalweg::cgns
