// How a policy does, on the whole tree or on a sample: Z_up in line 21 of Algorithm 1.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "engine/sddp/rollout.hpp"

namespace pfsddp::engine {

struct EvaluationResult {
  std::optional<Evaluation> evaluation{};  // None if some path did not reach the end.
  bool broke_constraints = false;          // That is why.
  TrialPoints trial_points{};              // Points that the policy reached, where cuts would improve it.
  Failures failures{};

  [[nodiscard]] bool solver_failed() const { return !evaluation && !broke_constraints; }
};

struct EvaluationOptions {
  // Gets the whole tree, or each batch of paths, with the records of its nodes. It may take them.
  std::function<void(Layers&)> on_scenarios{};
  std::function<SolverPool&()> elastic_solvers{};  // See Recording.
};

struct EvaluationSample {
  std::uint64_t seed = 0;
  int paths = 0;
  std::span<const Scenario> given{};  // If any, these are the paths.
  // The policy is also run on stress paths and a guided one. They count only in the worst violation, and in
  // whether it meets the constraints.
  bool seek_worst = false;
  std::function<bool()> enough{};  // Polled between batches: true ends the sample early.
};

EvaluationResult evaluate_exactly(TrainingState& training, const EvaluationOptions& options = {});
EvaluationResult evaluate_on_sample(TrainingState& training, const EvaluationSample& sample,
                                    const EvaluationOptions& options = {});

// `layers` is the whole tree, and `statistics` has seen all of it.
Evaluation evaluation_of_tree(const PolicyGraph& graph, const Layers& layers, Statistics statistics);

}  // namespace pfsddp::engine
