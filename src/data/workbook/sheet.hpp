// One sheet of an .xlsx workbook -> text that read_csv() takes, and that diagnostics can show.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace pfsddp {

// Stands in a cell whose formula has no saved value.
inline constexpr std::string_view uncalculated_formula = "#UNCALCULATED!";

// Stands in the further columns of a merged text. It reads as an empty cell, which is right for a title.
inline constexpr std::string_view continued_text = "\"\"";

// Whether the bytes start like a workbook's, of a kind that can be read or not.
bool is_workbook(std::string_view bytes);

struct Sheet {
  // A line for each row, with a tab between columns. Texts are quoted; numbers, dates and errors are not.
  std::optional<std::string> text{};
  std::string name{};
  std::string failure{};              // Why there is no text. Empty if only the choice of a sheet failed.
  std::vector<std::string> others{};  // The sheets to choose from.
};

// The sheet called `name`, in any letter case. Failing that, and unless it is `required`, the only visible
// one that holds anything.
Sheet read_sheet(std::string_view bytes, const std::string& name, bool required);

// Such as `B7`, for a place in a sheet's text.
std::string cell_name(const SourceSpan& place);

}  // namespace pfsddp
