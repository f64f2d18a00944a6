#include "storage/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <utility>

#include "core/system.hpp"
#include "core/version.hpp"

namespace thalweg {
namespace {

constexpr std::string_view stamp = "format_version";
/// A spreadsheet would take these for the start of a formula.
constexpr const char* formula_signs = "=+-@\t\r";

std::string cell(const std::string& text) {
  std::string safe = text.find_first_of(formula_signs) == 0 ? "'" : "";
  for (const char letter : text) safe.append(letter == '"' ? 2 : 1, letter);
  return safe.find_first_of(",;\"\n\r") == std::string::npos ? safe : '"' + safe + '"';
}

std::string cell(double number) {
  return std::isnan(number) ? "NaN" : fmt::format("{:.15g}", number);
}

template <class T>
const T* value_at(const Table& table, std::size_t row, const std::string& name) {
  const Table::Column* column = table.find(name);
  if (column == nullptr || row >= table.rows.size()) return nullptr;
  return std::get_if<T>(&table.rows[row].at(column - table.columns.data()));
}

}  // namespace

const Table::Column* Table::find(const std::string& column) const {
  const auto found = std::ranges::find(columns, column, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

double Table::number(std::size_t row, const std::string& column) const {
  const auto* value = value_at<double>(*this, row, column);
  return value != nullptr ? *value : std::nan("");
}

std::string Table::text(std::size_t row, const std::string& column) const {
  const auto* value = value_at<std::string>(*this, row, column);
  return value != nullptr ? *value : "";
}

void add_dates(Table& table, const DateTime& origin) {
  for (const std::string& name : table.instants) {
    const Table::Column* column = table.find(name);
    if (column == nullptr) continue;
    for (std::vector<Table::Value>& row : table.rows)
      row.emplace_back(
          format_date(origin.after(std::get<double>(row[column - table.columns.data()]))));
    table.columns.push_back({name == "time" ? "date" : name + "_date", ""});
  }
}

bool is_date_column(const std::string& name) { return name == "date" || name.ends_with("_date"); }

void write_csv(const std::filesystem::path& folder, const Table& table) {
  std::string text;
  for (const auto& [name, unit] : table.columns) {
    text += cell(unit.empty() ? name : fmt::format("{} ({})", name, unit)) + ",";
  }
  text += fmt::format("{}\n", stamp);
  for (const std::vector<Table::Value>& row : table.rows) {
    for (const Table::Value& value : row)
      text += std::visit([](const auto& held) { return cell(held); }, value) + ",";
    text += fmt::format("{}\n", format_version);
  }
  const std::filesystem::path file = folder / (table.name + ".csv");
  std::filesystem::create_directories(file.parent_path());
  write_text_file(file, text);
}

void for_each_csv_row(const std::filesystem::path& file,
                      const std::function<void(const std::vector<std::string>&)>& visit) {
  std::ifstream stream(file, std::ios::binary);
  std::vector<std::string> cells;
  std::string text;
  bool is_quoted = false;
  for (std::istreambuf_iterator<char> at(stream), end; at != end;) {
    const char letter = *at++;
    if (letter == '"') {
      if (is_quoted && at != end && *at == '"') {
        text += *at++;
      } else {
        is_quoted = !is_quoted;
      }
    } else if (is_quoted || (letter != ',' && letter != '\n')) {
      text += letter;
    } else if (letter == ',') {
      const bool is_guarded = text.starts_with('\'') && text.find_first_of(formula_signs) == 1;
      cells.push_back(std::exchange(text, "").substr(is_guarded ? 1 : 0));
    } else {
      if (!cells.empty()) visit(std::exchange(cells, {}));
      text.clear();
    }
  }
}

Table read_csv(const std::filesystem::path& folder, const std::string& name) {
  Table table{name, {}, {}};
  const std::filesystem::path file = folder / (name + ".csv");
  if (!is_our_csv(file)) return table;
  for_each_csv_row(file, [&](std::vector<std::string> cells) {
    if (table.columns.empty()) {
      for (const std::string& heading : cells) {
        const std::size_t open = heading.ends_with(')') ? heading.rfind(" (") : std::string::npos;
        table.columns.push_back(
            {heading.substr(0, open),
             open == std::string::npos ? "" : heading.substr(open + 2, heading.size() - open - 3)});
      }
      return;
    }
    cells.resize(table.columns.size(), "NaN");
    std::vector<Table::Value>& row = table.rows.emplace_back(cells.begin(), cells.end());
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (!table.columns[column].unit.empty())
        row[column] = std::strtod(cells[column].c_str(), nullptr);
    }
  });
  return table;
}

std::vector<std::filesystem::path> our_csv_files(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    if (is_our_csv(entry.path())) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

std::string name_in_file(const std::string& file_name) {
  std::string name;
  for (std::size_t at = 0; at < file_name.size(); ++at) {
    auto code = static_cast<unsigned char>(file_name[at]);
    if (code == '%' && at + 2 < file_name.size()) {
      std::from_chars(&file_name[at + 1], &file_name[at + 3], code, 16);
      at += 2;
    }
    name += static_cast<char>(code);
  }
  return name;
}

bool is_our_csv(const std::filesystem::path& file) {
  if (file.extension() != ".csv") return false;
  std::ifstream stream(file);
  bool is_quoted = false;  // a name may hold a line break
  for (std::string line; std::getline(stream, line);) {
    is_quoted = is_quoted != (std::ranges::count(line, '"') % 2 == 1);
    if (!is_quoted) return line.ends_with(stamp);
  }
  return false;
}

std::string file_name_for(const std::string& name) {
  std::string safe;
  for (const char letter : name) {
    const auto code = static_cast<unsigned char>(letter);
    const bool special =
        code < ' ' || std::string_view("/\\:*?\"<>|%\x7f").find(letter) != std::string::npos;
    safe += special || (safe.empty() && letter == '.') ? fmt::format("%{:02X}", code)
                                                       : std::string(1, letter);
  }
  return safe;
}

}  // namespace thalweg
