#include "tests/report/sample.hpp"

#include <string>

namespace pfsddp::testing {
namespace {

// Each name is declared on a line of its own.
SymbolIndex declare(Problem& problem, const std::string& name, SymbolKind kind) {
  problem.symbols.push_back({name, kind, {"m.sddp", count(problem.symbols) + 1, 1, count(name), name + ";"}});
  return SymbolIndex(count(problem.symbols) - 1);
}

EntityIndex entity(Problem& problem, SymbolIndex symbol, std::vector<std::string> indices = {}) {
  problem.entities.push_back({symbol, std::move(indices)});
  return EntityIndex(count(problem.entities) - 1);
}

Spread constant(double value) {
  return {value, value, value};
}

Stage first_stage(Problem& problem, int plants, int outcomes) {
  const auto scalar = [&](const char* name, SymbolKind kind) {
    return entity(problem, declare(problem, name, kind));
  };
  Stage stage;
  const EntityIndex volume = scalar("volume", SymbolKind::state);
  stage.columns = {volume, volume, scalar("release", SymbolKind::variable),
                   scalar("lag", SymbolKind::internal)};
  stage.incoming = 1;
  stage.rows = {scalar("water", SymbolKind::constraint)};
  const SymbolIndex river = declare(problem, "river", SymbolKind::hard);
  for (int p = 1; p <= plants; ++p) stage.rows.push_back(entity(problem, river, {"P" + std::to_string(p)}));
  const SymbolIndex fuel = declare(problem, "fuel", SymbolKind::cost);
  stage.cost_parts = {entity(problem, fuel, {"a"}), entity(problem, fuel, {"b"}),
                      scalar("fees", SymbolKind::cost)};
  stage.expression_names = {scalar("head", SymbolKind::expression)};
  stage.base.column_lower.assign(4, 0);
  stage.base.column_upper.assign(4, 100);
  stage.base.row_lower.assign(plants + 1, 1);
  stage.base.row_upper.assign(plants + 1, infinity);
  stage.base.weight.assign(plants + 1, 2);
  stage.base.weight.front() = 0;
  stage.distributions.emplace_back();
  for (int k = 0; k < outcomes; ++k) {
    stage.outcomes.push_back({outcomes == 1 ? "" : "rain = " + std::to_string(k)});
    stage.distributions.front().push_back({k, 1.0 / outcomes});
  }
  return stage;
}

}  // namespace

Sample sample(int stages, int plants, int outcomes) {
  Sample made;
  made.problem.initial_state = {40};
  made.problem.stages.assign(stages, first_stage(made.problem, plants, outcomes));
  for (int t = 0; t < stages; ++t) made.problem.stages[t].number = t + 1;

  StageStatistics statistics{.columns = {constant(777), {0.1, -0.0, 1.0 / 3}, constant(5), constant(888)},
                             .expressions = {constant(6)},
                             .cost_parts = {constant(3), constant(5), constant(2)}};
  statistics.duals.assign(plants + 1, constant(-4));
  statistics.violations.assign(plants + 1, constant(0));
  statistics.violation_probability.assign(plants + 1, 0);
  statistics.weighted_violation.assign(plants + 1, 0);
  statistics.state_values = {constant(-9)};
  Evaluation evaluation{.exact = true, .scenarios = outcomes == 1 ? 1 : 8, .cost = 10.0 * stages};
  evaluation.stages.assign(stages, statistics);
  made.result = {.stop = Stop::converged,
                 .iterations = 4,
                 .cost_bound = evaluation.cost,
                 .tiers = {{.settled = true}},
                 .gap = 0,
                 .evaluation = evaluation};
  return made;
}

void violate(Sample& sample, int stage, int plant, double amount, double probability) {
  Evaluation& evaluation = *sample.result.evaluation;
  StageStatistics& statistics = evaluation.stages[stage - 1];
  statistics.violations[RowIndex(plant)] = {probability * amount, probability == 1 ? amount : 0, amount};
  statistics.violation_probability[RowIndex(plant)] = probability;
  statistics.weighted_violation[RowIndex(plant)] = 2 * probability * amount;
  evaluation.tiers.front().worst += 2 * amount;
  evaluation.tiers.front().expected += 2 * probability * amount;
  sample.result.tiers.front().least = evaluation.tiers.front().worst;
}

}  // namespace pfsddp::testing
