// What the sheets of a workbook share: their list, the strings, and which styles show a date.
#pragma once

#include <string>
#include <vector>

#include "data/workbook/package.hpp"

namespace pfsddp::workbook {

struct SheetEntry {
  std::string name{};
  std::string part{};
  bool hidden = false;
};

struct Book {
  std::vector<SheetEntry> sheets{};  // Those with cells, not charts.
  std::vector<std::string> strings{};
  std::vector<bool> shows_date{};  // By style.
  bool since_1904 = false;
  bool awaits_calculation = false;  // A program wrote it that does not work formulas out.
};

Book read_book(Package& package);

// Whether an element that closes is a piece of a string, and not of its pronunciation.
bool is_string_piece(std::string_view name, std::string_view parent);

// The text with each `_xHHHH_` replaced by that UTF-16 code unit (ECMA-376, part 1, 22.9.2.19).
std::string unescaped(std::string_view text);

// A whole number from 0 to `most`. Anything else is damage.
int whole_number(std::string_view text, int most);

}  // namespace pfsddp::workbook
