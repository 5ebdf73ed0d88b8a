#include "engine/sddp/evaluation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/policy/risk.hpp"
#include "engine/sddp/moments.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// The paths that are in memory at once: as many as hold about two million numbers.
int batch_size(const Problem& problem) {
  double numbers = 0;
  for (const Stage& stage : problem.stages) numbers += 50 + count(stage.columns) + 2 * count(stage.rows);
  return static_cast<int>(std::clamp(2e6 / numbers, 16.0, 256.0));
}

struct Totals {
  Moments cost{};
  Moments penalized{};
  Moments violation{};
  double worst = 0;
  int lawless = 0;
  Witnesses witnesses{};
};

void add_paths(const PolicyGraph& graph, const Layers& layers, Totals& totals) {
  add_witnesses(graph, layers, totals.witnesses);
  for (const ScenarioNode& leaf : layers.back()) {
    const ScenarioRecord path = scenario_at(layers, leaf);
    totals.worst = std::max(totals.worst, path.violation);
    if (path.broke_constraints) totals.lawless += std::max(1, count(leaf.paths));
    if (leaf.weight == 0) continue;  // Its probability has underflowed.
    totals.cost.add(path.cost, leaf.weight);
    totals.penalized.add(
        path.cost + std::copysign(graph.penalty.value_or(0), graph.units.cost) * path.violation, leaf.weight);
    totals.violation.add(path.violation, leaf.weight);
  }
}

// Passes on the paths of one batch in their order.
void emit(const Layers& layers, int first_index, int planned, const ScenarioSink& sink) {
  std::vector<const ScenarioNode*> leaf_of(layers.front().front().paths.size());
  for (const ScenarioNode& leaf : layers.back()) {
    for (const int path : leaf.paths) leaf_of[path] = &leaf;
  }
  for (int path = 0; path < count(leaf_of); ++path) {
    ScenarioRecord scenario = scenario_at(layers, *leaf_of[path]);
    scenario.index = first_index + path;
    scenario.probability = 1.0 / planned;
    sink(scenario);
  }
}

bool is_complete(const Walk& walk, Assessment& assessment) {
  if (walk.broke_constraints) add_trials(walk, assessment.trials);
  assessment.broke_constraints = walk.broke_constraints;
  return walk.complete;
}

// Returns the largest violation on the stress paths and a guided one, if they all reach the end. The path
// that has it becomes a trial.
std::optional<double> put_under_stress(Workspace& workspace, const TrialPoint& start, int sample_size,
                                       Witnesses& witnesses, Assessment& assessment) {
  std::vector<Path> paths(std::clamp(sample_size / 8, 9, 64), {.purpose = Purpose::report});
  for (int k = 0; k < count(paths); ++k) paths[k].stress = k;
  if (workspace.policy.levels.size() > 1) paths.push_back({.purpose = Purpose::report, .guided = true});
  Statistics ignored = empty_statistics(*workspace.graph.problem);
  const Walk walk = follow_paths(workspace, start, paths, ignored);
  if (!is_complete(walk, assessment)) return std::nullopt;
  if (walk.artificially_bounded) add_trials(walk, assessment.trials);
  add_witnesses(workspace.graph, walk.layers, witnesses);

  const auto violation = [&](const ScenarioNode& leaf) { return scenario_at(walk.layers, leaf).violation; };
  const ScenarioNode* visit = &*std::ranges::max_element(walk.layers.back(), {}, violation);
  const double worst = violation(*visit);
  for (int t = count(assessment.trials) - 1; t > 0 && worst > 0; --t) {
    visit = &walk.layers[t][visit->parent];
    assessment.trials[t].push_back(visit->next);
  }
  return worst;
}

// The nested risk measure of cost + penalty x violation, from the leaves up.
double nested_value(const PolicyGraph& graph, const Layers& layers, double penalty) {
  const double sign = std::copysign(1.0, graph.units.cost);
  std::vector<double> below(layers.back().size());
  for (int t = count(graph.subproblems) - 1; t >= 0; --t) {
    const Subproblem& subproblem = graph.subproblems[t];
    std::vector<double> above;
    int child = 0;
    for (const ScenarioNode& parent : layers[t]) {
      std::vector<double> probabilities;
      std::vector<double> values;
      for (const Realization& realization : subproblem.distributions[parent.next.node]) {
        const ScenarioNode& visit = layers[t + 1][child];
        probabilities.push_back(realization.probability);
        values.push_back(sign * visit.cost + penalty * visit.violation + below[child++]);
      }
      const std::vector<double> weights = risk_weights(subproblem.risk, probabilities, values);
      above.push_back(std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0));
    }
    below = std::move(above);
  }
  return sign * below.front() + 0;
}

}  // namespace

Evaluation evaluate_tree(const PolicyGraph& graph, const Layers& layers, Statistics statistics) {
  Totals totals;
  add_paths(graph, layers, totals);
  normalize(statistics, totals.cost.weight);
  Evaluation evaluation{.exact = true,
                        .scenarios = count(layers.back()),
                        .cost = nested_value(graph, layers, 0),
                        .worst_violation = totals.worst,
                        .expected_violation = totals.violation.mean,
                        .infeasible_scenarios = totals.lawless,
                        .stages = std::move(statistics),
                        .witnesses = std::move(totals.witnesses)};
  if (graph.penalty) evaluation.penalized_cost = nested_value(graph, layers, *graph.penalty);
  return evaluation;
}

Assessment assess_exactly(Workspace& workspace, const TrialPoint& start, const ScenarioSink& sink) {
  Statistics statistics = empty_statistics(*workspace.graph.problem);
  const Walk walk = follow_tree(workspace, start, Purpose::report, statistics);
  Assessment assessment{.broke_constraints = walk.broke_constraints,
                        .trials = Trials(workspace.graph.subproblems.size())};
  add_trials(walk, assessment.trials);
  if (!walk.complete) return assessment;
  assessment.evaluation = evaluate_tree(workspace.graph, walk.layers, std::move(statistics));
  for (int k = 0; sink && k < count(walk.layers.back()); ++k) {
    ScenarioRecord scenario = scenario_at(walk.layers, walk.layers.back()[k]);
    scenario.index = k;
    scenario.probability = walk.layers.back()[k].weight;
    sink(scenario);
  }
  return assessment;
}

Assessment assess_on_sample(Workspace& workspace, const TrialPoint& start, const Sample& sample,
                            const ScenarioSink& sink) {
  const PolicyGraph& graph = workspace.graph;
  Assessment assessment{.trials = Trials(graph.subproblems.size())};
  int done = 0;
  Statistics statistics = empty_statistics(*graph.problem);
  Totals totals;
  while (done < sample.paths && (done == 0 || !sample.enough())) {
    std::vector<Path> paths(std::min(batch_size(*graph.problem), sample.paths - done));
    for (int k = 0; k < count(paths); ++k) {
      paths[k] = {.key = path_key(sample.seed, Use::simulation, done + k),
                  .purpose = Purpose::report,
                  .given = sample.given.empty() ? nullptr : &sample.given[done + k]};
    }
    const Walk walk = follow_paths(workspace, start, paths, statistics);
    if (!is_complete(walk, assessment)) return assessment;
    add_paths(graph, walk.layers, totals);
    if (sink) emit(walk.layers, done, sample.paths, sink);
    done += count(paths);
  }
  const std::optional<double> stressed =
      sample.seek_worst ? put_under_stress(workspace, start, done, totals.witnesses, assessment) : 0;
  if (!stressed) return assessment;

  normalize(statistics, done);
  assessment.evaluation = Evaluation{.scenarios = done,
                                     .cost = totals.cost.mean,
                                     .cost_half_width = totals.cost.half_width(),
                                     .worst_violation = std::max(totals.worst, *stressed),
                                     .expected_violation = totals.violation.mean,
                                     .violation_half_width = totals.violation.half_width(),
                                     .infeasible_scenarios = totals.lawless,
                                     .stages = std::move(statistics),
                                     .witnesses = std::move(totals.witnesses)};
  if (graph.penalty) {
    assessment.evaluation->penalized_cost = totals.penalized.mean;
    assessment.evaluation->penalized_half_width = totals.penalized.half_width();
  }
  return assessment;
}

}  // namespace pfsddp::engine
