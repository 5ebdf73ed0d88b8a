// A stage's LPs as a trained policy solves them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "formats/write/named_lp.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::formats {

// The value of each column at a minimum, if one is found.
using Minimiser = std::function<std::optional<std::vector<double>>(const NamedLp&)>;

// Whether the policy solves this stage in one LP with the next, and so has no cuts for it.
bool is_joined_to_next(const Problem& problem, const SavedPolicy& policy, int stage);

// The steps in order, with the cuts of the node that the outcome leads to:
//
//   pf        the least violation; the least expected violation within that, if the worst path has some; and
//             the best objective within those budgets
//   paper     the least violation; and the best objective with each slack, and the future's, capped
//   penalty   the best objective, with violation at its price
//
// A step's budgets or caps come from `minimise` on the steps before it, and stay open where that fails.
// `stage` and `outcome` are positions. The policy fits the problem, and does not join the stage to the next.
std::vector<NamedLp> policy_lps(const Problem& problem, const SavedPolicy& policy, int stage, int outcome,
                                const Minimiser& minimise);

}  // namespace pfsddp::formats
