// Numbers, lists and tables as people read them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pfsddp::report {

// Six significant digits, or all those of the whole part: 0.25, 4423.08, 52,237,559,356.
std::string figure(double value);

// A fraction as a percentage. Only 1 itself reads 100%.
std::string percent(double fraction);

// `1 stage`, `66 stages`.
std::string counted(double number, std::string_view noun);

// Increasing numbers as `1-3, 7`. Past `most` ranges the middle ones give way to the count.
std::string ranges(const std::vector<int>& numbers, int most = 4);

// `opening` and `text` as a paragraph of at most 100 columns, whose later lines start at column `indent`.
std::string wrapped(std::string opening, std::string_view text, int indent);

// `Heading: body`, with the heading in bold if `color`.
std::string section(std::string_view heading, std::string_view body, bool color);

// Indented lines in which cells line up. The first `text_columns` lean left, the others right.
std::string aligned(const std::vector<std::vector<std::string>>& rows, int text_columns);

}  // namespace pfsddp::report
