#include "flow/readers/npy.hpp"

#include <map>
#include <sstream>

#include "flow/readers/bytes.hpp"
#include "storage/refusals.hpp"

namespace thalweg {
namespace {

/// The text from the first `open` after `key` to the next `close`.
std::string header_value(const std::string& header, const char* key, char open, char close) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t from = header.find(open, colon);
  const std::size_t to = from == std::string::npos ? from : header.find(close, from + 1);
  return to == std::string::npos ? "" : header.substr(from + 1, to - from - 1);
}

}  // namespace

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

}  // namespace thalweg
