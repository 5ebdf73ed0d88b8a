// Finds the numbers that other solvers would take for infinite, or stop at. Each of a model's own is within
// the limit, but an export multiplies and adds them: a penalty by a weight, a cost by a discount.
#pragma once

#include <optional>

#include "base/diagnostic.hpp"
#include "formats/write/named_lp.hpp"

namespace pfsddp::formats {

// An error that names the first such number, if there is one.
std::optional<Diagnostic> oversize_error(const NamedLp& program);

// The same for the StochOptFormat file of a problem, with its hard rows at this penalty.
std::optional<Diagnostic> oversize_error(const Problem& problem, double penalty);

}  // namespace pfsddp::formats
