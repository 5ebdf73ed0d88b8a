#include "engine/explain/blame.hpp"

#include <algorithm>
#include <memory>

#include "engine/explain/ledger.hpp"

namespace pfsddp::engine {
namespace {

std::map<EntityIndex, double> mean_violations(const Problem& problem, const Evaluation& evaluation) {
  std::map<EntityIndex, double> totals;
  for (int t = 0; t < count(problem.stages); ++t) {
    for (RowIndex i; i < problem.stages[t].rows.end_index(); ++i) {
      const double weighted = evaluation.stages[t].weighted_violation[i];
      if (weighted > 0) totals[problem.stages[t].rows[i]] += weighted;
    }
  }
  return totals;
}

class Examination {
 public:
  Examination(const Inquiry& inquiry, const Result& result)
      : inquiry_(inquiry),
        problem_(inquiry.problem),
        result_(result),
        means_(mean_violations(problem_, *result.evaluation)) {
    if (result.evaluation->exact &&
        (is_deterministic(problem_) || tree_nodes(problem_) <= inquiry.small_excerpt()))
      tree_ = whole_tree(problem_);
  }

  // Largest mean violation first, so that a lack of time leaves out the least.
  std::vector<Blame> run() {
    std::vector<Blame> blames;
    for (const auto& [entity, witness] : result_.evaluation->witnesses) blames.push_back({entity});
    std::ranges::stable_sort(blames, std::greater{},
                             [&](const Blame& blame) { return means_[blame.entity]; });
    for (Blame& blame : blames) blame = examine(blame.entity, false);
    for (Blame& blame : blames) {
      // What was left out of a block may be what forces the rest.
      if (!blame.relaxed || blame.unforced == 0 || blame.scenario || !result_.violation_settled) continue;
      if (Blame again = examine(blame.entity, true); again.examined) blame = std::move(again);
    }
    return blames;
  }

 private:
  struct Scope {
    std::shared_ptr<const Trail> scenario{};  // None for the whole tree.
    int block = Inquiry::all_rows;

    auto operator<=>(const Scope&) const = default;
  };

  [[nodiscard]] std::vector<TreeNode> nodes_of(const Scope& scope) const {
    return scope.scenario ? nodes_along(*scope.scenario, 0, count(problem_.stages) - 1) : tree_;
  }

  bool is_small(const Scope& scope) {
    std::vector<double>& sizes = node_sizes_[scope.block];
    for (int t = count(sizes); t < count(problem_.stages); ++t)
      sizes.push_back(excerpt_size(problem_, t, inquiry_.rows_of(scope.block)));
    double size = 0;
    for (const TreeNode& node : nodes_of(scope)) size += sizes[node.stage];
    return size > 0 && size <= inquiry_.small_excerpt();
  }

  Scope scope_for(EntityIndex entity) {
    const std::shared_ptr<const Trail>& trail = result_.evaluation->witnesses.at(entity).trail;
    const int block = inquiry_.block_of(
        *std::ranges::find(trail->misses, entity, [&](const Miss& miss) { return inquiry_.rule_of(miss); }));
    if (is_small({})) return {};
    if (is_deterministic(problem_) || is_small({nullptr, block})) return {nullptr, block};
    return is_small({trail}) ? Scope{trail} : Scope{trail, block};
  }

  Blame examine(EntityIndex entity, bool all_rows) {
    const Scope scope = all_rows ? Scope{} : scope_for(entity);
    const std::map<EntityIndex, double> actual =
        scope.scenario ? inquiry_.weighted_misses(*scope.scenario) : means_;
    Blame unexamined{.entity = entity, .scenario = scope.scenario, .violation = actual.at(entity)};
    if (inquiry_.must_stop() || unexamined.violation == 0) return unexamined;

    // Rules seldom share a scenario, so only the latest one's LP is kept.
    std::erase_if(ledgers_, [&](const auto& known) { return known.first.scenario && known.first != scope; });
    std::unique_ptr<Ledger>& ledger = ledgers_[scope];
    if (!ledger) {
      const bool guards_worst = !scope.scenario && !is_deterministic(problem_) &&
                                result_.measure == ViolationMeasure::worst &&
                                result_.method != Method::penalty;
      ledger = std::make_unique<Ledger>(
          inquiry_,
          make_excerpt(problem_, inquiry_.units, nodes_of(scope), problem_.initial_state,
                       inquiry_.rows_of(scope.block)),
          actual, guards_worst ? std::optional(result_.evaluation->worst_violation) : std::nullopt);
    }
    Blame blame = unexamined;
    blame.relaxed = scope.block != Inquiry::all_rows;
    blame.examined = true;
    return ledger->split(blame) ? blame : unexamined;
  }

  const Inquiry& inquiry_;
  const Problem& problem_;
  const Result& result_;
  std::map<EntityIndex, double> means_;
  std::vector<TreeNode> tree_;  // Empty if it is too large, or the means are those of a sample.
  std::map<int, std::vector<double>> node_sizes_;  // By block, then stage.
  std::map<Scope, std::unique_ptr<Ledger>> ledgers_;
};

}  // namespace

std::vector<Blame> blame_violations(const Inquiry& inquiry, const Result& result) {
  return Examination(inquiry, result).run();
}

}  // namespace pfsddp::engine
