#include "casefile/text_table.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <span>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

using Cells = std::vector<std::string>;

struct Line {
  int number = 0;
  std::string text;
  Cells cells;

  /// A spreadsheet's #N/A or #REF! is not the start of one.
  bool is_comment() const {
    const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
    const bool is_error = text.starts_with("#N/A") || text.starts_with("###,") ||
                          (end > 1 && end < text.size() && (text[end] == '!' || text[end] == '?'));
    return text.starts_with('#') && !is_error;
  }
};

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

Cells split(const std::string& line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter != separator || quoted) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = trimmed(cell);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> number_in(std::string cell) {
  if (cell.starts_with("\xe2\x88\x92"))
    cell.replace(0, 3, 1, '-');  // the minus sign of typesetting
  if (cell.starts_with('+')) cell.erase(0, 1);
  std::ranges::replace(cell, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  return error == std::errc() && end == cell.data() + cell.size() && std::isfinite(value)
             ? std::optional(value)
             : std::nullopt;
}

std::ptrdiff_t numbers_in(const Cells& cells) {
  return std::ranges::count_if(cells,
                               [](const std::string& cell) { return number_in(cell).has_value(); });
}

/// Such as 1,000 or 12.500, which is a thousand times larger in another country.
bool may_group_thousands(const std::string& cell, char mark) {
  const std::size_t first = cell.find_first_not_of("+-");
  const std::size_t at = cell.find(mark);
  return at != std::string::npos && at + 4 == cell.size() && at > first && at - first <= 3 &&
         cell[first] != '0' && cell.find_first_of("eE") == std::string::npos;
}

/// The lines that hold something, split by the separator that does best at giving numbers.
std::vector<Line> split_lines(const std::string& text, char& separator) {
  std::vector<Line> lines;
  std::istringstream stream(text);
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    ++number;
    if (line.find_first_not_of(" \t,;|\"") != std::string::npos)
      lines.push_back({number, line, {}});
  }
  double best = -1;
  for (const char candidate : {';', '\t', '|', ',', ' '}) {
    double score = 0;
    for (std::size_t back = 1; back <= std::min<std::size_t>(lines.size(), 50); ++back) {
      const Cells cells = split(lines[lines.size() - back].text, candidate);
      if (cells.size() > 1)
        score += static_cast<double>(numbers_in(cells)) / static_cast<double>(cells.size());
    }
    if (score > best + 1e-9) separator = candidate;
    best = std::max(best, score);
  }
  for (Line& line : lines)
    line.cells = split(line.text.substr(line.is_comment() ? 1 : 0), separator);
  return lines;
}

std::string letters_of(const std::string& text) {
  std::string letters = lower_case(text);
  std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return letters;
}

class TableReader {
 public:
  TableReader(const std::string& file, const std::vector<TableColumn>& known)
      : file_(file), known_(known) {}

  std::vector<TableRow> read(const std::string& text, const std::vector<std::string>& unnamed) {
    char separator = ',';
    std::vector<Line> lines = split_lines(text, separator);
    const auto is_data = [](const Line& line) {
      return !line.is_comment() && numbers_in(line.cells) * 2 > std::ssize(line.cells);
    };
    const auto data = std::ranges::find_if(lines, is_data);
    if (data == lines.end()) throw InputError("{}: it holds no rows of numbers.", file_);
    const auto header =
        std::find_if(std::make_reverse_iterator(data), lines.rend(), [&](const Line& line) {
          return std::ranges::count_if(line.cells, [&](const std::string& cell) {
                   return column_named(cell) != nullptr;
                 }) > 1;
        });
    if (header != lines.rend()) {
      read_header(*header, {data, lines.end()});
    } else {
      // Without a header, a title is told from a row that cannot be read by having fewer cells.
      if (data != lines.begin() && !(data - 1)->is_comment() && separator != ' ' &&
          (data - 1)->cells.size() >= data->cells.size()) {
        read_header(*(data - 1), {data, lines.end()});
      }
      if (data->cells.size() != unnamed.size()) {
        throw InputError("{}: this row has {} values. Without a header a row has {}: {}.",
                         origin(*data), data->cells.size(), unnamed.size(),
                         fmt::join(unnamed, ", "));
      }
      for (const std::string& key : unnamed) columns_.push_back(column_named(key));
    }
    lines.erase(lines.begin(), header != lines.rend() ? header.base() : data);
    std::erase_if(lines, [](const Line& line) { return line.is_comment(); });
    require_one_decimal_mark(lines, separator);
    std::vector<TableRow> rows;
    rows.reserve(lines.size());
    for (const Line& line : lines) rows.push_back(read_row(line));
    return rows;
  }

 private:
  std::string origin(const Line& line) const {
    return fmt::format("{}, line {}", file_, line.number);
  }

  const TableColumn* column_named(const std::string& heading) const {
    const std::string name = letters_of(heading.substr(0, heading.find_first_of("([")));
    const auto found = std::ranges::find_if(known_, [&](const TableColumn& column) {
      return letters_of(column.key) == name || std::ranges::count(column.other_names, name) > 0;
    });
    return found == known_.end() ? nullptr : &*found;
  }

  /// An unknown column of numbers may be a misspelt one; any other is a column of notes.
  void read_header(const Line& line, std::span<const Line> rows) {
    std::vector<std::string> keys;
    for (const TableColumn& column : known_) keys.push_back(column.key);
    for (const std::string& heading : line.cells) {
      const TableColumn* column = column_named(heading);
      const auto has_number = [index = columns_.size()](const Line& row) {
        return index < row.cells.size() && number_in(row.cells[index]);
      };
      if (column == nullptr && !heading.empty() && std::ranges::any_of(rows, has_number)) {
        throw InputError("{}: unknown column '{}'. Did you mean '{}'? The columns are {}.",
                         origin(line), heading, nearest_word(heading, keys), quoted_list(keys));
      }
      if (column != nullptr) {
        const std::string unit =
            letters_of(heading.substr(std::min(heading.find_first_of("(["), heading.size())));
        if (!unit.empty() && !column->unit.empty() && unit != column->unit) {
          throw InputError("{}: the column '{}' must be in {}. Convert it.", origin(line), heading,
                           column->unit);
        }
        if (std::ranges::count(columns_, column) > 0) {
          throw InputError("{}: two columns mean '{}'. Keep one.", origin(line), column->key);
        }
      }
      columns_.push_back(column);
    }
  }

  void require_one_decimal_mark(const std::vector<Line>& lines, char separator) const {
    struct Seen {
      const Line* line = nullptr;
      std::string cell;
      bool surely_decimal = false;
    };
    Seen comma;
    Seen point;
    for (const Line& line : lines) {
      for (std::size_t index = 0; index < std::min(line.cells.size(), columns_.size()); ++index) {
        const std::string& cell = line.cells[index];
        for (const auto& [mark, seen] : {std::pair{',', &comma}, {'.', &point}}) {
          if (columns_[index] == nullptr || cell.find(mark) == std::string::npos ||
              seen->surely_decimal)
            continue;
          *seen = {&line, cell, !may_group_thousands(cell, mark)};
        }
      }
    }
    // Semicolons go with decimal commas, and all else with decimal points.
    const Seen& foreign = separator == ';' ? point : comma;
    const bool mixed = comma.line != nullptr && point.line != nullptr;
    if (!mixed && (foreign.line == nullptr || foreign.surely_decimal)) return;
    const Seen& doubtful = mixed ? (point.surely_decimal ? comma : point) : foreign;
    throw InputError(
        "{}: '{}' is ambiguous. Use one decimal mark throughout, and none between thousands.",
        origin(*doubtful.line), doubtful.cell);
  }

  TableRow read_row(const Line& line) const {
    TableRow row{origin(line), {}};
    if (line.cells.size() > columns_.size()) {
      throw InputError(
          "{}: this row has {} values for {} columns. With decimal commas, split it by semicolons.",
          row.origin, line.cells.size(), columns_.size());
    }
    for (std::size_t index = 0; index < line.cells.size(); ++index) {
      const std::string& cell = line.cells[index];
      const TableColumn* column = columns_[index];
      if (column == nullptr || cell.empty()) continue;
      const std::optional<double> value = number_in(cell);
      if (!value || (column->whole && *value != std::floor(*value))) {
        throw InputError("{}: {} must be a plain {}number, not '{:.60}'.", row.origin, column->key,
                         column->whole ? "whole " : "", cell);
      }
      row.values[column->key] = *value;
    }
    return row;
  }

  const std::string& file_;
  const std::vector<TableColumn>& known_;
  std::vector<const TableColumn*> columns_;  ///< of the file; null for notes
};

}  // namespace

double TableRow::at(const std::string& key) const {
  const std::optional<double> value = find(key);
  if (!value) throw InputError("{}: this row has no {}. Add it.", origin, key);
  return *value;
}

std::vector<TableRow> parse_table(const std::string& text, const std::string& file,
                                  const std::vector<TableColumn>& columns,
                                  const std::vector<std::string>& unnamed) {
  return TableReader(file, columns).read(text, unnamed);
}

}  // namespace thalweg
