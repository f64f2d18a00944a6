#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace thalweg {

/// Whole numbers as a user lists them, in the manner of a job array: "3", "0-99", "0-last:10,95".
class IndexSet {
 public:
  /// All below `count`.
  explicit IndexSet(std::int64_t count) : spans_{{0, count - 1, 1}} {}

  /// Refuses a list that cannot be read, or that reaches `count`. `option` is for messages.
  IndexSet(const std::string& option, const std::string& text, std::optional<std::int64_t> count);

  bool contains(std::int64_t index) const;
  /// No less than their number.
  double most() const;
  /// Each once, in rising order.
  std::vector<std::int64_t> list() const;

 private:
  struct Span {
    std::int64_t first, last, step;
  };

  std::vector<Span> spans_;
};

}  // namespace thalweg
