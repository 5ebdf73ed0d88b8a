#include "data/workbook/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/characters.hpp"
#include "base/index.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/dates.hpp"
#include "data/workbook/book.hpp"

namespace pfsddp {
namespace workbook {
namespace {

constexpr std::string_view zip_mark = "PK\3\4";
constexpr std::string_view compound_file_mark = "\xD0\xCF\x11\xE0";
constexpr int last_row = 1'048'576;
constexpr int last_column = 16'384;

// Both from 1.
struct Address {
  int row = 0;
  int column = 0;

  auto operator<=>(const Address&) const = default;
};

Address address_of(std::string_view name) {
  int column = 0;
  for (; !name.empty() && name.front() >= 'A' && name.front() <= 'Z' && column <= last_column;
       name.remove_prefix(1))
    column = 26 * column + name.front() - 'A' + 1;
  return {whole_number(name, last_row), column};
}

// A line break in a cell only wraps it. The format spells a carriage return `_x000D_`.
std::string as_text(std::string_view text) {
  std::string cell;
  for (; !text.empty(); text.remove_prefix(1)) {
    while (text.starts_with("_x000D_")) text.remove_prefix(7);
    if (text.empty()) break;
    const char byte = text.front();
    if (byte != '\r') cell.append(byte == '"' ? 2 : 1, byte == '\n' || byte == '\t' ? ' ' : byte);
  }
  cell = normalised(std::move(cell));
  return trim(cell).empty() ? "" : '"' + cell + '"';
}

// A <c> element.
struct StoredCell {
  std::string type{};
  int style = 0;
  bool has_formula = false;
  std::optional<std::string> value{};
};

std::string shown(const StoredCell& cell, const Book& book) {
  const bool is_text = cell.type == "str" || cell.type == "inlineStr";
  const std::string value = cell.value.value_or("");
  // Libraries that write formulas leave out the value, or put a 0 and ask for a calculation on opening.
  if (cell.has_formula &&
      (!cell.value || (value.empty() && !is_text) || (book.awaits_calculation && value == "0")))
    return std::string(uncalculated_formula);
  if (is_text || value.empty()) return as_text(value);
  if (cell.type == "s") return as_text(book.strings[whole_number(value, count(book.strings) - 1)]);
  if (cell.type == "b") return value == "0" || value == "false" ? "0" : "1";
  if (cell.type == "e")
    return as_text(value.ends_with('!') || value.ends_with('?') || value == "#N/A" ? value : value + '!');
  if (cell.type == "d") {
    std::string date = value.substr(0, 19);
    std::ranges::replace(date, 'T', ' ');
    if (date.size() == 19 && date.ends_with(":00")) date.resize(date.ends_with("00:00:00") ? 10 : 16);
    return as_text(date);
  }
  const std::optional<double> number = read_number(trim(value));
  if (!number) return as_text(value);
  const bool is_date = cell.style < count(book.shows_date) && book.shows_date[cell.style];
  const std::optional<std::string> date = is_date ? date_of_serial(*number, book.since_1904) : std::nullopt;
  return date ? *date : fmt::format("{}", *number);
}

// The cells that hold something.
class Grid {
 public:
  void put(Address address, std::string text) {
    if (text.empty()) return;
    if (address.row < 1 || address.row > last_row || address.column < 1 || address.column > last_column)
      throw Unreadable{"it is damaged (a cell lies outside the sheet)"};
    bytes_ += text.size();
    width_ = std::max(width_, address.column);
    auto& row = rows_.try_emplace(rows_.end(), address.row)->second;
    const auto place = std::ranges::lower_bound(row, address.column, {}, &Entry::column);
    if (place == row.end() || place->column != address.column)
      row.insert(place, {address.column, std::move(text)});
    require("cells", 1.0 * width_ * count(rows_), limits::table_cells);
    require("bytes of text", static_cast<double>(bytes_), limits::workbook_bytes);
  }

  // Only the first cell of a merged range is stored. A text fills its column alone, as it may be a title.
  void spread(Address first, Address last) {
    const auto row = rows_.find(first.row);
    if (row == rows_.end()) return;
    const auto entry = std::ranges::lower_bound(row->second, first.column, {}, &Entry::column);
    if (entry == row->second.end() || entry->column != first.column) return;
    const std::string text = entry->text;
    if (text.starts_with('"')) last.column = first.column;
    if (last.row < first.row || last.column < first.column) return;
    merged_ += (last.row - first.row + 1.0) * (last.column - first.column + 1.0);
    require("merged cells", merged_, last_row);
    for (Address at = first; at.row <= last.row; ++at.row) {
      for (at.column = first.column; at.column <= last.column; ++at.column) put(at, text);
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    int line = 1;
    for (const auto& [row, entries] : rows_) {
      text.append(row - line, '\n');
      line = row;
      int column = 1;
      for (const Entry& entry : entries) {
        text.append(entry.column - column, '\t').append(entry.text);
        column = entry.column;
      }
      text.append(width_ - column, '\t');
    }
    return text;
  }

 private:
  struct Entry {
    int column = 0;
    std::string text{};
  };

  static void require(std::string_view what, double figure, double limit) {
    if (figure > limit)
      throw Unreadable{
          fmt::format("a sheet has at least {:.0f} {}, and the limit is {:.0f}", figure, what, limit)};
  }

  std::map<int, std::vector<Entry>> rows_;
  int width_ = 0;
  std::size_t bytes_ = 0;
  double merged_ = 0;
};

// A row or a cell without an address follows the one before.
std::string text_of(Package& package, const Book& book, const SheetEntry& sheet) {
  Grid grid;
  Address address;
  StoredCell cell;
  const auto open = [&](const Tag& tag) {
    if (tag.name == "row" && tag.parent == "sheetData") {
      address = {tag["r"].empty() ? address.row + 1 : whole_number(tag["r"], last_row), 0};
    } else if (tag.name == "c" && tag.parent == "row") {
      address = tag["r"].empty() ? Address{address.row, address.column + 1} : address_of(tag["r"]);
      cell = {std::string(tag["t"]), tag["s"].empty() ? 0 : whole_number(tag["s"], last_row)};
    } else if (tag.name == "f" && tag.parent == "c") {
      cell.has_formula = true;
    } else if (tag.name == "mergeCell") {
      const std::string_view range = tag["ref"];
      grid.spread(address_of(range.substr(0, range.find(':'))),
                  address_of(range.substr(range.find(':') + 1)));
    }
  };
  const auto close = [&](std::string_view name, std::string_view parent, std::string_view text) {
    if ((name == "v" && parent == "c") || is_string_piece(name, parent))
      (cell.value ? *cell.value : cell.value.emplace()) += text;
    if (name == "c" && parent == "row") grid.put(address, shown(cell, book));
  };
  package.visit(sheet.part, {open, close});
  return grid.text();
}

Sheet chosen_sheet(std::string_view bytes, const std::string& name, bool required) {
  if (bytes.starts_with(compound_file_mark))
    throw Unreadable{"it is an old .xls workbook, or one with a password"};
  Package package(bytes);
  const Book book = read_book(package);
  Sheet choice;
  for (const SheetEntry& sheet : book.sheets) {
    if (caseless(trim(sheet.name)) == caseless(trim(name)))
      return {text_of(package, book, sheet), sheet.name};
    choice.others.push_back(sheet.name);
  }
  if (required) return choice;
  Sheet only{""};
  for (const SheetEntry& sheet : book.sheets) {
    std::string text = sheet.hidden ? "" : text_of(package, book, sheet);
    if (text.empty()) continue;
    if (!only.text->empty()) return choice;
    only = {std::move(text), sheet.name};
  }
  return only;
}

}  // namespace
}  // namespace workbook

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with(workbook::zip_mark) || bytes.starts_with(workbook::compound_file_mark);
}

Sheet read_sheet(std::string_view bytes, const std::string& name, bool required) {
  try {
    return workbook::chosen_sheet(bytes, name, required);
  } catch (workbook::Unreadable& unreadable) {
    return {.failure = std::move(unreadable.reason)};
  }
}

std::string cell_name(const SourceSpan& place) {
  int column = 1;
  std::string_view rest = place.line_text;
  for (int k = 1; k < place.column && !rest.empty(); ++k) {
    if (rest.front() == '\t') ++column;
    rest.remove_prefix(first_character(rest).bytes);
  }
  std::string letters;
  for (; column > 0; column = (column - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return letters + std::to_string(place.line);
}

}  // namespace pfsddp
