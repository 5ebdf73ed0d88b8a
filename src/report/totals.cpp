#include "report/totals.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "problem/cycle.hpp"

namespace pfsddp::report {
namespace {

// The least and greatest weight of each of `rows`, over the outcomes in which it applies.
std::vector<Spread> weights_of(const Stage& stage, const std::vector<RowIndex>& rows) {
  std::vector<Spread> weights(rows.size());
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    const StageValues values = realize(stage, outcome);
    for (int k = 0; k < count(rows); ++k) {
      const RowIndex row = rows[k];
      if (values.row_lower[row] == -infinity && values.row_upper[row] == infinity) continue;
      weights[k].min = std::min(weights[k].min, values.weight[row]);
      weights[k].max = std::max(weights[k].max, values.weight[row]);
    }
  }
  return weights;
}

void add(Violation& violation, const StageViolation& in_stage, double weighted) {
  violation.stages.push_back(in_stage);
  violation.total += in_stage.amount.mean;
  violation.probability = std::max(violation.probability, in_stage.probability);
  violation.weighted += weighted;
}

void find_largest(Violation& violation) {
  violation.search_only = std::ranges::all_of(violation.stages, &StageViolation::search_only);
  for (const StageViolation& in_stage : violation.stages) {
    if (in_stage.search_only == violation.search_only)
      violation.largest = std::max(violation.largest, in_stage.amount.max);
  }
}

// The witnesses have seen the evaluated scenarios and the paths of the search, so what they have beyond the
// former is from the latter.
std::optional<double> search_max_of(const Problem& problem, const Evaluation& evaluation, int t,
                                    RowIndex row) {
  constexpr double rounding = 1e-9;
  const auto witness = evaluation.witnesses.find(problem.stages[t].rows[row]);
  if (evaluation.exact || witness == evaluation.witnesses.end()) return std::nullopt;
  const auto seen = witness->second.largest.find({t, row});
  const double evaluated = std::max(0.0, evaluation.stages[t].violations[row].max);
  if (seen == witness->second.largest.end() || seen->second <= evaluated * (1 + rounding))
    return std::nullopt;
  return seen->second;
}

std::vector<Violation> gather(const Problem& problem, const Evaluation& evaluation, bool hard) {
  std::map<EntityIndex, Violation> found;
  for (int t = 0; t < count(evaluation.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (stage.number == 0) continue;
    const StageStatistics& statistics = evaluation.stages[t];
    std::vector<RowIndex> rows;
    for (RowIndex row; row < statistics.violations.end_index(); ++row) {
      if ((stage.base.weight[row] > 0) != hard || !is_shown(problem, stage.rows[row])) continue;
      if (statistics.violations[row].max > 0 || search_max_of(problem, evaluation, t, row))
        rows.push_back(row);
    }
    if (rows.empty()) continue;
    const std::vector<Spread> weights = weights_of(stage, rows);
    for (int k = 0; k < count(rows); ++k) {
      StageViolation in_stage{stage.number, rows[k], statistics.violations[rows[k]],
                              statistics.violation_probability[rows[k]]};
      if (weights[k].min == weights[k].max) in_stage.weight = weights[k].max;
      in_stage.search_max = search_max_of(problem, evaluation, t, rows[k]);
      in_stage.search_only = in_stage.amount.max <= 0;
      if (in_stage.search_only) in_stage.amount = {0, 0, in_stage.search_max.value_or(0)};
      const EntityIndex entity = stage.rows[rows[k]];
      add(found.try_emplace(entity, Violation{entity}).first->second, in_stage,
          statistics.weighted_violation[rows[k]]);
    }
  }
  std::vector<Violation> violations;
  violations.reserve(found.size());
  for (auto& [entity, violation] : found) find_largest(violations.emplace_back(std::move(violation)));
  std::ranges::stable_sort(violations, std::greater{}, [&](const Violation& violation) {
    const int rank = -problem.entities[violation.entity].tier;
    return violation.search_only ? std::tuple(rank, 0, violation.largest)
                                 : std::tuple(rank, 1, hard ? violation.weighted : violation.probability);
  });
  return violations;
}

}  // namespace

std::string_view found_by(bool search_only) {
  return search_only ? "search" : "evaluation";
}

std::vector<Violation> violations_of(const Problem& problem, const Evaluation& evaluation) {
  return gather(problem, evaluation, true);
}

std::vector<Violation> broken_constraints_of(const Problem& problem, const Evaluation& evaluation) {
  return gather(problem, evaluation, false);
}

std::vector<CostPart> cost_parts_of(const Problem& problem, const Evaluation& evaluation) {
  std::map<std::pair<SymbolIndex, EntityIndex>, double> sums;
  for (int t = 0; t < count(evaluation.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const std::vector<Spread>& spreads = evaluation.stages[t].cost_parts;
    for (int k = 0; k < count(spreads); ++k) {
      const EntityIndex entity = stage.cost_parts[k];
      if (!is_shown(problem, entity)) continue;
      sums[{problem.entities[entity].symbol, entity}] += total_discount(problem, t) * spreads[k].mean;
    }
  }
  for (auto& [key, sum] : sums) {
    if (const auto found = evaluation.cost_corrections.find(key.second);
        found != evaluation.cost_corrections.end())
      sum += found->second;
  }
  std::vector<CostPart> parts;
  parts.reserve(sums.size());
  for (const auto& [key, value] : sums) parts.push_back({key.second, value});
  return parts;
}

bool is_shown(const Problem& problem, EntityIndex entity) {
  return symbol_of(problem, entity).kind != SymbolKind::internal;
}

}  // namespace pfsddp::report
