// Names with indices, as users write them outside a model.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp {

// A label as it is typed on a command line, where single or double quotes around it are optional.
std::string_view without_quotes(std::string_view word);

// The same for `flow[a,1]` and `flow ["a", 1.0]`.
std::string member_key(std::string_view name);

// Where the `=` of NAME=VALUE stands, or npos. One inside the name's brackets is part of a label.
std::size_t assignment_sign(std::string_view text);

}  // namespace pfsddp
