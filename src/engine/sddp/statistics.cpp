#include "engine/sddp/statistics.hpp"

#include <algorithm>
#include <cmath>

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

// The lists that a StageRecord and StageStatistics both have, in one order. The changes come last, since
// they may be absent.
template <class Figures>
auto lists_of(Figures& figures) {
  std::vector lists{std::span(figures.columns),      std::span(figures.expressions),
                    std::span(figures.cost_parts),   std::span(figures.duals),
                    std::span(figures.state_values), std::span(figures.violations)};
  for (auto& change : figures.changes)
    lists.insert(lists.end(), {std::span(change.rows), std::span(change.states)});
  return lists;
}

void make_room_for_changes(std::size_t changes, StageStatistics& stage) {
  while (stage.changes.size() < changes)
    stage.changes.push_back({IndexedVector<RowIndex, Spread>(stage.duals.size()),
                             std::vector<Spread>(stage.state_values.size())});
}

void merge(Spread& spread, const Spread& other) {
  spread = {spread.mean + other.mean, std::min(spread.min, other.min), std::max(spread.max, other.max)};
}

void merge(const StageStatistics& more, StageStatistics& stage) {
  make_room_for_changes(more.changes.size(), stage);
  const auto from = lists_of(more);
  const auto to = lists_of(stage);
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

Statistics empty_statistics(const Problem& problem, std::optional<int> steps) {
  Statistics statistics;
  for (int step = 0; step < steps.value_or(count(problem.stages)); ++step)
    statistics.push_back(empty_statistics(problem.stages[stage_at(problem, step)]));
  return statistics;
}

void normalize(Statistics& statistics, double total_weight) {
  for (StageStatistics& stage : statistics) {
    for (const std::span<Spread> spreads : lists_of(stage)) {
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
        const StageRecord& record = node.records[part];
        StageStatistics& stage = statistics[first_stage + part];
        add_values(record.duals, node.weight, stage.duals);
        add_values(record.state_values, node.weight, stage.state_values);
        make_room_for_changes(record.changes.size(), stage);
        for (int k = 0; k < count(record.changes); ++k) {
          add_values(record.changes[k].rows, node.weight, stage.changes[k].rows);
          add_values(record.changes[k].states, node.weight, stage.changes[k].states);
        }
      }
    }
    first_stage += count(layers[layer].front().records);
  }
}

Accumulator::Accumulator(const PolicyGraph& graph, int t, bool keep_records, int steps, Visit visit)
    : graph_(graph), subproblem_(graph.subproblems[t]), keep_records_(keep_records), visit_(visit) {
  for (const Part& part : subproblem_.parts) {
    if (visit.earlier_steps + part.stage < steps)
      parts_.push_back(empty_statistics(graph.problem->stages[part.stage]));
  }
}

void Accumulator::add(const SubproblemSolution& solution, ScenarioNode& node) {
  node.inner_states = inner_states_in(graph_, subproblem_, solution.primal);
  for (int p = 0; p < count(parts_); ++p) {
    const Part& part = subproblem_.parts[p];
    const Stage& stage = graph_.problem->stages[part.stage];
    const StageValues values = realize(stage, node.outcome);
    StageRecord record = record_of(graph_, part, values, solution, subproblem_.is_elastic());
    record.outcome = node.outcome;

    const Problem& problem = *graph_.problem;
    const double on_cost = visit_.weight * stage.discount;
    const double on_violation = visit_.weight * violation_discount(problem, part.stage);
    const bool shares_entry = is_in_cycle(problem, part.stage) && !visit_.by_step;
    const double weight = node.weight * (shares_entry ? visit_.weight * (1 - problem.cycle->discount) : 1);
    StageStatistics& statistics = parts_[p];
    make_room_for_changes(record.changes.size(), statistics);
    const auto from = lists_of(record);
    const auto to = lists_of(statistics);
    for (int kind = 0; kind < count(from); ++kind) add_values(from[kind], weight, to[kind]);
    for (int k = 0; k < count(stage.cost_parts); ++k)
      node.cost += node.cost_parts.emplace_back(stage.cost_parts[k], on_cost * record.cost_parts[k]).second;
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (record.violations[i] == 0) continue;
      statistics.violation_probability[i] += weight;
      statistics.weighted_violation[i] +=
          node.weight * on_violation * values.weight[i] * record.violations[i];
      node.violations.push_back({part.stage, i, record.violations[i]});
      std::vector<double>& sums = graph_.counts_only_on_worst_path(stage.rows[i]) ? node.worst_only_violations
                                                                                  : node.weighted_violations;
      sums.resize(graph_.objectives.tiers());
      sums[tier_of(problem, stage, i)] += on_violation * values.weight[i] * record.violations[i];
    }
    node.broke_constraints = node.broke_constraints || record.broke_constraints;
    node.accurate &= record.accurate;
    if (keep_records_) node.records.push_back(std::move(record));
  }
}

void Accumulator::add_to(Statistics& statistics) const {
  const int offset = visit_.by_step ? visit_.earlier_steps : 0;
  for (int p = 0; p < count(parts_); ++p) merge(parts_[p], statistics[offset + subproblem_.parts[p].stage]);
}

}  // namespace pfsddp::engine
