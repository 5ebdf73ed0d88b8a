#include "builder.hpp"

#include <algorithm>

namespace pfsddp::test {
namespace {

EntityIndex entity_named(Problem& problem, const std::string& name) {
  const auto found = std::ranges::find(problem.symbols, name, &Symbol::name);
  const int index = static_cast<int>(found - problem.symbols.begin());
  if (found == problem.symbols.end()) {
    problem.symbols.push_back({name});
    problem.entities.push_back({SymbolIndex(index)});
  }
  return EntityIndex(index);
}

}  // namespace

Sheet::Sheet(int states) {
  stage_.incoming = states;
  stage_.costs.start.push_back(0);
  stage_.base.cost_constant.push_back(0);
  for (int k = 0; k < states; ++k) variable(-infinity, infinity);
}

Sheet::State Sheet::state(double lower, double upper, double cost) {
  const State columns{count(stage_.outgoing), variable(lower, upper, cost)};
  stage_.outgoing.emplace_back(columns.after);
  return columns;
}

int Sheet::variable(double lower, double upper, double cost) {
  stage_.costs.column.push_back(stage_.base.column_lower.end_index());
  stage_.base.column_lower.push_back(lower);
  stage_.base.column_upper.push_back(upper);
  stage_.base.cost_coefficient.push_back(cost);
  return stage_.costs.start.back()++;
}

void Sheet::hard(const Terms& terms, double lower, double upper, double weight) {
  for (const auto& [column, value] : terms) {
    stage_.matrix.column.emplace_back(column);
    stage_.base.coefficient.push_back(value);
  }
  stage_.matrix.start.push_back(count(stage_.matrix.column));
  stage_.base.row_lower.push_back(lower);
  stage_.base.row_upper.push_back(upper);
  stage_.base.weight.push_back(weight);
}

Stage& add_stage(Problem& problem, const std::vector<Sheet>& outcomes, std::vector<double> probabilities) {
  Stage stage = outcomes.front().stage();
  stage.number = count(problem.stages) + 1;
  for (int j = 0; j < count(stage.base.column_lower); ++j) {
    const int own = j < stage.incoming ? stage.outgoing[j].value : j;
    stage.columns.push_back(entity_named(problem, "z" + std::to_string(own)));
  }
  for (int i = 0; i < count(stage.base.weight); ++i) {
    stage.rows.push_back(entity_named(problem, "row" + std::to_string(i)));
  }
  stage.cost_parts.push_back(entity_named(problem, "cost"));

  probabilities.resize(outcomes.size(), 1.0 / count(outcomes));
  stage.distributions.emplace_back();
  for (int k = 0; k < count(outcomes); ++k) {
    stage.outcomes.push_back({.changes = differences(stage.base, outcomes[k].stage().base)});
    stage.distributions.back().push_back({k, probabilities[k]});
  }
  return problem.stages.emplace_back(std::move(stage));
}

Problem scaled(Problem problem, Field field, double factor) {
  for (Stage& stage : problem.stages) {
    for (double& value : field_of(stage.base, field)) value *= factor;
    for (Outcome& outcome : stage.outcomes) {
      for (Change& change : outcome.changes) change.value *= change.field == field ? factor : 1;
    }
  }
  return problem;
}

Problem with_costs_scaled(const Problem& problem, double factor) {
  return scaled(scaled(problem, Field::cost_coefficient, factor), Field::cost_constant, factor);
}

}  // namespace pfsddp::test
