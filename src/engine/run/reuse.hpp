// Readies the policy of an earlier problem for a changed one.
#pragma once

#include <functional>
#include <span>

#include "engine/types/decision.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp {

// Makes the kept cuts hold. They rest on limits of the future cost and on blocks, which were derived from the
// earlier problem as a whole. Cuts may be lowered, and where they have to go, `first_kept` moves on.
void adapt_cuts(const Problem& problem, ReusedPolicy& reused);

// The same for a policy of this very problem, so that its cuts also hold in these states, which the problem
// itself may never reach. There is at most one range for a stage, and they are in order.
void extend_reach(const Problem& problem, SavedPolicy& policy, std::span<const StateRange> ranges);

// After `adapt_cuts`, makes cuts for the stages that have none, and leaves the later ones as they are. Of the
// settings, it uses `threads`. The policy stays sound if it is interrupted.
void rebuild_early_cuts(const Problem& problem, ReusedPolicy& reused, const Settings& settings,
                        const std::function<bool()>& interrupted = {});

}  // namespace pfsddp
