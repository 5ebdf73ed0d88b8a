// Readies the policy of an earlier problem for a changed one.
#pragma once

#include <functional>

#include "engine/types/settings.hpp"

namespace pfsddp {

// Makes the kept cuts hold. They rest on limits of the future cost and on blocks, which were derived from the
// earlier problem as a whole. Cuts may be lowered, and where they have to go, `first_kept` moves on.
void adapt_cuts(const Problem& problem, ReusedPolicy& reused);

// Then makes cuts for the stages that have none, and leaves the later ones as they are. Of the settings, it
// uses `threads`. The policy stays sound if it is interrupted.
void rebuild_early_cuts(const Problem& problem, ReusedPolicy& reused, const Settings& settings,
                        const std::function<bool()>& interrupted = {});

}  // namespace pfsddp
