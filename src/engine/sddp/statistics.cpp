#include "engine/sddp/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/record.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

StageStatistics empty_statistics(const Stage& stage) {
  StageStatistics statistics;
  statistics.columns.resize(stage.columns.size());
  statistics.expressions.resize(stage.expression_names.size());
  statistics.cost_parts.resize(stage.cost_parts.size());
  statistics.duals.resize(stage.rows.size());
  statistics.state_values.resize(stage.incoming);
  statistics.weighted_violation.resize(stage.rows.size());
  statistics.violations.resize(stage.rows.size());
  statistics.violation_probability.resize(stage.rows.size());
  return statistics;
}

template <class AnyStatistics>
auto spreads_of(AnyStatistics& statistics) {
  return std::array{std::span(statistics.columns),      std::span(statistics.expressions),
                    std::span(statistics.cost_parts),   std::span(statistics.duals),
                    std::span(statistics.state_values), std::span(statistics.violations)};
}

// In the same order.
auto values_of(const StageRecord& record) {
  return std::array{std::span(record.columns), std::span(record.expressions),  std::span(record.cost_parts),
                    std::span(record.duals),   std::span(record.state_values), std::span(record.violations)};
}

void merge(Spread& spread, const Spread& other) {
  spread = {spread.mean + other.mean, std::min(spread.min, other.min), std::max(spread.max, other.max)};
}

void merge(const StageStatistics& more, StageStatistics& stage) {
  const auto from = spreads_of(more);
  const auto to = spreads_of(stage);
  for (int kind = 0; kind < count(from); ++kind) {
    for (int k = 0; k < count(from[kind]); ++k) merge(to[kind][k], from[kind][k]);
  }
  for (RowIndex i; i < stage.violation_probability.end_index(); ++i) {
    stage.violation_probability[i] += more.violation_probability[i];
    stage.weighted_violation[i] += more.weighted_violation[i];
  }
}

void add_values(std::span<const double> values, double weight, std::span<Spread> spreads) {
  for (int k = 0; k < count(values); ++k) merge(spreads[k], {weight * values[k], values[k], values[k]});
}

}  // namespace

Statistics empty_statistics(const Problem& problem) {
  Statistics statistics;
  for (const Stage& stage : problem.stages) statistics.push_back(empty_statistics(stage));
  return statistics;
}

void normalize(Statistics& statistics, double total_weight) {
  for (StageStatistics& stage : statistics) {
    for (const std::span<Spread> spreads : spreads_of(stage)) {
      for (Spread& spread : spreads) {
        const bool has_values = spread.min <= spread.max;  // After `add_duals` alone, most have none.
        if (has_values) spread.mean = std::clamp(spread.mean / total_weight, spread.min, spread.max);
      }
    }
    for (double& probability : stage.violation_probability)
      probability = std::min(1.0, probability / total_weight);
    for (double& violation : stage.weighted_violation) violation /= total_weight;
  }
}

void merge(const Statistics& more, Statistics& statistics) {
  for (int t = 0; t < count(more); ++t) merge(more[t], statistics[t]);
}

void add_duals(const Layers& layers, Statistics& statistics) {
  for (int layer = 1, first_stage = 0; layer < count(layers); ++layer) {
    for (const ScenarioNode& node : layers[layer]) {
      for (int part = 0; part < count(node.records); ++part) {
        add_values(node.records[part].duals, node.weight, statistics[first_stage + part].duals);
        add_values(node.records[part].state_values, node.weight, statistics[first_stage + part].state_values);
      }
    }
    first_stage += count(layers[layer].front().records);
  }
}

Accumulator::Accumulator(const PolicyGraph& graph, int t, bool keep_records)
    : graph_(graph), subproblem_(graph.subproblems[t]), keep_records_(keep_records) {
  for (const Part& part : subproblem_.parts)
    parts_.push_back(empty_statistics(graph.problem->stages[part.stage]));
}

void Accumulator::add(std::span<const double> primal, std::span<const double> dual, ScenarioNode& node) {
  node.inner_states = inner_states_in(graph_, subproblem_, primal);
  for (int p = 0; p < count(parts_); ++p) {
    const Part& part = subproblem_.parts[p];
    const Stage& stage = graph_.problem->stages[part.stage];
    const StageValues values = realize(stage, node.outcome);
    StageRecord record = record_of(graph_, part, values, primal, dual, subproblem_.is_elastic());
    record.outcome = node.outcome;

    StageStatistics& statistics = parts_[p];
    const auto from = values_of(record);
    const auto to = spreads_of(statistics);
    for (int kind = 0; kind < count(from); ++kind) add_values(from[kind], node.weight, to[kind]);
    for (int k = 0; k < count(stage.cost_parts); ++k)
      node.cost +=
          node.cost_parts.emplace_back(stage.cost_parts[k], stage.discount * record.cost_parts[k]).second;
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (record.violations[i] == 0) continue;
      statistics.violation_probability[i] += node.weight;
      statistics.weighted_violation[i] += node.weight * values.weight[i] * record.violations[i];
      node.violations.push_back({part.stage, i, record.violations[i]});
      node.violation += values.weight[i] * record.violations[i];
    }
    node.broke_constraints = node.broke_constraints || record.broke_constraints;
    node.accurate &= record.accurate;
    if (keep_records_) node.records.push_back(std::move(record));
  }
}

void Accumulator::add_to(Statistics& statistics) const {
  for (int p = 0; p < count(parts_); ++p) merge(parts_[p], statistics[subproblem_.parts[p].stage]);
}

}  // namespace pfsddp::engine
