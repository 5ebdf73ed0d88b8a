// Training: among the policies that satisfy the constraints, find the one that violates least, then costs
// least.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <pfsddp/model.hpp>
#include <pfsddp/policy.hpp>
#include <string>
#include <vector>

namespace pfsddp {
inline namespace v1 {

// After one iteration. A figure that is not known yet is empty.
struct Progress {
  int iteration = 0;
  double seconds = 0;
  std::optional<double> cost_bound{};
  std::optional<double> violation_bound{};
};

// Each means what the option of `pfsddp solve` with its name does, and has the same default.
struct TrainOptions {
  double gap = 0.005;  // At this default, a small tree goes on to the optimum if that is cheap.
  std::optional<int> iterations{};
  std::optional<double> time_limit{};  // Seconds.
  std::optional<int> simulations{};
  std::optional<int> join{};
  std::uint64_t seed = 1;
  int threads = 0;  // 0: all cores. No result depends on it.

  // Called on the caller's thread. False stops the training. So does an exception, which train() passes on.
  std::function<bool(const Progress&)> on_progress{};
};

// A figure that is unknown is empty: the policy's own are, unless it was evaluated. Those of violation
// are the first tier's.
struct Training {
  enum class Status {
    converged,
    limit,    // Of iterations or time; or the bounds stalled.
    stopped,  // By on_progress.
    failed,   // Numerically. The policy holds what was learned until then.
  };

  Policy policy;
  Status status = Status::failed;
  int iterations = 0;
  double seconds = 0;
  std::optional<double> cost_bound{}, violation_bound{}, gap{};

  bool exact = false;  // The policy was evaluated on the whole tree, not on a sample.
  std::optional<double> cost{}, cost_half_width{};
  std::optional<double> worst_violation{}, expected_violation{};

  std::string summary{};  // As `pfsddp solve` prints it, with the explanations.
  std::string json{};     // As `pfsddp solve --json` does.
};

// The figures of Training that concern violation, for one tier.
struct Tier {
  std::optional<int> priority{};
  std::optional<double> bound{}, worst{}, expected{};
};

// One for each of Model::priorities, as they were when `train` returned its policy.
std::vector<Tier> tiers_of(const Training& training);

// Throws Error if the model is infeasible or unbounded.
Training train(const Model& model, const TrainOptions& options = {});

// Goes on from a policy, whose joined stages stay as they are. Limits and counts are those of this call
// alone.
Training train(const Policy& policy, const TrainOptions& options = {});

}  // namespace v1
}  // namespace pfsddp
