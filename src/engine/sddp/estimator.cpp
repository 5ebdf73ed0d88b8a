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

double typical_layers(const PolicyGraph& graph) {
  double layers = 0;
  for (const Subproblem& subproblem : graph.subproblems)
    layers += typical_visits(*graph.problem, subproblem.first_stage());
  return layers;
}

// As many paths as make about 20,000 solves in one stage, or a million trial points, which bounds the memory.
int largest_batch(const PolicyGraph& graph) {
  std::size_t outcomes = 1;
  for (const Subproblem& subproblem : graph.subproblems) {
    for (const auto& distribution : subproblem.distributions)
      outcomes = std::max(outcomes, distribution.size());
  }
  const auto most = static_cast<std::size_t>(graph.problem->cycle ? 1e6 / typical_layers(graph) : 128);
  return static_cast<int>(std::clamp<std::size_t>(std::min(most, 20'000 / outcomes), 1, 128));
}

}  // namespace

struct Estimator::PathSums {
  std::uint64_t key = 0;
  double weight = 1;  // The product of p / q.
  double cost = 0;
  std::vector<double> violations{};  // By tier.
  std::vector<TrialPoint> points{};  // By layer, from 1.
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
// None if some outcome has no solution.
std::optional<std::vector<ScenarioNode>> Estimator::draw_children(const Rollout& rollout,
                                                                  std::vector<PathSums>& sums,
                                                                  EvaluationResult& found) {
  const PolicyGraph& graph = training_.graph;
  const Problem& problem = *graph.problem;
  const std::vector<ScenarioNode>& parents = rollout.layers.back();
  const int step = next_step(graph, rollout);
  const bool may_end = graph.comes_round(parents.front().next.node) &&
                       next_turn(graph, rollout) >= sure_turns_of_estimate(problem);
  const Objectives& objectives = graph.objectives;
  const Subproblem& subproblem = graph.subproblems[parents.front().next.node.subproblem];
  const auto outcomes_after = [&](const ScenarioNode& parent) -> const std::vector<Realization>& {
    return subproblem.warm_start_orders[parent.next.node.markov];
  };
  std::vector<Task> tasks;
  for (const ScenarioNode& parent : parents) {
    if (outcomes_after(parent).size() == 1 && !may_end) continue;  // Its control variate is zero.
    for (const Realization& realization : outcomes_after(parent))
      tasks.push_back({&parent.next, realization.outcome, Purpose::value});
  }
  std::span<const StageResult> rest = training_.solvers.solve(training_.policy, tasks);
  if (!accept_values(tasks, rest, found)) return std::nullopt;

  const double money = graph.units.cost * discount_at(problem, step);
  const double on_violation = problem.cycle ? discount_at(problem, step) : 1;
  const double mixed_layers = std::max(2.0, typical_layers(graph));
  const double mixing = count(rollout.layers) <= mixed_layers ? 1 / mixed_layers : 0;
  std::vector<ScenarioNode> children;
  for (int k = 0; k < count(parents); ++k) {
    std::vector<Realization> outcomes = outcomes_after(parents[k]);
    ScenarioNode& child = children.emplace_back(
        ScenarioNode{k, outcomes.front().outcome, 1, parents[k].paths, Purpose::report});
    if (outcomes.size() == 1 && !may_end) continue;
    const std::span<const StageResult> values = rest.first(outcomes.size());
    rest = rest.subspan(outcomes.size());

    std::vector<double> weights;
    std::vector<double> costs;
    for (int i = 0; i < count(outcomes); ++i) {
      weights.push_back(outcomes[i].probability);
      costs.push_back(values[i].value[objectives.cost()]);
    }
    if (weights_ == Weights::risk) weights = risk_weights(subproblem.risk, weights, costs);
    PathSums& path = sums[child.paths.front()];
    const auto add_values = [&](int i, double weight) {
      path.cost += weight * money * costs[i];
      for (int tier = 0; tier < objectives.tiers(); ++tier)
        path.violations[tier] += weight * on_violation * graph.units.tiers[tier].violation *
                                 values[i].value[Objectives::expected(tier)];
    };
    for (int i = 0; i < count(outcomes); ++i) {
      add_values(i, path.weight * weights[i]);
      outcomes[i].probability = (1 - mixing) * weights[i] + mixing / count(outcomes);
    }
    if (may_end && uniform(path_key(path.key, Use::length, 0), step) >= problem.cycle->discount) {
      children.pop_back();
      continue;
    }
    if (may_end) path.weight /= problem.cycle->discount;
    child.outcome = draw(path.key, step, outcomes);
    const auto drawn = static_cast<int>(std::ranges::find(outcomes, child.outcome, &Realization::outcome) -
                                        outcomes.begin());
    if (mixing > 0) path.weight *= weights[drawn] / outcomes[drawn].probability;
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

void Estimator::keep_if_telling(double error, std::vector<TrialPoint> points) {
  const auto most = static_cast<std::size_t>(training_.configuration.paths);
  if (telling_paths_.size() == most && error <= telling_paths_.back().first) return;
  const auto place =
      std::ranges::find_if(telling_paths_, [&](const auto& known) { return known.first < error; });
  telling_paths_.emplace(place, error, std::move(points));
  if (telling_paths_.size() > most) telling_paths_.pop_back();
}

// Each path has nodes of its own. Only the last layer's are kept.
bool Estimator::follow_batch(int paths, EvaluationResult& found) {
  const PolicyGraph& graph = training_.graph;
  const double penalty = std::copysign(graph.penalty.value_or(0), graph.units.cost);
  std::vector<PathSums> sums(paths, {.violations = std::vector<double>(violations_.size())});
  for (int k = 0; k < paths; ++k) sums[k].key = path_key(seed_, Use::simulation, count(costs_) + k);
  Rollout rollout = begin_rollout(training_, Purpose::report, 0, {std::numeric_limits<int>::max()});
  rollout.layers.front().resize(paths, ScenarioNode(rollout.layers.front().front()));
  for (int k = 0; k < paths; ++k) rollout.layers.front()[k].paths = {k};
  while (goes_on(training_, rollout)) {
    std::optional<std::vector<ScenarioNode>> children = draw_children(rollout, sums, found);
    if (!children) return false;
    const std::size_t going_on = children->size();
    if (going_on == 0) break;
    for (const TrialPoint& point : add_layer(training_, std::move(*children), rollout, nullptr)) {
      found.broke_constraints = true;
      found.trial_points[point.node.subproblem].push_back(point);
    }
    found.failures.add(rollout.failures);
    if (rollout.layers.back().size() < going_on) return false;
    rollout.layers.end()[-2] = std::vector<ScenarioNode>();
    for (const ScenarioNode& node : rollout.layers.back()) {
      PathSums& path = sums[node.paths.front()];
      path.points.push_back(node.next);
      path.cost += path.weight * (node.cost + penalty * node.violation_of(0));
      for (int tier = 0; tier < count(violations_); ++tier)
        path.violations[tier] += path.weight * node.violation_of(tier);
    }
  }
  found.failures.add(rollout.failures);
  if (!rollout.complete) return false;
  for (int k = 0; k < paths; ++k) {
    costs_.push_back(sums[k].cost);
    for (int tier = 0; tier < count(violations_); ++tier)
      violations_[tier].push_back(sums[k].violations[tier]);
    const double payment = graph.penalty ? 0 : training_.price_in_objective() * sums[k].violations.back();
    keep_if_telling((sums[k].cost + payment) / graph.units.cost, std::move(sums[k].points));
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
    for (int k = 0; k < count(path); ++k) add_trial_point(path[k], k + 1, points);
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
    work += (1 + outcomes / count(subproblem.distributions)) * work_of(subproblem) *
            typical_visits(*training.graph.problem, subproblem.first_stage());
  }
  return work * count(training.policy.levels);
}

}  // namespace pfsddp::engine
