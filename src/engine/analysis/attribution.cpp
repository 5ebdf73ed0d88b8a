#include "engine/analysis/attribution.hpp"

#include <algorithm>
#include <memory>

#include "engine/analysis/attribution_lp.hpp"

namespace pfsddp::engine {
namespace {

class Attributor {
 public:
  Attributor(const Inquiry& inquiry, const Result& result)
      : inquiry_(inquiry),
        problem_(inquiry.problem),
        result_(result),
        means_(mean_violations(problem_, *result.evaluation)) {
    if (result.evaluation->exact &&
        (is_deterministic(problem_) || tree_nodes(problem_) <= inquiry.small_subtree()))
      tree_ = whole_tree(problem_);
  }

  // By tier, and then the largest mean violation first, so that a lack of time leaves out the least.
  std::vector<Attribution> run() {
    std::vector<Attribution> attributions;
    for (const auto& [entity, witness] : result_.evaluation->witnesses) attributions.push_back({entity});
    std::ranges::stable_sort(attributions, std::greater{}, [&](const Attribution& attribution) {
      return std::pair(-problem_.entities[attribution.entity].tier, means_[attribution.entity]);
    });
    for (Attribution& attribution : attributions) attribution = examine(attribution.entity, false);
    for (Attribution& attribution : attributions) {
      // What was left out of a block may be what forces the rest.
      if (!attribution.relaxed || attribution.unforced == 0 || attribution.scenario ||
          !result_.violation_settled())
        continue;
      if (Attribution again = examine(attribution.entity, true); again.examined)
        attribution = std::move(again);
    }
    return attributions;
  }

 private:
  struct Scope {
    std::shared_ptr<const Trajectory> scenario{};  // None for the whole tree.
    int block = Inquiry::all_rows;

    auto operator<=>(const Scope&) const = default;
  };

  [[nodiscard]] std::vector<TreeNode> nodes_of(const Scope& scope) const {
    return scope.scenario ? nodes_along(*scope.scenario, 0, count(problem_.stages) - 1) : tree_;
  }

  bool is_small(const Scope& scope) {
    std::vector<double>& sizes = node_sizes_[scope.block];
    for (int t = count(sizes); t < count(problem_.stages); ++t)
      sizes.push_back(subtree_size(problem_, t, inquiry_.rows_of(scope.block)));
    double size = 0;
    for (const TreeNode& node : nodes_of(scope)) size += sizes[node.stage];
    return size > 0 && size <= inquiry_.small_subtree();
  }

  Scope scope_for(EntityIndex entity) {
    const std::shared_ptr<const Trajectory>& trajectory = result_.evaluation->witnesses.at(entity).trajectory;
    const int block = inquiry_.block_of(
        *std::ranges::find(trajectory->violations, entity,
                           [&](const RowViolation& violation) { return inquiry_.constraint_of(violation); }));
    if (is_small({})) return {};
    if ((is_deterministic(problem_) && !tree_.empty()) || is_small({nullptr, block})) return {nullptr, block};
    return is_small({trajectory}) ? Scope{trajectory} : Scope{trajectory, block};
  }

  Attribution examine(EntityIndex entity, bool all_rows) {
    const Scope scope = all_rows ? Scope{} : scope_for(entity);
    const std::map<EntityIndex, double> actual =
        scope.scenario ? inquiry_.weighted_violations(*scope.scenario) : means_;
    Attribution unexamined{.entity = entity, .scenario = scope.scenario, .violation = actual.at(entity)};
    if (inquiry_.must_stop() || unexamined.violation == 0) return unexamined;

    // Hard constraints seldom share a scenario, so only the latest one's LP is kept.
    std::erase_if(attribution_lps_,
                  [&](const auto& known) { return known.first.scenario && known.first != scope; });
    std::unique_ptr<AttributionLp>& attribution_lp = attribution_lps_[scope];
    if (!attribution_lp) {
      const bool guards_worst = !scope.scenario && !is_deterministic(problem_) &&
                                result_.measure == ViolationMeasure::worst &&
                                result_.method != Method::penalty;
      attribution_lp = std::make_unique<AttributionLp>(
          inquiry_,
          make_subtree_lp(problem_, inquiry_.units, nodes_of(scope), problem_.initial_state,
                          inquiry_.rows_of(scope.block)),
          actual, guards_worst ? result_.evaluation->tiers : std::vector<TierViolation>{});
    }
    Attribution attribution = unexamined;
    attribution.relaxed = scope.block != Inquiry::all_rows;
    attribution.examined = true;
    return attribution_lp->split(attribution) ? attribution : unexamined;
  }

  const Inquiry& inquiry_;
  const Problem& problem_;
  const Result& result_;
  std::map<EntityIndex, double> means_;
  std::vector<TreeNode> tree_;  // Empty if it is too large, or the means are those of a sample.
  std::map<int, std::vector<double>> node_sizes_;  // By block, then stage.
  std::map<Scope, std::unique_ptr<AttributionLp>> attribution_lps_;
};

}  // namespace

std::map<EntityIndex, double> mean_violations(const Problem& problem, const Evaluation& evaluation) {
  std::map<EntityIndex, double> totals;
  for (const auto& [entity, witness] : evaluation.witnesses) totals[entity] = 0;
  for (int t = 0; t < count(problem.stages); ++t) {
    for (RowIndex i; i < problem.stages[t].rows.end_index(); ++i) {
      const double weighted = evaluation.stages[t].weighted_violation[i];
      if (weighted > 0) totals[problem.stages[t].rows[i]] += weighted;
    }
  }
  return totals;
}

std::vector<Attribution> attribute_violations(const Inquiry& inquiry, const Result& result) {
  return Attributor(inquiry, result).run();
}

}  // namespace pfsddp::engine
