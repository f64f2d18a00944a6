#include "flow/readers/vtk_text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <fstream>
#include <sstream>
#include <vector>

#include "core/text.hpp"
#include "storage/refusals.hpp"

namespace thalweg {
namespace {

std::vector<double> numbers_in(std::istringstream& words) {
  std::vector<double> numbers;
  for (double number = 0; words >> number;) numbers.push_back(number);
  return numbers;
}

}  // namespace

std::string text_without_nan(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  bool replaced = false;
  int number = 0;
  for (std::string line; std::getline(stream, line); text += '\n') {
    if (++number == 3 && !lower_case(line).starts_with("ascii")) return "";
    if (number <= 3) text += line;
    std::istringstream words(number <= 3 ? "" : line);
    for (std::string word; words >> word; text += ' ') {
      char* end = nullptr;
      const bool is_missing = !std::isfinite(std::strtod(word.c_str(), &end)) && *end == '\0';
      text += is_missing ? fmt::format("{}", vtk_missing) : word;
      replaced = replaced || is_missing;
    }
  }
  return replaced ? text : "";
}

void require_plausible_legacy_sizes(const std::filesystem::path& file) {
  constexpr std::array counts{"points",     "cells",     "cell_types", "polygons",
                              "point_data", "cell_data", "dimensions"};
  constexpr std::array types{"double", "float", "int",           "long",
                             "short",  "char",  "unsigned_char", "vtktypeint64"};
  std::ifstream stream(file, std::ios::binary);
  for (std::string line; std::getline(stream, line);) {
    if (line.empty() || line.size() > 300 ||
        std::isalpha(static_cast<unsigned char>(line.front())) == 0)
      continue;
    std::istringstream words(lower_case(line));
    std::string first;
    std::string type;
    words >> first;
    const std::vector<double> numbers = numbers_in(words);
    words.clear();
    words >> type;
    // An array of a FIELD is announced by its name, components, tuples and type.
    const bool is_array = numbers.size() == 2 && std::ranges::count(types, type) > 0;
    if (!is_array && std::ranges::count(counts, first) == 0) continue;
    double product = 1;
    for (const double number : numbers) {
      product = is_array || first == "dimensions" ? product * number : std::max(product, number);
      require_room_for(file, fmt::format("'{}'", line.substr(0, line.find('\r'))),
                       std::min(number, 0.0) < 0 ? number : product, 1);
    }
  }
}

void require_plausible_xml_sizes(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  for (std::string tag; std::getline(stream, tag, '<') && !tag.starts_with("AppendedData");) {
    tag.resize(std::min(tag.size(), tag.find('>')));
    for (const std::string name :
         {"Extent", "NumberOfPoints", "NumberOfCells", "NumberOfPolys", "NumberOfTuples"}) {
      const std::size_t at = tag.find(name + "=");
      if (at == std::string::npos) continue;
      std::istringstream words(tag.substr(std::min(at + name.size() + 2, tag.size())));
      const std::vector<double> numbers = numbers_in(words);
      double count = numbers.size() == 1 ? numbers.front() : 1;
      for (std::size_t k = 0; k + 1 < numbers.size(); k += 2)
        count *= numbers[k + 1] - numbers[k] + 1;
      require_room_for(file, name, count, greatest_compression / 12);
    }
  }
}

}  // namespace thalweg
