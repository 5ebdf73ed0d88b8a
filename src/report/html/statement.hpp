// Finds a statement in a model's text.
#pragma once

#include <string_view>

namespace pfsddp::report::html {

// From its first word to its `;`. The line and the column count from 1, in characters. Empty if no statement
// ends after that place.
std::string_view statement_at(std::string_view text, int line, int column);

}  // namespace pfsddp::report::html
