#include "problem/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "problem/cycle.hpp"

namespace pfsddp {
namespace {

// In the order of Field.
template <class Span, class Values>
std::array<Span, 10> all_fields(Values& values) {
  return {values.column_lower,       values.column_upper,  values.row_lower,
          values.row_upper,          values.weight,        values.coefficient,
          values.cost_coefficient,   values.cost_constant, values.expression_coefficient,
          values.expression_constant};
}

}  // namespace

std::span<double> field_of(StageValues& values, Field field) {
  return all_fields<std::span<double>>(values)[static_cast<std::size_t>(field)];
}

std::span<const double> field_of(const StageValues& values, Field field) {
  return all_fields<std::span<const double>>(values)[static_cast<std::size_t>(field)];
}

ColumnIndex add_column(Stage& stage, EntityIndex entity, double lower, double upper) {
  stage.columns.push_back(entity);
  stage.base.column_lower.push_back(lower);
  stage.base.column_upper.push_back(upper);
  return ColumnIndex(count(stage.columns) - 1);
}

void end_row(Stage& stage, EntityIndex entity, double lower, double upper, double weight) {
  stage.rows.push_back(entity);
  stage.matrix.start.push_back(count(stage.matrix.column));
  stage.base.row_lower.push_back(lower);
  stage.base.row_upper.push_back(upper);
  stage.base.weight.push_back(weight);
}

void add_equality(Stage& stage, EntityIndex entity, ColumnIndex left, ColumnIndex right) {
  stage.matrix.column.insert(stage.matrix.column.end(), {left, right});
  stage.base.coefficient.insert(stage.base.coefficient.end(), {1.0, -1.0});
  end_row(stage, entity, 0, 0, 0);
}

bool applies(const StageValues& values, RowIndex row) {
  return values.row_lower[row] > -infinity || values.row_upper[row] < infinity;
}

bool holds_incoming_state(const Stage& stage, RowIndex row) {
  const auto columns = stage.matrix.column.begin();
  return std::any_of(columns + stage.matrix.start[row.value], columns + stage.matrix.start[row.value + 1],
                     [&](ColumnIndex j) { return j.value < stage.incoming; });
}

StageValues realize(const Stage& stage, int outcome) {
  StageValues values = stage.base;
  for (const Change& change : stage.outcomes[outcome].changes) {
    field_of(values, change.field)[change.position] = change.value;
  }
  return values;
}

std::vector<Change> differences(const StageValues& base, const StageValues& values) {
  const auto before = all_fields<std::span<const double>>(base);
  const auto after = all_fields<std::span<const double>>(values);
  std::vector<Change> changes;
  for (int field = 0; field < count(before); ++field) {
    for (int k = 0; k < count(before[field]); ++k) {
      if (before[field][k] != after[field][k]) {
        changes.push_back({static_cast<Field>(field), k, after[field][k]});
      }
    }
  }
  return changes;
}

const Symbol& symbol_of(const Problem& problem, EntityIndex entity) {
  return problem.symbols[problem.entities[entity].symbol];
}

std::string name_of(const Problem& problem, EntityIndex entity) {
  const std::string& name = symbol_of(problem, entity).name;
  const std::vector<std::string>& indices = problem.entities[entity].indices;
  return indices.empty() ? name : fmt::format("{}[{}]", name, fmt::join(indices, ","));
}

std::vector<std::string> incoming_names(const Problem& problem, const Stage& stage) {
  std::vector<std::string> names;
  for (ColumnIndex k; k.value < stage.incoming; ++k) names.push_back(name_of(problem, stage.columns[k]));
  return names;
}

std::vector<std::pair<double, double>> outgoing_bounds(const Stage& stage) {
  std::vector<double> lower = stage.base.column_lower;
  std::vector<double> upper = stage.base.column_upper;
  for (const Outcome& outcome : stage.outcomes) {
    for (const auto& [field, at, value] : outcome.changes) {
      if (field == Field::column_lower) lower[at] = std::min(lower[at], value);
      if (field == Field::column_upper) upper[at] = std::max(upper[at], value);
    }
  }
  std::vector<std::pair<double, double>> bounds;
  bounds.reserve(stage.outgoing.size());
  for (const ColumnIndex column : stage.outgoing)
    bounds.emplace_back(lower[column.value], upper[column.value]);
  return bounds;
}

EntityIndex outgoing_entity(const Problem& problem, int t, int state) {
  const int next = stage_after(problem, t);
  if (next < count(problem.stages)) return problem.stages[next].columns[ColumnIndex(state)];
  return problem.stages[t].columns[problem.stages[t].outgoing[state]];
}

double tree_nodes(const Problem& problem) {
  if (problem.cycle) return infinity;
  // below[n]: the tree nodes under node n of the stage being passed, from the last stage up.
  std::vector<double> below{0};
  for (int t = count(problem.stages) - 1; t >= 0; --t) {
    const Stage& stage = problem.stages[t];
    std::vector<double> above;
    for (const std::vector<Realization>& distribution : stage.distributions) {
      double nodes = 0;
      for (const Realization& realization : distribution)
        nodes += 1 + below[stage.outcomes[realization.outcome].node];
      above.push_back(nodes);
    }
    below = std::move(above);
  }
  return below.front();
}

bool is_deterministic(const Problem& problem) {
  const auto is_sure = [](const std::vector<Realization>& distribution) { return distribution.size() == 1; };
  const auto has_one_path = [&](const Stage& stage) {
    return (problem.cycle || stage.distributions.size() == 1) &&
           std::ranges::all_of(stage.distributions, is_sure);
  };
  // Terminal cuts on the worst path stand for several scenarios.
  return std::ranges::all_of(problem.stages, has_one_path) &&
         (problem.terminal.empty() || std::ranges::none_of(problem.entities, &Entity::worst_only));
}

bool is_neutral(const Risk& risk) {
  return risk.share == 0 || risk.tail >= 1;
}

bool is_risk_averse(const Stage& stage) {
  const auto is_open = [](const std::vector<Realization>& distribution) { return distribution.size() > 1; };
  return !is_neutral(stage.risk) && std::ranges::any_of(stage.distributions, is_open);
}

bool is_risk_averse(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) { return is_risk_averse(stage); });
}

void set_tiers(Problem& problem, const std::map<EntityIndex, std::optional<int>>& priorities) {
  std::map<std::pair<bool, int>, std::vector<EntityIndex>> tiers;
  for (const auto& [entity, priority] : priorities)
    tiers[{!priority, priority.value_or(0)}].push_back(entity);
  if (!tiers.empty()) problem.priorities.clear();
  for (const auto& [rank, members] : tiers) {
    for (const EntityIndex entity : members) problem.entities[entity].tier = tier_count(problem);
    problem.priorities.push_back(priorities.at(members.front()));
  }
}

bool has_integers(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) { return !stage.integers.empty(); });
}

Problem relaxed(Problem problem) {
  for (Stage& stage : problem.stages) stage.integers.clear();
  return problem;
}

bool has_hard_rows(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) {
    return std::ranges::any_of(stage.base.weight, [](double weight) { return weight > 0; });
  });
}

}  // namespace pfsddp
