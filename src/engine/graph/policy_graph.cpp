#include "engine/graph/policy_graph.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "engine/graph/cost_floor.hpp"
#include "engine/graph/warm_start_order.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

// The sides on which a row can be violated, in any outcome.
struct Sides {
  bool below = false;
  bool above = false;
};

IndexedVector<RowIndex, Sides> open_sides(const Stage& stage) {
  IndexedVector<RowIndex, Sides> sides;
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    sides.push_back({std::isfinite(stage.base.row_lower[i]), std::isfinite(stage.base.row_upper[i])});
  }
  for (const Outcome& outcome : stage.outcomes) {
    for (const Change& change : outcome.changes) {
      if (!std::isfinite(change.value)) continue;
      if (change.field == Field::row_lower) sides[RowIndex(change.position)].below = true;
      if (change.field == Field::row_upper) sides[RowIndex(change.position)].above = true;
    }
  }
  return sides;
}

// Lays stages end to end in one LP. Its pattern is the same under every outcome.
class Assembly {
 public:
  // Its cost is in the money of stage `start`.
  Assembly(const PolicyGraph& graph, int start)
      : graph_(graph),
        blocks_(graph.block_map),
        elastic_(graph.elastic),
        start_(start),
        discount_(graph.problem->stages[start].discount),
        worst_only_slacks_(graph.units.tiers.size()) {
    first_tier_slacks_.resize(std::max(1, blocks_.count));
    later_tier_slacks_.resize(graph.units.tiers.size() - 1);
  }

  void add_stage(int t, const StageValues& values, const IndexedVector<RowIndex, Sides>& sides) {
    const std::vector<Stage>& stages = graph_.problem->stages;
    Part part{t, result_.program.rows()};
    if (stages[t].discount != discount_) part.discount = stages[t].discount / discount_;
    add_columns(values, part);
    add_rows(values, sides, part);
    result_.outgoing.clear();
    for (const ColumnIndex j : stages[t].outgoing) result_.outgoing.push_back(part.column[j]);
    result_.parts.push_back(std::move(part));
  }

  Subproblem finish() && {
    lp::Program& program = result_.program;
    program.add_column(1, 1, constant_cost_);  // A fixed column carries the constant part of the cost.
    const auto add_sum = [&](std::vector<lp::Term> terms) {
      const int sum = program.add_column(0, terms.empty() ? 0 : infinity);
      if (terms.empty()) return sum;
      terms.push_back({sum, -1});
      program.add_row(0, 0, terms);
      return sum;
    };
    if (blocks_.count == 0) {
      result_.violations = {add_sum(first_tier_slacks_.front())};
    } else {
      std::vector<lp::Term> shares;
      for (const std::vector<lp::Term>& terms : first_tier_slacks_) {
        result_.block_violations.push_back(add_sum(terms));
        shares.push_back({result_.block_violations.back(), 1});
      }
      result_.violations = {add_sum(shares)};
    }
    for (const std::vector<lp::Term>& terms : later_tier_slacks_)
      result_.violations.push_back(add_sum(terms));
    result_.worst_violations = result_.violations;
    for (int tier = 0; tier < count(worst_only_slacks_); ++tier) {
      if (worst_only_slacks_[tier].empty()) continue;
      worst_only_slacks_[tier].push_back({result_.violations[tier], 1});
      result_.worst_violations[tier] = add_sum(worst_only_slacks_[tier]);
    }
    if (elastic_) {
      std::vector<double> sizes;
      sizes.reserve(constraint_slacks_.size());
      for (const lp::Term& term : constraint_slacks_) sizes.push_back(term.value);
      const double unit = lp::central_unit(sizes);
      for (lp::Term& term : constraint_slacks_) term.value /= unit;
      result_.infeasibility = add_sum(constraint_slacks_);
    }
    if (graph_.penalty) {
      assert(result_.violations.size() == 1);
      program.cost[result_.violations.front()] = *graph_.penalty * graph_.units.tiers.front().violation /
                                                 std::abs(graph_.units.cost) / graph_.price_divisor(start_);
    }
    return std::move(result_);
  }

 private:
  void add_columns(const StageValues& values, Part& part) {
    const Stage& stage = graph_.problem->stages[part.stage];
    const auto& unit = graph_.units.column[part.stage];
    lp::Program& program = result_.program;
    for (ColumnIndex j; j < stage.columns.end_index(); ++j) {
      const bool joined = !result_.parts.empty() && j.value < stage.incoming;
      part.column.push_back(
          joined ? result_.outgoing[j.value]
                 : program.add_column(values.column_lower[j] / unit[j], values.column_upper[j] / unit[j]));
    }
    for (const ColumnIndex j : stage.integers) result_.integers.push_back({part.column[j], 1 / unit[j]});
    for (int k = 0; k < count(stage.costs.column); ++k) {
      const ColumnIndex j = stage.costs.column[k];
      program.cost[part.column[j]] +=
          part.discount * (values.cost_coefficient[k] * unit[j] / graph_.units.cost);
    }
    for (const double constant : values.cost_constant) {
      constant_cost_ += part.discount * (constant / graph_.units.cost);
    }
  }

  void add_rows(const StageValues& values, const IndexedVector<RowIndex, Sides>& sides, const Part& part) {
    const Stage& stage = graph_.problem->stages[part.stage];
    lp::Program& program = result_.program;
    std::vector<lp::Term> terms;
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      const double unit = graph_.units.row[part.stage][i];
      const int block = blocks_.count == 0 ? 0 : blocks_.of_row[part.stage][i];
      terms.clear();
      for (int k = stage.matrix.start[i.value]; k < stage.matrix.start[i.value + 1]; ++k) {
        const ColumnIndex j = stage.matrix.column[k];
        terms.push_back({part.column[j], values.coefficient[k] * graph_.units.column[part.stage][j] / unit});
      }
      const bool hard = stage.base.weight[i] > 0;
      const bool has_slacks =
          hard || (elastic_ && symbol_of(*graph_.problem, stage.rows[i]).kind != SymbolKind::internal);
      const auto add_slack = [&](double sign) {
        const int slack = program.add_column(0, infinity);
        terms.push_back({slack, sign});
        if (hard) {
          result_.slacks.push_back(slack);
          result_.unit_violations.push_back({part.stage, i, unit});
          const int tier = tier_of(*graph_.problem, stage, i);
          const double weight = values.weight[i] * (graph_.problem->cycle ? part.discount : 1);
          (graph_.counts_only_on_worst_path(stage.rows[i]) ? worst_only_slacks_[tier]
           : tier == 0                                     ? first_tier_slacks_[block]
                                                           : later_tier_slacks_[tier - 1])
              .push_back({slack, weight * unit / graph_.units.tiers[tier].violation});
        } else {
          constraint_slacks_.push_back({slack, unit});
        }
      };
      if (has_slacks && sides[i].below) add_slack(1);
      if (has_slacks && sides[i].above) add_slack(-1);
      const int row = program.add_row(values.row_lower[i] / unit, values.row_upper[i] / unit, terms);
      if (!hard && !elastic_) result_.constraints.push_back(row);
      if (block == Blocks::linking) result_.linking_rows.push_back(row);
    }
  }

  const PolicyGraph& graph_;
  const Blocks& blocks_;
  bool elastic_;
  int start_;
  double discount_;
  Subproblem result_;
  double constant_cost_ = 0;
  std::vector<std::vector<lp::Term>> first_tier_slacks_;  // Weighted, by block.
  std::vector<std::vector<lp::Term>> later_tier_slacks_;  // Weighted, by tier.
  std::vector<std::vector<lp::Term>> worst_only_slacks_;  // Likewise.
  std::vector<lp::Term> constraint_slacks_;
};

// Stages `first` to `last`, as subproblem `t`, in the money of stage `start`. If they are several, each has
// one outcome.
Subproblem make_subproblem(const PolicyGraph& graph, int t, int start, int first, int last) {
  const std::vector<Stage>& stages = graph.problem->stages;
  assert(first == last || stages[first].outcomes.size() == 1);
  std::vector<IndexedVector<RowIndex, Sides>> sides;
  for (int k = first; k <= last; ++k) sides.push_back(open_sides(stages[k]));
  const auto assemble = [&](int outcome) {
    Assembly assembly(graph, start);
    for (int k = first; k <= last; ++k) assembly.add_stage(k, realize(stages[k], outcome), sides[k - first]);
    return std::move(assembly).finish();
  };

  const int after = stage_after(*graph.problem, last);
  const int successor = after > last ? t + 1 : after >= start ? t : graph.subproblem_of(after);
  const Stage& stage = stages[first];
  Subproblem subproblem = assemble(0);
  subproblem.edits.resize(stage.outcomes.size());
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    if (outcome > 0)
      subproblem.edits[outcome] = lp::edits_between(subproblem.program, assemble(outcome).program);
    subproblem.successors.push_back({successor, stages[last].outcomes[outcome].node});
  }
  subproblem.distributions = stage.distributions;
  subproblem.risk = stage.risk;
  subproblem.incoming = stage.incoming;
  subproblem.discount = stages[start].discount;
  if (t > 0) subproblem.discount /= stages[graph.subproblems[t - 1].first_stage()].discount;
  if (graph.block_map.count > 0) subproblem.block_of_incoming = graph.block_map.of_incoming[first];
  return subproblem;
}

std::vector<std::vector<int>> file_nodes(const Subproblem& subproblem) {
  std::vector<int> holders(subproblem.edits.size());
  for (const std::vector<Realization>& distribution : subproblem.distributions) {
    for (const Realization& realization : distribution) ++holders[realization.outcome];
  }
  std::vector<std::vector<int>> nodes(holders.size());
  for (int markov = 0; markov < count(subproblem.distributions); ++markov) {
    const auto holders_of = [&](const Realization& realization) { return holders[realization.outcome]; };
    nodes[std::ranges::min(subproblem.distributions[markov], {}, holders_of).outcome].push_back(markov);
  }
  return nodes;
}

}  // namespace

PolicyGraph make_graph(const Problem& problem, const GraphOptions& options) {
  const Blocks blocks = options.blocks ? find_blocks(problem) : Blocks{};
  const Units units = choose_units(problem, options.penalty.value_or(0));
  PolicyGraph graph{&problem,     units,  Objectives(units), options.penalty,
                    blocks.count, blocks, options.elastic,   options.worst_first_tiers};
  for (int k = 0; k < count(problem.initial_state); ++k) {
    graph.initial_state.push_back(problem.initial_state[k] / graph.units.column[0][ColumnIndex(k)]);
  }
  const int stages = count(problem.stages);
  const auto domains = has_integers(problem) ? state_domains(problem) : std::vector<std::vector<Domain>>{};
  for (int first = 0, next = 1; next <= stages; ++next) {
    if (next < stages && !options.starts.empty() && !std::ranges::binary_search(options.starts, next))
      continue;
    graph.subproblems.push_back(make_subproblem(graph, count(graph.subproblems), first, first, next - 1));
    Subproblem& added = graph.subproblems.back();
    if (!added.integers.empty()) added.domains = domains[first];
    set_warm_start_orders(added);
    added.nodes_by_outcome = file_nodes(added);
    first = next;
  }
  derive_cost_floors(graph);
  return graph;
}

double PolicyGraph::discount_of(GraphNode node) const {
  const Subproblem& subproblem = subproblems[node.subproblem];
  if (!comes_round(node)) return subproblem.discount;
  return problem->cycle->discount * problem->stages[subproblem.first_stage()].discount /
         problem->stages[subproblems.back().first_stage()].discount;
}

Subproblem tail_of(const PolicyGraph& graph, int t, int stage) {
  const Subproblem& whole = graph.subproblems[t];
  return make_subproblem(graph, t, whole.first_stage(), stage, whole.parts.back().stage);
}

lp::Program program_under(const Subproblem& subproblem, int outcome) {
  lp::Program program = subproblem.program;
  for (const lp::Edit& edit : subproblem.edits[outcome]) lp::apply(edit, program);
  return program;
}

double size_of(const Subproblem& subproblem) {
  const lp::Program& program = subproblem.program;
  return program.rows() + program.columns() + count(program.terms);
}

double work_of(const Subproblem& subproblem) {
  constexpr double of_a_search = 30;  // In solves of its LP: a round figure.
  return (4000 + size_of(subproblem) * (30 + subproblem.program.rows())) *
         (subproblem.integers.empty() ? 1 : of_a_search);
}

}  // namespace pfsddp::engine
