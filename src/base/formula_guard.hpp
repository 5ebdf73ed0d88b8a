// The apostrophe that keeps a spreadsheet from running a label as a formula.
#pragma once

#include <string>
#include <string_view>

namespace pfsddp {

// `'=x` for `=x`. A number such as `-1` stays as it is.
std::string guarded(std::string_view label);

// The label that guarded() was given.
std::string_view unguarded(std::string_view cell);

}  // namespace pfsddp
