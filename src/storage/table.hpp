#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace thalweg {

/// Results in rows and columns, for a CSV file.
struct Table {
  struct Column {
    std::string name;
    std::string unit;
  };
  using Value = std::variant<double, std::string>;

  std::string name;  ///< the file's path in the output folder, without its ending
  std::vector<Column> columns;
  std::vector<std::vector<Value>> rows;
  bool is_headline = false;  ///< short, and repeated in summary.json and at the end of a run
};

/// One header line, with the units in brackets. The last column is `format_version`.
void write_csv(const std::filesystem::path& folder, const Table& table);

/// Whether write_csv wrote this file.
bool is_our_csv(const std::filesystem::path& file);

/// A user's name as the name of a file or a dataset, which cannot lead out of its folder. Signs
/// that mean something to a file system or to XDMF are written as %XX, as in a URL.
std::string file_name_for(const std::string& name);

}  // namespace thalweg
