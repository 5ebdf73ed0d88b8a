// Small operations on strings.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pfsddp {

// The text with every character that would steer a terminal spelled out, as in `\x1b`.
std::string printable(std::string_view text);

// Without the spaces, tabs and no-break spaces at its ends.
std::string_view trim(std::string_view text);

// With commas between them.
std::string joined(const std::vector<std::string>& parts);

// The same for the first dozen, with `...` for any more, and `none` if there are none.
std::string abridged(std::vector<std::string> parts);

// What stands between the quotes at the ends of `quoted`, where a doubled quote is one.
std::string unquote(std::string_view quoted);

// The number that the whole text spells: a decimal, or `inf` with an optional sign. Never NaN.
std::optional<double> read_number(std::string_view text);

}  // namespace pfsddp
