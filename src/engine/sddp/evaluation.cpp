#include "engine/sddp/evaluation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "engine/policy/risk.hpp"
#include "engine/sddp/moments.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// The paths that are in memory at once: as many as hold about two million numbers.
int batch_size(const Problem& problem, int turns) {
  double numbers = 0;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    numbers += (50.0 + count(stage.columns) + 2 * count(stage.rows)) * (is_in_cycle(problem, t) ? turns : 1);
  }
  return static_cast<int>(std::clamp(2e6 / numbers, problem.cycle ? 4.0 : 16.0, 256.0));
}

// How many steps that many paths may drift (turns.hpp): a round figure of work, and at least a thousand.
double steps_to_drift(const TrainingState& training, int paths) {
  constexpr double affordable_work = 1e9;
  const double of_one = count(training.policy.levels) * work_of(training.graph.subproblems.back());
  return std::clamp(affordable_work / (paths * of_one), 1e3, 1e4);
}

// The share of a path's cost that its last turn has, which stands for all later ones.
double share_of_tail(const PolicyGraph& graph, const Rollout& rollout) {
  double all = 0;
  double tail = 0;
  for (int layer = 1; layer < count(rollout.layers); ++layer) {
    const double size = std::abs(rollout.layers[layer].front().cost);
    all += size;
    if (graph.turn_after(layer - 1) >= rollout.turns.sure) tail += size;
  }
  return tail / std::max(all, std::abs(graph.units.cost));
}

struct Totals {
  explicit Totals(const PolicyGraph& graph)
      : violations(graph.objectives.tiers()), worst(violations.size()) {}

  [[nodiscard]] std::vector<TierViolation> tiers(bool exact) const {
    std::vector<TierViolation> all;
    all.reserve(worst.size());
    for (int tier = 0; tier < count(worst); ++tier)
      all.push_back({worst[tier], violations[tier].mean, exact ? 0 : violations[tier].half_width()});
    return all;
  }

  Moments cost{};
  Moments penalized{};
  std::vector<Moments> violations;  // This and the next are by tier.
  std::vector<double> worst;
  int infeasible = 0;
  Witnesses witnesses{};
};

void add_paths(const PolicyGraph& graph, const Layers& layers, Totals& totals) {
  add_witnesses(graph, layers, totals.witnesses);
  const double penalty = std::copysign(graph.penalty.value_or(0), graph.units.cost);
  for (const ScenarioNode& leaf : layers.back()) {
    const ScenarioRecord path = scenario_at(*graph.problem, layers, leaf);
    for (int tier = 0; tier < count(totals.worst); ++tier)
      totals.worst[tier] = std::max(totals.worst[tier], path.worst_violations[tier]);
    if (path.broke_constraints) totals.infeasible += std::max(1, count(leaf.paths));
    if (leaf.weight == 0) continue;  // Its probability has underflowed.
    totals.cost.add(path.cost, leaf.weight);
    totals.penalized.add(path.cost + penalty * path.violations.front(), leaf.weight);
    for (int tier = 0; tier < count(totals.worst); ++tier)
      totals.violations[tier].add(path.violations[tier], leaf.weight);
  }
}

// Takes in the rollout's failures, and says whether all its paths reached the end.
bool accept(const Rollout& rollout, EvaluationResult& result) {
  if (rollout.broke_constraints) add_trial_points(rollout.layers, result.trial_points);
  result.broke_constraints = rollout.broke_constraints;
  result.failures.add(rollout.failures);
  return rollout.complete;
}

// Adds the largest violations on the stress paths, and on a guided one for each tier, to the totals. The
// paths that have them give trial points. False unless they all reach the end.
bool seek_worst_paths(TrainingState& training, const EvaluationSample& sample, Totals& totals,
                      EvaluationResult& result) {
  // An eighth of the sample is a round figure.
  std::vector<Path> paths =
      stress_paths(std::clamp(sample.paths / 8, steady_stress_paths, 64), sample.seed, Purpose::report);
  for (int tier = 0; tier < count(totals.worst); ++tier) {
    if (training.policy.solves(training.policy.leading(tier)))
      paths.push_back({.purpose = Purpose::report, .guided = tier});
  }
  const Problem& problem = *training.graph.problem;
  const Turns turns{problem.cycle ? sure_turns_of_estimate(problem) + 1 : 1};
  const Rollout rollout = follow_paths(training, paths, {.turns = turns});
  if (problem.cycle && rollout.complete) {
    const Rollout steady =
        follow_paths(training, stress_paths(steady_stress_paths, 0, Purpose::report),
                     {.turns = with_drift(problem, turns, steps_to_drift(training, steady_stress_paths))});
    if (!accept(steady, result)) return false;
    add_witnesses(training.graph, steady.layers, totals.witnesses);
  }
  if (!accept(rollout, result)) return false;
  const Layers& layers = rollout.layers;
  if (rollout.artificially_bounded) add_trial_points(layers, result.trial_points);
  add_witnesses(training.graph, layers, totals.witnesses);

  for (int tier = 0; tier < count(totals.worst); ++tier) {
    const auto violation = [&](const ScenarioNode& leaf) {
      return scenario_at(*training.graph.problem, layers, leaf).worst_violations[tier];
    };
    const ScenarioNode* node = &*std::ranges::max_element(layers.back(), {}, violation);
    const double worst = violation(*node);
    totals.worst[tier] = std::max(totals.worst[tier], worst);
    for (int layer = count(layers) - 2; layer > 0 && worst > 0; --layer) {
      node = &layers[layer][node->parent];
      add_trial_point(node->next, layer, result.trial_points);
    }
  }
  return true;
}

// The nested risk measure of cost + penalty x violation, from the leaves up.
double nested_value(const PolicyGraph& graph, const Layers& layers, double penalty) {
  const double sign = std::copysign(1.0, graph.units.cost);
  std::vector<double> below(layers.back().size());
  for (int layer = count(layers) - 2; layer >= 0; --layer) {
    std::vector<double> above;
    int child = 0;
    for (const ScenarioNode& parent : layers[layer]) {
      std::vector<double> probabilities;
      std::vector<double> values;
      for (const Realization& realization : graph.distribution_at(parent.next.node)) {
        const ScenarioNode& node = layers[layer + 1][child];
        assert(node.outcome == realization.outcome);
        probabilities.push_back(realization.probability);
        values.push_back(sign * node.cost + penalty * node.violation_of(0) + below[child++]);
      }
      const Risk& risk = graph.subproblems[parent.next.node.subproblem].risk;
      const std::vector<double> weights = risk_weights(risk, probabilities, values);
      above.push_back(std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0));
    }
    below = std::move(above);
  }
  return sign * below.front() + 0;
}

// The sums behind CostShares.
class CostRegression {
 public:
  void add(const Layers& layers) {
    for (const ScenarioNode& leaf : layers.back()) {
      std::map<EntityIndex, double> parts;
      double total = 0;
      const ScenarioNode* node = &leaf;
      for (int layer = count(layers) - 1; layer > 0; node = &layers[--layer][node->parent]) {
        for (const auto& [part, cost] : node->cost_parts) parts[part] += cost;
        total += node->cost;
      }
      if (total_.weight == 0) origin_ = total;
      total_.add(total - origin_, leaf.weight);
      for (const auto& [part, cost] : parts) {
        sums_[part].alone += leaf.weight * cost;
        sums_[part].with_total += leaf.weight * cost * (total - origin_);
      }
    }
  }

  // If the total never varied, the shares are those of the parts' sizes.
  [[nodiscard]] CostShares shares() const {
    const bool varied =
        std::sqrt(total_.squares) > tolerance::estimate_share * std::abs(origin_) * total_.weight;
    CostShares shares;
    double sum = 0;
    for (const auto& [part, own] : sums_)
      sum += shares[part] = varied ? own.with_total - own.alone * total_.mean : std::abs(own.alone);
    for (auto& [part, share] : shares) share = sum > 0 ? share / sum : 1.0 / count(shares);
    return shares;
  }

 private:
  struct Sums {
    double alone = 0;
    double with_total = 0;
  };
  double origin_ = 0;  // Totals are taken from the first one, so that products lose no digits.
  Moments total_;
  std::map<EntityIndex, Sums> sums_;
};

Recording recording_for(const EvaluationOptions& options, Statistics& statistics) {
  return {&statistics, static_cast<bool>(options.on_scenarios), options.elastic_solvers};
}

}  // namespace

Evaluation evaluation_of_tree(const PolicyGraph& graph, const Layers& layers, Statistics statistics) {
  Totals totals(graph);
  add_paths(graph, layers, totals);
  normalize(statistics, totals.cost.weight);
  Evaluation evaluation{.exact = true,
                        .scenarios = count(layers.back()),
                        .cost = nested_value(graph, layers, 0),
                        .tiers = totals.tiers(true),
                        .infeasible_scenarios = totals.infeasible,
                        .stages = std::move(statistics),
                        .witnesses = std::move(totals.witnesses)};
  if (graph.penalty) evaluation.penalized_cost = nested_value(graph, layers, *graph.penalty);
  return evaluation;
}

EvaluationResult evaluate_exactly(TrainingState& training, const EvaluationOptions& options) {
  const PolicyGraph& graph = training.graph;
  const Problem& problem = *graph.problem;
  Statistics statistics;
  Recording recording = recording_for(options, statistics);
  Rollout rollout;
  // A cost that grows from turn to turn needs more turns than the discount alone suggests.
  for (double share = tolerance::exact_tail / 10;; share *= share) {
    statistics = empty_statistics(problem);
    recording.turns = with_drift(problem, turns_leaving(problem, share), steps_to_drift(training, 1));
    rollout = follow_tree(training, Purpose::report, recording);
    if (!problem.cycle || !rollout.complete || share_of_tail(graph, rollout) <= tolerance::exact_tail) break;
    rollout.complete = false;
    if (share < 1e-30) break;
  }
  EvaluationResult result{.broke_constraints = rollout.broke_constraints,
                          .trial_points = TrialPoints(graph.subproblems.size()),
                          .failures = std::move(rollout.failures)};
  add_trial_points(rollout.layers, result.trial_points);
  // The turns that count nothing need no cuts, unless they lead to an infeasible stage.
  while (rollout.complete && graph.turn_after(count(result.trial_points) - 1) > rollout.turns.count)
    result.trial_points.pop_back();
  if (!rollout.complete) return result;
  result.evaluation = evaluation_of_tree(training.graph, rollout.layers, std::move(statistics));
  if (options.on_scenarios) options.on_scenarios(rollout.layers);
  return result;
}

EvaluationResult evaluate_on_sample(TrainingState& training, const EvaluationSample& sample,
                                    const EvaluationOptions& options) {
  const PolicyGraph& graph = training.graph;
  EvaluationResult result{.trial_points = TrialPoints(graph.subproblems.size())};
  int done = 0;
  const Problem& problem = *graph.problem;
  const std::optional<int> steps = sample.given.empty() ? sample.steps : count(sample.given.front().outcomes);
  const std::optional<int> entries = problem.cycle ? steps : std::nullopt;
  Statistics statistics = empty_statistics(problem, entries);
  Totals totals(graph);
  CostRegression regression;
  bool finished = true;
  while (done < sample.paths) {
    // In training, batches double in size, so that little is lost when time runs out in one.
    const int growing = sample.for_training ? std::max(2, done) : sample.paths;
    const Turns turns = steps ? Turns{turn_at(problem, *steps - 1) + 1}
                              : turns_for_sample(problem, path_key(sample.seed, Use::length, done));
    const int usual_turns = std::min(turns.count, turns.sure);  // So that no draw decides a batch's size.
    std::vector<Path> paths(std::min({batch_size(problem, usual_turns), growing, sample.paths - done}));
    for (int k = 0; k < count(paths); ++k) {
      paths[k] = {.key = path_key(sample.seed, Use::simulation, done + k),
                  .purpose = Purpose::report,
                  .given = sample.given.empty() ? nullptr : &sample.given[done + k]};
    }
    Statistics of_batch = empty_statistics(problem, entries);
    Recording recording = recording_for(options, of_batch);
    if (steps) recording.stages = *steps;
    recording.turns = turns;
    recording.by_step = entries.has_value();
    Rollout rollout = follow_paths(training, paths, recording);
    finished = accept(rollout, result);
    if (!finished) break;
    merge(of_batch, statistics);
    if (sample.for_training) regression.add(rollout.layers);
    add_paths(graph, rollout.layers, totals);
    if (options.on_scenarios) options.on_scenarios(rollout.layers);
    done += count(paths);
    training.report_activity({Activity::Kind::evaluating, done, sample.paths});
  }
  const bool stressed = finished && sample.for_training && seek_worst_paths(training, sample, totals, result);
  if (done == 0 || result.is_void()) return result;
  result.sought_worst = stressed;
  result.cost_shares = regression.shares();

  normalize(statistics, done);
  result.evaluation = Evaluation{.scenarios = done,
                                 .cost = totals.cost.mean,
                                 .cost_half_width = totals.cost.half_width(),
                                 .tiers = totals.tiers(false),
                                 .infeasible_scenarios = totals.infeasible,
                                 .stages = std::move(statistics),
                                 .witnesses = std::move(totals.witnesses),
                                 .seed = sample.seed};
  if (graph.penalty) {
    result.evaluation->penalized_cost = totals.penalized.mean;
    result.evaluation->penalized_half_width = totals.penalized.half_width();
  }
  return result;
}

}  // namespace pfsddp::engine
