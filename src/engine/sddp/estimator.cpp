#include "engine/sddp/estimator.hpp"

#include <algorithm>
#include <cmath>

#include "engine/policy/risk.hpp"
#include "engine/sddp/bounds.hpp"
#include "engine/sddp/moments.hpp"
#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {
namespace {

// Student's interval assumes a normal mean, but errors in the cuts are skewed: mostly small, with a few
// large. If a sample of n holds k of size M, the count's 97.5% upper limit lies about 2 sqrt(k) + 2.5 above
// k, and Student's half-width covers only the first part. So 2.5 M / n is added.
Interval interval_of(const std::vector<double>& values) {
  Moments moments;
  for (const double value : values) moments.add(value, 1);
  double farthest = 0;
  for (const double value : values) farthest = std::max(farthest, std::abs(value - moments.mean));
  return {moments.mean, moments.half_width() + 2.5 * farthest / count(values) +
                            tolerance::estimate_share * std::abs(moments.mean)};
}

// As many paths as make about 20,000 solves in one stage, which bounds the memory.
int largest_batch(const PolicyGraph& graph) {
  std::size_t outcomes = 1;
  for (const Subproblem& subproblem : graph.subproblems) {
    for (const auto& distribution : subproblem.distributions)
      outcomes = std::max(outcomes, distribution.size());
  }
  return static_cast<int>(std::clamp<std::size_t>(20'000 / outcomes, 1, 128));
}

}  // namespace

struct Estimator::PathSums {
  std::uint64_t key = 0;
  double weight = 1;  // The product of p / q.
  double cost = 0;
  std::vector<double> violations{};  // By tier.
};

Interval Estimator::cost() const {
  Interval cost = interval_of(costs_);
  if (!training_.policy.buys_violation()) return cost;
  std::vector<double> sums = costs_;
  for (int k = 0; k < count(sums); ++k) sums[k] += training_.price_in_objective() * violations_.back()[k];
  return {cost.mean, interval_of(sums).half_width};
}

Interval Estimator::violation(int tier) const {
  return interval_of(violations_[tier]);
}

// Solves every outcome after each parent, draws one, and adds the control variates to the path's sums.
// Returns no child if some outcome has no solution.
std::vector<ScenarioNode> Estimator::draw_children(const std::vector<ScenarioNode>& parents,
                                                   std::vector<PathSums>& sums, EvaluationResult& found) {
  const PolicyGraph& graph = training_.graph;
  const Objectives& objectives = graph.objectives;
  const Subproblem& subproblem = graph.subproblems[parents.front().next.node.subproblem];
  const auto outcomes_after = [&](const ScenarioNode& parent) -> const std::vector<Realization>& {
    return subproblem.warm_start_orders[parent.next.node.markov];
  };
  std::vector<Task> tasks;
  for (const ScenarioNode& parent : parents) {
    if (outcomes_after(parent).size() == 1) continue;  // Its control variate is zero.
    for (const Realization& realization : outcomes_after(parent))
      tasks.push_back({&parent.next, realization.outcome, Purpose::value});
  }
  std::span<const StageResult> rest = training_.solvers.solve(training_.policy, tasks);
  if (!accept_values(tasks, rest, found)) return {};

  const double money = graph.units.cost * graph.problem->stages[subproblem.first_stage()].discount;
  const double mixing = 1.0 / std::max(2, count(graph.subproblems));
  std::vector<ScenarioNode> children;
  for (int k = 0; k < count(parents); ++k) {
    std::vector<Realization> outcomes = outcomes_after(parents[k]);
    ScenarioNode& child =
        children.emplace_back(ScenarioNode{k, outcomes.front().outcome, 1, {}, Purpose::report});
    if (outcomes.size() == 1) continue;
    const std::span<const StageResult> values = rest.first(outcomes.size());
    rest = rest.subspan(outcomes.size());

    std::vector<double> weights;
    std::vector<double> costs;
    for (int i = 0; i < count(outcomes); ++i) {
      weights.push_back(outcomes[i].probability);
      costs.push_back(values[i].value[objectives.cost()]);
    }
    if (weights_ == Weights::risk) weights = risk_weights(subproblem.risk, weights, costs);
    PathSums& path = sums[k];
    const auto add_values = [&](int i, double weight) {
      path.cost += weight * money * costs[i];
      for (int tier = 0; tier < objectives.tiers(); ++tier)
        path.violations[tier] +=
            weight * graph.units.tiers[tier].violation * values[i].value[Objectives::expected(tier)];
    };
    for (int i = 0; i < count(outcomes); ++i) {
      add_values(i, path.weight * weights[i]);
      outcomes[i].probability = (1 - mixing) * weights[i] + mixing / count(outcomes);
    }
    child.outcome = draw(path.key, subproblem.first_stage(), outcomes);
    const auto drawn = static_cast<int>(std::ranges::find(outcomes, child.outcome, &Realization::outcome) -
                                        outcomes.begin());
    path.weight *= weights[drawn] / outcomes[drawn].probability;
    add_values(drawn, -path.weight);
  }
  return children;
}

// Every outcome is one that the policy can meet, so each must be feasible and within its budget.
bool Estimator::accept_values(std::span<const Task> tasks, std::span<const StageResult> results,
                              EvaluationResult& found) {
  std::vector<int> limited;
  for (int tier = 0; tier < count(violations_); ++tier) {
    if (limits_worst_path(training_, tier)) limited.push_back(tier);
  }
  bool all_solved = true;
  const TrialPoint* noted = nullptr;
  for (int k = 0; k < count(tasks); ++k) {
    const TrialPoint& point = *tasks[k].point;
    const StageResult::Status status = results[k].status;
    bool exceeds = false;
    for (const int tier : limited) {
      if (status == StageResult::Status::solved && exceeds_budget(training_, tier, point, results[k]))
        exceeded_budget_[tier] = exceeds = true;
    }
    if ((exceeds || status == StageResult::Status::infeasible) && noted == nullptr) {
      noted = &point;
      found.trial_points[point.node.subproblem].push_back(point);
    }
    if (status == StageResult::Status::failed)
      found.failures.note_solver_failure(training_.graph.subproblems[point.node.subproblem],
                                         tasks[k].outcome);
    found.broke_constraints |= status == StageResult::Status::infeasible;
    all_solved &= status == StageResult::Status::solved;
  }
  return all_solved;
}

void Estimator::keep_if_telling(double error, const Layers& layers, int path) {
  const auto most = static_cast<std::size_t>(training_.configuration.paths);
  if (telling_paths_.size() == most && error <= telling_paths_.back().first) return;
  std::vector<TrialPoint> points;
  for (int layer = 1; layer + 1 < count(layers); ++layer) points.push_back(layers[layer][path].next);
  const auto place =
      std::ranges::find_if(telling_paths_, [&](const auto& known) { return known.first < error; });
  telling_paths_.emplace(place, error, std::move(points));
  if (telling_paths_.size() > most) telling_paths_.pop_back();
}

// Path k is node k of every layer.
bool Estimator::follow_batch(int paths, EvaluationResult& found) {
  const PolicyGraph& graph = training_.graph;
  const double penalty = std::copysign(graph.penalty.value_or(0), graph.units.cost);
  std::vector<PathSums> sums(paths, {.violations = std::vector<double>(violations_.size())});
  for (int k = 0; k < paths; ++k) sums[k].key = path_key(seed_, Use::simulation, count(costs_) + k);
  Rollout rollout = begin_rollout(training_, Purpose::report, 0);
  rollout.layers.front().resize(paths, ScenarioNode(rollout.layers.front().front()));
  while (goes_on(training_, rollout)) {
    std::vector<ScenarioNode> children = draw_children(rollout.layers.back(), sums, found);
    if (children.empty()) return false;
    for (const TrialPoint& point : add_layer(training_, std::move(children), rollout, nullptr)) {
      found.broke_constraints = true;
      found.trial_points[point.node.subproblem].push_back(point);
    }
    found.failures.add(rollout.failures);
    if (count(rollout.layers.back()) < paths) return false;
    for (int k = 0; k < paths; ++k) {
      const ScenarioNode& node = rollout.layers.back()[k];
      sums[k].cost += sums[k].weight * (node.cost + penalty * node.violation_of(0));
      for (int tier = 0; tier < count(violations_); ++tier)
        sums[k].violations[tier] += sums[k].weight * node.violation_of(tier);
    }
  }
  if (!rollout.complete) return false;
  for (int k = 0; k < paths; ++k) {
    costs_.push_back(sums[k].cost);
    for (int tier = 0; tier < count(violations_); ++tier)
      violations_[tier].push_back(sums[k].violations[tier]);
    const double payment = graph.penalty ? 0 : training_.price_in_objective() * sums[k].violations.back();
    keep_if_telling((sums[k].cost + payment) / graph.units.cost, rollout.layers, k);
  }
  return true;
}

// Batches double in size, so that little is lost when time runs out in one.
bool Estimator::extend_to(int paths, EvaluationResult& found) {
  while (count(costs_) < paths) {
    const int batch =
        std::min({paths - count(costs_), std::max(2, count(costs_)), largest_batch(training_.graph)});
    if (!follow_batch(batch, found)) return false;
    training_.report_activity({Activity::Kind::estimating, count(costs_), paths});
  }
  return true;
}

void Estimator::add_trial_points(TrialPoints& points) const {
  for (const auto& [error, path] : telling_paths_) {
    for (const TrialPoint& point : path) points[point.node.subproblem].push_back(point);
  }
}

void adopt_estimate(const TrainingState& training, const Estimate& estimate, const CostShares& shares,
                    Evaluation& evaluation) {
  const PolicyGraph& graph = training.graph;
  evaluation.estimate = estimate;
  const bool risk_averse = is_risk_averse(*graph.problem);
  // Without a positive bound there is no control variate for the violation, and the plain sample is the
  // larger.
  for (int tier = 0; tier < count(estimate.tiers); ++tier) {
    if (!estimate.tiers[tier].is_controlled) continue;
    evaluation.tiers[tier].expected = std::max(0.0, estimate.tiers[tier].expected);
    evaluation.tiers[tier].half_width = estimate.tiers[tier].half_width;
  }
  double correction = 0;
  if (!risk_averse && graph.penalty) {
    evaluation.penalized_cost = estimate.objective;
    evaluation.penalized_half_width = estimate.objective_half_width;
  } else if (!risk_averse) {
    correction = estimate.objective - evaluation.cost;
    evaluation.cost = estimate.objective;
    evaluation.cost_half_width = estimate.objective_half_width +
                                 std::abs(training.price_in_objective()) * estimate.tiers.back().half_width;
  }
  for (const auto& [part, share] : shares) evaluation.cost_corrections[part] = share * correction;
}

int stress_paths_for_cuts(const TrainingState& training) {
  constexpr double affordable_work = 1e9;  // A round figure.
  return static_cast<int>(
      std::clamp<double>(affordable_work / controlled_path_work(training), steady_stress_paths, 64));
}

double controlled_path_work(const TrainingState& training) {
  double work = 0;
  for (const Subproblem& subproblem : training.graph.subproblems) {
    double outcomes = 0;
    for (const auto& distribution : subproblem.distributions) outcomes += count(distribution);
    work += (1 + outcomes / count(subproblem.distributions)) * work_of(subproblem);
  }
  return work * count(training.policy.levels);
}

}  // namespace pfsddp::engine
