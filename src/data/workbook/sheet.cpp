#include "data/workbook/sheet.hpp"

#include <algorithm>

#include "base/characters.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/workbook/grid.hpp"
#include "data/workbook/stored_cell.hpp"

namespace pfsddp {
namespace workbook {
namespace {

constexpr std::string_view zip_mark = "PK\3\4";
constexpr std::string_view compound_file_mark = "\xD0\xCF\x11\xE0";

// A row or a cell without an address follows the one before.
std::string text_of(Package& package, const Book& book, const SheetEntry& sheet) {
  Grid grid;
  std::vector<Range> merged;
  Address address;
  StoredCell cell;
  std::string array;  // The range that the cell's formula fills.
  const auto open = [&](const Tag& tag) {
    if (tag.name == "row" && tag.parent == "sheetData") {
      address = {tag["r"].empty() ? address.row + 1 : whole_number(tag["r"], last_row), 0};
    } else if (tag.name == "c" && tag.parent == "row") {
      address = tag["r"].empty() ? Address{address.row, address.column + 1} : address_of(tag["r"]);
      cell = {std::string(tag["t"]), tag["s"].empty() ? 0 : whole_number(tag["s"], last_row)};
      array.clear();
    } else if (tag.name == "f" && tag.parent == "c") {
      cell.has_formula = true;
      if (tag["t"] == "array") array = tag["ref"];
    } else if (tag.name == "mergeCell" && !tag["ref"].empty()) {
      merged.push_back(range_of(tag["ref"]));
    }
  };
  const auto close = [&](std::string_view name, std::string_view parent, std::string_view text) {
    if (name == "v" && parent == "c") cell.value = text;
    if (is_string_piece(name, parent))
      (cell.inline_text ? *cell.inline_text : cell.inline_text.emplace()) += unescaped(text);
    if (name != "c" || parent != "row") return;
    std::string value = shown(cell, book);
    // Only the first cell of an array has the formula, and the others are as uncalculated as that one.
    if (value == uncalculated_formula && !array.empty()) merged.push_back(range_of(array));
    grid.put(address, std::move(value));
  };
  package.visit(sheet.part, {open, close});
  grid.merge(merged);
  return grid.text();
}

Sheet chosen_sheet(std::string_view bytes, const std::string& name, bool required) {
  if (bytes.starts_with(compound_file_mark))
    throw Unreadable{"it is an old .xls workbook, or one with a password"};
  Package package(bytes);
  const Book book = read_book(package);
  const auto exact = std::ranges::find(book.sheets, name, &SheetEntry::name);
  if (exact != book.sheets.end()) return {text_of(package, book, *exact), name};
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
  return workbook::name_of({place.line, column});
}

}  // namespace pfsddp
