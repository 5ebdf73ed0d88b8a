// The forward pass: lines 3 to 11 of Algorithm 1.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/rollout.hpp"

namespace pfsddp::engine {

// Where one forward pass goes. The paper has only `paths`; sampler.hpp says when the rest are used.
struct Sample {
  std::vector<Path> paths{};     // The paper's Omega^fwd.
  std::optional<Path> stress{};  // It gives trial points only if it violates more than was expected.
  TrialPoints trial_points{};    // Those that are known already.
  bool covers_tree = false;      // They are all that the policy reaches.
  // Some path may overspend its budgets. If the tree is covered, it is followed once more in that way.
  bool explores = false;
  bool is_stress_pass = false;  // `paths` includes the stress paths. See evaluator.hpp.
  bool covers_nodes = false;    // See coverage.hpp.
  Turns turns{};
};

struct ForwardResult {
  TrialPoints trial_points;
  Witnesses witnesses;  // The hard constraints that the paths violated.
  // The induced constraints that were added where a path met an infeasible stage, and the pass's failures.
  BackwardResult backtracking;
  TrialPoints feasibility_points{};  // Further points, for feasibility cuts alone. There may be no lists.
};

ForwardResult forward_pass(TrainingState& training, const Sample& sample);

}  // namespace pfsddp::engine
