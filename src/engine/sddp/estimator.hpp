// Estimates a policy's cost and expected violation on a large tree, with control variates.
//
// A plain mean is as noisy as the draws. So at each state of a path, every outcome i is solved, and not only
// the one drawn. With T_i its optimal value under the cuts, the path's estimate is
//
//   sum over stages of [cost - (T_drawn - sum p_i T_i)].
//
// Each term that is subtracted has mean zero, for any policy and any cuts, so the estimate is unbiased. What
// is left is the lower bound plus the errors in the cuts along the path, so its noise shrinks with those
// errors. The same holds for the violation, with the values of its own objective.
//
// Outcomes are drawn from q = (1 - e) p + e / n, which meets rare ones more often, and each term is weighted
// by the product of p / q so far. With e = 1 / (the number of stages), no such product passes 4.
//
// A path through a cycle ends by chance. Before each of its later turns, it goes on with the cycle's discount
// g as the chance, and its weight is then divided by g. Either way it first gains sum p_i T_i at its old
// weight, so the cuts stand in for the tail of a path that ends, and the paths that go on correct them.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/sddp/evaluation.hpp"

namespace pfsddp::engine {

// A mean with the half-width of its 95% interval.
struct Interval {
  double mean = 0;
  double half_width = 0;
};

class Estimator {
 public:
  enum class Weights {
    probabilities,
    // The risk weights of the values T_i stand for p. That gives the policy's value under one of the risk
    // measure's distributions, which can only understate its nested value.
    risk,
  };

  Estimator(TrainingState& training, std::uint64_t seed, Weights weights)
      : training_(training),
        seed_(seed),
        weights_(weights),
        violations_(training.graph.objectives.tiers()),
        exceeded_budget_(violations_.size()) {}

  // Follows more paths, until there are that many. False if time is up, or if the policy failed on one;
  // `found` then says how. It also gets the points at which some outcome has more violation ahead than is
  // allowed.
  bool extend_to(int paths, EvaluationResult& found);

  [[nodiscard]] int paths() const { return count(costs_); }
  // With the penalties, if the graph has any. Where violation is bought, the mean is of the cost alone, and
  // the interval is that of cost plus payment, which is what the bound refers to.
  [[nodiscard]] Interval cost() const;
  [[nodiscard]] Interval violation(int tier) const;
  [[nodiscard]] bool exceeded_budget(int tier) const { return exceeded_budget_[tier]; }

  // The points of the paths on which the cuts were furthest off.
  void add_trial_points(TrialPoints& points) const;

 private:
  struct PathSums;

  bool follow_batch(int paths, EvaluationResult& found);
  std::optional<std::vector<ScenarioNode>> draw_children(const Rollout& rollout, std::vector<PathSums>& sums,
                                                         EvaluationResult& found);
  bool accept_values(std::span<const Task> tasks, std::span<const StageResult> results,
                     EvaluationResult& found);
  void keep_if_telling(double error, std::vector<TrialPoint> points);

  TrainingState& training_;
  std::uint64_t seed_;
  Weights weights_;
  std::vector<double> costs_;                                              // By path.
  std::vector<std::vector<double>> violations_;                            // By tier, then path.
  std::vector<bool> exceeded_budget_;                                      // By tier.
  std::vector<std::pair<double, std::vector<TrialPoint>>> telling_paths_;  // Largest error first.
};

// Puts the estimate's figures in place of the plain means of a sample, where they measure the same.
void adopt_estimate(const TrainingState& training, const Estimate& estimate, const CostShares& shares,
                    Evaluation& evaluation);

// How many stress paths a stress pass follows.
int stress_paths_for_cuts(const TrainingState& training);

// The work of one path: that of a backward pass along it, and of its decisions. See `work_of`.
double controlled_path_work(const TrainingState& training);

}  // namespace pfsddp::engine
