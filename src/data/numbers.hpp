// Numbers as spreadsheets spell them around the world.
#pragma once

#include <optional>
#include <string_view>

namespace pfsddp {

// What a text means with either decimal mark. The other mark, a space or an apostrophe may group thousands.
struct NumberReadings {
  std::optional<double> with_point{};
  std::optional<double> with_comma{};
};

NumberReadings number_readings(std::string_view text);

// `NA`, `N/A`, `NaN` or `NULL`, in any case.
bool says_missing(std::string_view text);

// `#DIV/0!`, `#N/A` and their like, in any language.
bool is_spreadsheet_error(std::string_view text);

// Whether the text is a number with a percent or currency sign, or negative in an accountant's way.
bool is_dressed_number(std::string_view text);

// The help for a cell that should have been a number.
std::string_view number_hint(std::string_view text);

}  // namespace pfsddp
