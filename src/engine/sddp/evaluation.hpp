// How a policy does, on the whole tree or on a sample: Z_up in line 21 of Algorithm 1.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "engine/sddp/rollout.hpp"

namespace pfsddp::engine {

// By cost part: its covariance with the total over a sample, as a share of the total's variance. The shares
// add up to 1. A sharper estimate of the total corrects each part's mean by its share of the difference.
using CostShares = std::map<EntityIndex, double>;

struct EvaluationResult {
  std::optional<Evaluation> evaluation{};  // None if some path did not reach the end.
  bool broke_constraints = false;          // That is why.
  TrialPoints trial_points{};              // Points that the policy reached, where cuts would improve it.
  Failures failures{};
  // These two are for EvaluationSample::for_training.
  bool sought_worst = false;  // There was time for that.
  CostShares cost_shares{};

  // Whether some path could not be followed, so that a mean of the others would be biased.
  [[nodiscard]] bool is_void() const { return broke_constraints || failures.solver || failures.runaway; }
  [[nodiscard]] bool solver_failed() const { return !evaluation && !broke_constraints && failures.solver; }
};

struct EvaluationOptions {
  // Gets the whole tree, or each batch of paths, with the records of its nodes. It may take them.
  std::function<void(Layers&)> on_scenarios{};
  std::function<SolverPool&()> elastic_solvers{};  // See Recording.
};

struct EvaluationSample {
  std::uint64_t seed = 0;
  int paths = 0;
  std::span<const Scenario> given{};  // If any, these are the paths. All have one length.
  // The policy is also run on stress paths and a guided one. They count only in the worst violation, and in
  // whether it meets the constraints.
  bool for_training = false;
  std::optional<int>
      steps{};  // Where paths through a cycle end. Without it, they stand for the whole horizon.
};

EvaluationResult evaluate_exactly(TrainingState& training, const EvaluationOptions& options = {});
// If time runs out, the evaluation is of the paths finished by then.
EvaluationResult evaluate_on_sample(TrainingState& training, const EvaluationSample& sample,
                                    const EvaluationOptions& options = {});

// `layers` is the whole tree, and `statistics` has seen all of it.
Evaluation evaluation_of_tree(const PolicyGraph& graph, const Layers& layers, Statistics statistics);

}  // namespace pfsddp::engine
