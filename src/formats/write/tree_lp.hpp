// The extensive form (the whole scenario tree as one LP), under the model's names, for any solver.
#pragma once

#include <optional>

#include "formats/write/named_lp.hpp"
#include "problem/problem.hpp"

namespace pfsddp::formats {

// An LP has one objective. So the weighted violation of the hard rows is priced in it, or held to budgets.
struct ViolationTerms {
  std::optional<double> penalty{};   // Per unit, never discounted.
  std::optional<double> worst{};     // The least that the worst path can have.
  std::optional<double> expected{};  // The least mean, within that. See also Entity::worst_only.
};

// About the number of rows, columns and entries that the LP would have. It does not walk the tree.
double tree_lp_size(const Problem& problem);

// The problem has no cycle.
//
// A copy of its stage for each node of the tree, whose incoming states are its parent's outgoing columns. The
// objective is the expected cost, or its nested risk measure.
NamedLp tree_lp(const Problem& problem, const ViolationTerms& violation);

}  // namespace pfsddp::formats
