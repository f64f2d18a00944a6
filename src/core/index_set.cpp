#include "core/index_set.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>

#include "core/error.hpp"

namespace thalweg {

IndexSet::IndexSet(const std::string& option, const std::string& text,
                   std::optional<std::int64_t> count) {
  const auto number = [&](const std::string& word) {
    if (word == "last" && count) return *count - 1;
    std::int64_t value = -1;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc() || end != word.data() + word.size() || value < 0) {
      throw InputError("{} {}: this is no list of numbers. Write such as 3, 0-99, {} or 1,4,9.",
                       option, text, count ? "0-last:10" : "0-99:10");
    }
    return value;
  };
  std::istringstream parts(text + ",");
  for (std::string part; std::getline(parts, part, ',');) {
    const std::size_t colon = part.find(':');
    const std::string ends = part.substr(0, colon);
    const std::size_t dash = ends.find('-');
    const Span span{number(ends.substr(0, dash)),
                    number(dash == std::string::npos ? ends : ends.substr(dash + 1)),
                    colon == std::string::npos ? 1 : number(part.substr(colon + 1))};
    if (count && std::max(span.first, span.last) >= *count)
      throw InputError("{} {}: there are only {}, counted from 0.", option, text, *count);
    if (span.last < span.first || span.step == 0)
      throw InputError("{} {}: '{}' must count upwards.", option, text, part);
    spans_.push_back(span);
  }
}

bool IndexSet::contains(std::int64_t index) const {
  return std::ranges::any_of(spans_, [&](const Span& span) {
    return index >= span.first && index <= span.last &&
           (span.step == 1 || (index - span.first) % span.step == 0);
  });
}

double IndexSet::most() const {
  double total = 0;
  for (const auto& [first, last, step] : spans_)
    total += static_cast<double>(last - first) / static_cast<double>(step) + 1;
  return total;
}

std::vector<std::int64_t> IndexSet::list() const {
  std::vector<std::int64_t> all;
  for (const auto& [first, last, step] : spans_) {
    for (std::int64_t place = 0; place <= (last - first) / step && last >= first; ++place)
      all.push_back(first + place * step);
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace thalweg
