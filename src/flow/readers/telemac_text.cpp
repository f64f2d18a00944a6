#include "flow/readers/telemac_text.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "core/system.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

std::vector<std::string> lines_of(const std::filesystem::path& file) {
  constexpr std::uintmax_t most_bytes = 200'000'000;
  require_readable(file, "TELEMAC file");
  if (std::filesystem::file_size(file) > most_bytes)
    throw InputError("{}: this is too large to be one of TELEMAC's text files.", file.string());
  std::ifstream stream(file, std::ios::binary);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) {
    if (lines.empty() && line.starts_with("\xef\xbb\xbf")) line.erase(0, 3);
    std::ranges::replace_if(
        line, [](char letter) { return letter == '\r' || letter == '\t'; }, ' ');
    lines.push_back(line);
  }
  return lines;
}

/// Fortran's exponent may be a D.
std::optional<double> fortran_number(std::string word) {
  std::ranges::replace_if(
      word, [](char letter) { return letter == 'D' || letter == 'd'; }, 'e');
  char* end = nullptr;
  const double value = std::strtod(word.c_str(), &end);
  return !word.empty() && *end == '\0' && std::isfinite(value) ? std::optional(value)
                                                               : std::nullopt;
}

/// A comment runs from a slash to the next, or to the end of its line. &FIN ends the file.
std::string without_comments(const std::vector<std::string>& lines) {
  std::string text;
  bool in_quotes = false;
  for (const std::string& line : lines) {
    const std::size_t first = line.find_first_not_of(' ');
    if (!in_quotes && first != std::string::npos && line[first] == '&') {
      if (line.compare(first, 4, "&FIN") == 0) break;
      continue;
    }
    if (line.starts_with('/')) continue;
    bool in_comment = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
      // French keywords have apostrophes, which start no text.
      const bool in_word = at > 0 && std::isalpha(static_cast<unsigned char>(line[at - 1])) != 0;
      if (line[at] == '\'' && !in_comment && (in_quotes || !in_word)) in_quotes = !in_quotes;
      const bool is_mark = line[at] == '/' && !in_quotes;
      in_comment = in_comment != is_mark;
      text += in_comment || is_mark ? ' ' : line[at];
    }
    if (!in_quotes) text += '\n';
  }
  return text;
}

/// In small letters, with single spaces.
std::string plain_keyword(const std::string& text) {
  std::istringstream words(lower_case(text));
  std::string keyword;
  for (std::string word; words >> word;) keyword += (keyword.empty() ? "" : " ") + word;
  return keyword;
}

/// Moves `at` past the value there.
std::string take_value(const std::string& text, std::size_t& at) {
  at = std::min(text.find_first_not_of(" \n", at), text.size());
  std::string value;
  if (at == text.size() || text[at] != '\'') {
    const std::size_t end = std::min(text.find_first_of(" \n;", at), text.size());
    value = text.substr(at, end - at);
    at = end;
    return value;
  }
  for (++at; at < text.size(); value += text[at++]) {
    if (text[at] == '\'' && text[++at] != '\'') break;  // two stand for one
  }
  return value.substr(0, value.find_last_not_of(' ') + 1);
}

}  // namespace

SteeringKeywords::SteeringKeywords(std::filesystem::path file) : file_(std::move(file)) {
  const std::string text = without_comments(lines_of(file_));
  for (std::size_t at = 0, sign = 0; (sign = text.find_first_of("=:", at)) != std::string::npos;) {
    std::string keyword = text.substr(at, sign - at);
    keyword.erase(keyword.find_last_not_of(" \n") + 1);
    std::vector<std::string>& values =
        values_[plain_keyword(keyword.substr(keyword.rfind('\n') + 1))];
    values.clear();
    for (at = sign; at < text.size() && (at == sign || text[at] == ';');) {
      values.push_back(take_value(text, ++at));
      at = std::min(text.find_first_not_of(" \n", at), text.size());
    }
  }
}

std::vector<std::string> SteeringKeywords::texts(const Name& name) const {
  for (const char* spelling : {name.english, name.french}) {
    if (const auto found = values_.find(lower_case(spelling)); found != values_.end())
      return found->second;
  }
  return {};
}

std::vector<double> SteeringKeywords::numbers(const Name& name) const {
  std::vector<double> found;
  for (const std::string& text : texts(name)) {
    const std::optional<double> number = fortran_number(text);
    if (!number)
      throw InputError("{}: {} must be a number, not '{}'.", file_.string(), name.english, text);
    found.push_back(*number);
  }
  return found;
}

double SteeringKeywords::number(const Name& name, double fallback) const {
  return has(name) ? numbers(name).front() : fallback;
}

std::filesystem::path SteeringKeywords::file(const Name& name) const {
  if (!has(name)) {
    throw InputError("{}: it names no {}. Give the steering file of the TELEMAC run.",
                     file_.string(), name.english);
  }
  std::string given = texts(name).front();
  std::ranges::replace(given, '\\', '/');
  const std::filesystem::path folder = file_.parent_path();
  // A model's files are often gathered into one folder after its run.
  for (const std::filesystem::path& path :
       {folder / given, folder / std::filesystem::path(given).filename()}) {
    if (std::error_code unreadable; is_regular_file(path, unreadable)) return path;
  }
  throw InputError("{}: its {} is '{}', which is missing. Put that beside it.", file_.string(),
                   name.english, given);
}

NumberLines::NumberLines(const std::filesystem::path& file)
    : file_(file.string()), lines_(lines_of(file)) {}

bool NumberLines::is_at_end() const {
  for (std::size_t line = next_; line < lines_.size(); ++line) {
    if (lines_[line].find_first_not_of(' ') != std::string::npos) return false;
  }
  return true;
}

std::vector<double> NumberLines::numbers_of_next_line() {
  while (lines_[next_].find_first_not_of(' ') == std::string::npos) ++next_;
  std::string line = lines_[next_++];
  std::ranges::replace(line, ',', ' ');
  std::istringstream words(line);
  std::vector<double> numbers;
  for (std::string word; words >> word;) {
    const std::optional<double> number = fortran_number(word);
    if (!number) break;
    numbers.push_back(*number);
  }
  return numbers;
}

std::vector<double> NumberLines::read_line(std::size_t least, const std::string& what) {
  if (is_at_end()) refuse(fmt::format("the file ends before {}.", what));
  std::vector<double> numbers = numbers_of_next_line();
  if (numbers.size() < least) {
    refuse(fmt::format("this should be {}, with {} numbers or more, and it has {}.", what, least,
                       numbers.size()));
  }
  return numbers;
}

std::vector<double> NumberLines::read(std::size_t count, const std::string& what) {
  std::vector<double> numbers;
  while (numbers.size() < count) {
    const std::vector<double> more = read_line(1, what);
    numbers.insert(numbers.end(), more.begin(), more.end());
  }
  numbers.resize(count);
  return numbers;
}

void NumberLines::refuse(const std::string& complaint) const {
  throw InputError("{}, line {}: {}", file_, std::min(next_, lines_.size()), complaint);
}

}  // namespace thalweg
