#include "problem/terminal.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <ranges>

namespace pfsddp {
namespace {

using ColumnSum = std::vector<ColumnIndex>;  // Empty for a future that is zero.

class TerminalRows {
 public:
  TerminalRows(const TerminalCuts& cuts, std::span<const StateFormula> states, Problem& problem)
      : cuts_(cuts),
        states_(states),
        problem_(problem),
        stage_(problem.stages.back()),
        rows_of_(cuts.nodes.size()) {}

  void add(std::span<const int> node_of_outcome) && {
    add_violation_columns();
    add_cost_column();
    for (node_ = 0; node_ < count(cuts_.nodes); ++node_) {
      if (std::ranges::count(node_of_outcome, node_) > 0) add_node(cuts_.nodes[node_]);
    }
    if (std::ranges::count(node_of_outcome, node_of_outcome.front()) == count(node_of_outcome)) return;
    // The rows of a node apply only under the outcomes that lead to it.
    for (int outcome = 0; outcome < count(stage_.outcomes); ++outcome) {
      for (const RowIndex row : rows_of_[node_of_outcome[outcome]])
        stage_.outcomes[outcome].changes.push_back({Field::row_lower, row.value, stage_.base.row_lower[row]});
    }
    for (const RowIndex row : rows_of_ | std::views::join) stage_.base.row_lower[row] = -infinity;
  }

 private:
  EntityIndex add_entity(const std::string& name, SymbolKind kind, std::vector<std::string> indices = {}) {
    const auto [symbol, is_new] = symbols_.try_emplace(name, problem_.symbols.end_index());
    if (is_new) problem_.symbols.push_back({name, kind});
    problem_.entities.push_back({symbol->second, std::move(indices)});
    return EntityIndex(count(problem_.entities) - 1);
  }

  ColumnIndex add_future(const std::string& name, int number) {
    return add_column(stage_, add_entity(name, SymbolKind::internal, {std::to_string(number)}), 0, infinity);
  }

  void add_entry(ColumnIndex column, double value) {
    stage_.matrix.column.push_back(column);
    stage_.base.coefficient.push_back(value);
  }

  [[nodiscard]] bool has_cuts(int tier, std::vector<SavedCut> TierCuts::* family) const {
    return std::ranges::any_of(cuts_.nodes, [&](const NodeCuts& node) {
      const bool by_block = tier == 0 && !std::ranges::all_of(node.blocks, &std::vector<SavedCut>::empty);
      return !(node.tiers[tier].*family).empty() || (by_block && family == &TierCuts::expected);
    });
  }

  void add_violation_columns() {
    std::map<EntityIndex, std::optional<int>> priorities;
    const bool has_tiers = has_hard_rows(problem_);
    for (EntityIndex entity; has_tiers && entity < problem_.entities.end_index(); ++entity) {
      if (symbol_of(problem_, entity).kind == SymbolKind::hard)
        priorities[entity] = problem_.priorities[problem_.entities[entity].tier];
    }
    for (int tier = 0; tier < count(cuts_.priorities); ++tier) {
      const std::optional<int> priority = cuts_.priorities[tier];
      const auto add_hard = [&](const std::string& name, bool worst_only) {
        const ColumnIndex column = add_future(name + "_ahead", tier + 1);
        std::vector<std::string> indices;
        if (cuts_.priorities.size() > 1) indices = {priority ? std::to_string(*priority) : "none"};
        const EntityIndex entity = add_entity(name, SymbolKind::hard, std::move(indices));
        problem_.entities[entity].worst_only = worst_only;
        priorities[entity] = priority;
        add_entry(column, 1);
        end_row(stage_, entity, -infinity, 0, 1);
        return column;
      };
      const bool has_worst = has_cuts(tier, &TierCuts::worst);
      ColumnSum expected;
      if (has_worst || has_cuts(tier, &TierCuts::expected) || cuts_.priorities.front())
        expected = {add_hard("terminal.violation", false)};
      ColumnSum worst = expected;
      if (has_worst) worst.push_back(add_hard("terminal.worst_excess", true));
      budgets_.insert(budgets_.end(), {worst, expected});
    }
    set_tiers(problem_, priorities);

    if (cuts_.nodes.front().blocks.empty() || budgets_[1].empty()) return;
    add_entry(budgets_[1].front(), 1);
    for (int block = 0; block < count(cuts_.nodes.front().blocks); ++block)
      add_entry(blocks_.emplace_back(add_future("terminal.block", block + 1)), -1);
    end_row(stage_, add_entity("terminal.blocks", SymbolKind::internal), 0, infinity, 0);
  }

  // The column is in the cuts' own sense, and the cost part in the problem's.
  void add_cost_column() {
    const bool is_cost = cuts_.sense == Sense::minimize;
    cost_ = add_column(stage_, add_entity("terminal.cost_ahead", SymbolKind::internal),
                       is_cost ? cuts_.cost_limit.value_or(-infinity) : -infinity,
                       is_cost ? infinity : cuts_.cost_limit.value_or(infinity));
    const bool is_taken = std::ranges::count(problem_.symbols, "terminal", &Symbol::name) > 0;
    const std::string unit =
        stage_.cost_parts.empty() ? "" : symbol_of(problem_, stage_.cost_parts.front()).unit;
    stage_.cost_parts.push_back(add_entity(is_taken ? "terminal.cost" : "terminal", SymbolKind::cost));
    problem_.symbols.back().unit = unit;
    stage_.costs.column.push_back(cost_);
    stage_.costs.start.push_back(count(stage_.costs.column));
    const double discount = stage_.discount > 0 ? problem_.discount_after / stage_.discount : 1;
    stage_.base.cost_coefficient.push_back(cuts_.sense == problem_.sense ? discount : -discount);
    stage_.base.cost_constant.push_back(0);
  }

  // sign x (future - cut) >= 0.
  void add_row(const SavedCut& cut, const ColumnSum& future, double sign, EntityIndex entity) {
    std::map<ColumnIndex, double> entries;
    double bound = cut.intercept;
    for (const ColumnIndex column : future) entries[column] += 1;
    for (int k = 0; k < count(states_); ++k) {
      bound += cut.slopes[k] * states_[k].constant;
      for (const auto& [column, factor] : states_[k].terms) entries[column] -= cut.slopes[k] * factor;
    }
    for (int budget = 0; budget < count(budgets_); ++budget) {
      for (const ColumnIndex column : budgets_[budget]) entries[column] -= cut.budget_slopes[budget];
    }
    for (const auto& [column, value] : entries) {
      if (value != 0) add_entry(column, sign * value);
    }
    rows_of_[node_].push_back(stage_.rows.end_index());
    end_row(stage_, entity, sign * bound, infinity, 0);
  }

  void add_cuts(const std::vector<SavedCut>& cuts, const ColumnSum& future, double sign = 1) {
    for (const SavedCut& cut : cuts)
      add_row(cut, future, sign,
              add_entity("terminal.cut", SymbolKind::internal, {std::to_string(++cuts_added_)}));
  }

  void add_node(const NodeCuts& node) {
    for (const SavedCut& cut : node.induced)
      add_row(cut, {}, 1,
              add_entity("terminal.feasible", SymbolKind::constraint, {std::to_string(++induced_added_)}));
    auto budget = budgets_.begin();
    for (const TierCuts& tier : node.tiers) {
      add_cuts(tier.worst, *budget++);
      add_cuts(tier.expected, *budget++);
    }
    for (int block = 0; block < count(blocks_); ++block) add_cuts(node.blocks[block], {blocks_[block]});
    add_cuts(node.cost, {cost_}, cuts_.sense == Sense::minimize ? 1 : -1);
  }

  const TerminalCuts& cuts_;
  std::span<const StateFormula> states_;
  Problem& problem_;
  Stage& stage_;
  std::map<std::string, SymbolIndex> symbols_;
  std::vector<ColumnSum> budgets_;  // As SavedCut::budget_slopes.
  std::vector<ColumnIndex> blocks_;
  ColumnIndex cost_;
  std::vector<std::vector<RowIndex>> rows_of_;  // By node.
  int node_ = 0;
  int cuts_added_ = 0;
  int induced_added_ = 0;
};

}  // namespace

void end_in(const TerminalCuts& cuts, std::span<const StateFormula> states,
            std::span<const int> node_of_outcome, Problem& problem) {
  assert(!problem.cycle && states.size() == cuts.states.size() &&
         node_of_outcome.size() == problem.stages.back().outcomes.size());
  TerminalRows(cuts, states, problem).add(node_of_outcome);
  problem.terminal = cuts.source;
}

}  // namespace pfsddp
