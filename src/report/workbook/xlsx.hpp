// Rows of texts and numbers -> an .xlsx workbook (ECMA-376).
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace pfsddp::report {

// A text is never a formula, whatever it begins with.
using WorkbookCell = std::variant<std::monostate, double, std::string>;

inline constexpr int most_workbook_columns = 16'384;

struct Worksheet {
  std::string name{};  // Up to 31 letters, digits, spaces and commas.
  std::vector<std::vector<WorkbookCell>> rows{};
  int key_columns = 0;  // If there are any, they and the first row are in bold and stay in view.
};

// The same sheets always give the same bytes.
std::string xlsx_bytes(const std::vector<Worksheet>& sheets);

}  // namespace pfsddp::report
