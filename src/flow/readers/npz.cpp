#include "flow/readers/npz.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <map>
#include <memory>
#include <optional>
#include <sstream>

#include "core/error.hpp"

#ifdef THALWEG_HAS_LIBZIP
#include <zip.h>
#endif

namespace thalweg {
namespace {

struct NumpyArray {
  std::vector<std::int64_t> shape;
  std::vector<double> values;  ///< with the last index running fastest
};

[[noreturn]] void refuse_damaged(const std::filesystem::path& file, const std::string& detail) {
  throw InputError("{}: the archive is truncated or damaged ({}). Copy or save it again.",
                   file.string(), detail);
}

/// The contents of each .npy member, by its name without that ending.
std::map<std::string, std::string> unpack(const std::filesystem::path& file) {
#ifdef THALWEG_HAS_LIBZIP
  int error = 0;
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open(file.c_str(), ZIP_RDONLY, &error),
                                                         zip_discard);
  if (!archive) refuse_damaged(file, "its list of contents cannot be read");
  std::map<std::string, std::string> members;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive.get(), 0); ++index) {
    const char* listed = zip_get_name(archive.get(), index, 0);
    const std::string name = listed != nullptr ? listed : "";
    if (!name.ends_with(".npy")) continue;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member(
        zip_fopen_index(archive.get(), index, 0), zip_fclose);
    std::string& bytes = members[name.substr(0, name.size() - 4)];
    // In pieces, since the size that the archive claims cannot be trusted.
    std::array<char, 65536> piece{};
    for (zip_int64_t count = 1; count > 0; bytes.append(piece.data(), count)) {
      count = member ? zip_fread(member.get(), piece.data(), piece.size()) : -1;
      if (count < 0) refuse_damaged(file, name + " cannot be read");
    }
  }
  return members;
#else
  throw InputError(
      "{}: reading .npz needs libzip, which this build lacks. Install it and build again.",
      file.string());
#endif
}

/// The text from the first `open` after `key` to the next `close`.
std::string header_value(const std::string& header, const char* key, char open, char close) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t from = header.find(open, colon);
  const std::size_t to = from == std::string::npos ? from : header.find(close, from + 1);
  return to == std::string::npos ? "" : header.substr(from + 1, to - from - 1);
}

template <class T>
double number_at(const char* bytes, bool big_endian) {
  std::array<char, sizeof(T)> ordered{};
  std::copy_n(bytes, sizeof(T), ordered.begin());
  if (big_endian) std::reverse(ordered.begin(), ordered.end());
  T value{};
  std::memcpy(&value, ordered.data(), sizeof(T));
  return static_cast<double>(value);
}

/// Nothing for an array that is not of plain numbers.
std::optional<NumpyArray> parse_npy(const std::string& bytes, const std::string& name,
                                    const std::filesystem::path& file) {
  static const std::map<std::string, double (*)(const char*, bool)> converters{
      {"f8", number_at<double>},        {"f4", number_at<float>},
      {"i8", number_at<std::int64_t>},  {"i4", number_at<std::int32_t>},
      {"i2", number_at<std::int16_t>},  {"i1", number_at<std::int8_t>},
      {"u8", number_at<std::uint64_t>}, {"u4", number_at<std::uint32_t>},
      {"u2", number_at<std::uint16_t>}, {"u1", number_at<std::uint8_t>},
      {"b1", number_at<std::uint8_t>}};
  if (bytes.size() < 12 || !bytes.starts_with("\x93NUMPY"))
    refuse_damaged(file, name + " is no array");
  const bool short_header = bytes[6] == 1;
  const auto data =
      static_cast<std::size_t>(short_header ? 10 + number_at<std::uint16_t>(&bytes[8], false)
                                            : 12 + number_at<std::uint32_t>(&bytes[8], false));
  const std::string header = bytes.substr(0, data);
  const std::string type = header_value(header, "'descr'", '\'', '\'');
  const auto converter = converters.find(type.empty() ? "" : type.substr(1));
  if (converter == converters.end()) return std::nullopt;

  NumpyArray array;
  double count = 1;
  std::istringstream extents(header_value(header, "'shape'", '(', ')'));
  for (std::int64_t extent = 0; extents >> extent; extents.ignore()) {
    if (extent < 1) return std::nullopt;
    array.shape.push_back(extent);
    count *= static_cast<double>(extent);
  }
  const int width = type.back() - '0';
  if (static_cast<double>(data) + count * width > static_cast<double>(bytes.size())) {
    refuse_damaged(file, name + " is shorter than its shape");
  }
  const bool fortran =
      header_value(header, "'fortran_order'", ':', ',').find("True") != std::string::npos;
  array.values.resize(static_cast<std::size_t>(count));
  for (std::size_t index = 0; index < array.values.size(); ++index) {
    std::size_t stored = fortran ? 0 : index;
    for (std::size_t axis = array.shape.size(), rest = index; fortran && axis-- > 0;
         rest /= array.shape[axis]) {
      stored = stored * array.shape[axis] + rest % array.shape[axis];
    }
    array.values[index] = converter->second(&bytes[data + stored * width], type.front() == '>');
  }
  return array;
}

}  // namespace

bool is_npz(const std::filesystem::path& file) {
  std::string magic(4, '\0');
  std::ifstream(file, std::ios::binary).read(magic.data(), 4);
  return magic == "PK\x03\x04";
}

FlowData read_npz(const std::filesystem::path& file) {
  std::map<std::string, NumpyArray> arrays;
  for (auto& [name, bytes] : unpack(file)) {
    if (auto array = parse_npy(std::exchange(bytes, ""), name, file))
      arrays[name] = std::move(*array);
  }
  const std::vector<std::int64_t> shape = arrays["x"].shape;
  const bool layered = shape.size() == 3;
  if ((shape.size() != 2 && !layered) || arrays["y"].shape != shape ||
      (layered && arrays["z"].shape != shape)) {
    throw InputError(
        "{}: it needs the arrays x and y, both shaped (across, along), or x, y and z, all shaped "
        "(levels, across, along).",
        file.string());
  }
  FlowData data{file.string(),
                "NumPy archive",
                {shape.back(), shape[shape.size() - 2], layered ? shape[0] : 1},
                {},
                {}};
  const std::vector<double>& x = arrays["x"].values;
  const std::vector<double>& y = arrays["y"].values;
  const std::vector<double>& z = arrays["z"].values;
  for (std::size_t node = 0; node < x.size(); ++node)
    data.points.push_back({x[node], y[node], layered ? z[node] : 0});
  for (auto& [name, array] : arrays) {
    if (array.shape == shape && name != "x" && name != "y" && name != "z") {
      data.fields.push_back({name, 1, std::move(array.values)});
    }
  }
  return data;
}

}  // namespace thalweg
