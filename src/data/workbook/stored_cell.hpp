// A cell as a workbook stores it (ECMA-376, part 1, 18.3.1.4) -> the value that a spreadsheet shows.
#pragma once

#include <optional>
#include <string>

#include "data/workbook/book.hpp"

namespace pfsddp::workbook {

// A <c> element.
struct StoredCell {
  std::string type{};
  int style = 0;
  bool has_formula = false;
  std::optional<std::string> value{};        // Its <v>.
  std::optional<std::string> inline_text{};  // Its <is>.
};

// As in Sheet::text.
std::string shown(const StoredCell& cell, const Book& book);

}  // namespace pfsddp::workbook
