// The integer decisions of a whole scenario tree. Once they are fixed, what remains is the extensive form of
// an LP.
#pragma once

#include <functional>
#include <span>

#include "engine/extensive/extensive_form.hpp"

namespace pfsddp::engine {

// Minimises these objectives of violation and then the cost, each within the optima before it, and fixes the
// form's integer columns at the values found. Status::infeasible means that only the relaxation has a
// solution. If that has none either, the form is left as it is, for the LP to prove so, and the status is
// optimal.
lp::Status fix_best_integers(const PolicyGraph& graph, std::span<const Level> violations,
                             const std::function<bool()>& must_stop, ExtensiveForm& form);

// All that can take part in a conflict with the integers.
Conflict conflict_with_integers(const PolicyGraph& graph);

}  // namespace pfsddp::engine
