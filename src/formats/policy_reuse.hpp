// Carries a policy's cuts over to a problem other than its own.
#pragma once

#include <optional>

#include "formats/policy_file.hpp"
#include "problem/terminal.hpp"

namespace pfsddp::formats {

// Keeps the cuts of the last stages, as far back as those are the same in both problems. The cuts also rest
// on limits and blocks that the engine derives from all stages, so they hold only after `adapt_cuts`. None if
// the last stages differ.
std::optional<ReusedPolicy> reuse_policy(PolicyFile file, const Problem& problem);

// The cuts that the policy has before that stage, in its money; those that follow the last stage, if it comes
// round again. A file of release 0.1.0 has them only in the money of the stage before, to which
// `usual_discount` is taken to lead. None if the stage has no cuts of its own.
std::optional<TerminalCuts> cuts_before(const PolicyFile& file, int stage, double usual_discount);

// Whether the policy can guide a warm start: it has the problem's sense, and some of its states.
bool can_guide(const PolicyFile& file, const Problem& problem);

// A policy that fits the problem, and decides in each stage much as the old one did `shift` stages later. Its
// cuts prove nothing.
SavedPolicy guiding_policy(const PolicyFile& file, const Problem& problem, int shift);

}  // namespace pfsddp::formats
