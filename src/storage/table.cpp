#include "storage/table.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>

#include "core/system.hpp"
#include "core/version.hpp"

namespace thalweg {
namespace {

constexpr std::string_view stamp = "format_version";

std::string cell(const std::string& text) {
  // A spreadsheet would take these for the start of a formula.
  std::string safe = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char letter : text) safe.append(letter == '"' ? 2 : 1, letter);
  return safe.find_first_of(",;\"\n\r") == std::string::npos ? safe : '"' + safe + '"';
}

std::string cell(double number) {
  return std::isnan(number) ? "NaN" : fmt::format("{:.15g}", number);
}

}  // namespace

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

bool is_our_csv(const std::filesystem::path& file) {
  std::string header;
  std::ifstream stream(file);
  return file.extension() == ".csv" && std::getline(stream, header) && header.ends_with(stamp);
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
