#pragma once

// The two syntaxes of TELEMAC's text files.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace thalweg {

/// A steering file: KEYWORD = value; value, with a colon or an equals sign and comments after a
/// slash.
class SteeringKeywords {
 public:
  explicit SteeringKeywords(std::filesystem::path file);

  // A keyword has an English and a French spelling.
  struct Name {
    const char* english;
    const char* french;
  };

  bool has(const Name& name) const { return !texts(name).empty(); }
  std::vector<std::string> texts(const Name& name) const;
  std::vector<double> numbers(const Name& name) const;
  double number(const Name& name, double fallback) const;
  /// Of the file that it names, beside the steering file. Throws an InputError if that is missing.
  std::filesystem::path file(const Name& name) const;

 private:
  std::filesystem::path file_;
  std::map<std::string, std::vector<std::string>> values_;
};

/// A file as Fortran's list-directed input reads it: each read starts on a new line, and goes on
/// over as many as it needs.
class NumberLines {
 public:
  explicit NumberLines(const std::filesystem::path& file);

  /// Whether only blank lines are left.
  bool is_at_end() const;
  void skip_line() { ++next_; }
  std::vector<double> read(std::size_t count, const std::string& what);
  /// All on the next line that is not blank, which must be at least `least`.
  std::vector<double> read_line(std::size_t least, const std::string& what);

  /// Throws "FILE, line N: <complaint>", for the line that was read last.
  [[noreturn]] void refuse(const std::string& complaint) const;

 private:
  /// Those before the first word that is none.
  std::vector<double> numbers_of_next_line();

  std::string file_;
  std::vector<std::string> lines_;
  std::size_t next_ = 0;
};

}  // namespace thalweg
