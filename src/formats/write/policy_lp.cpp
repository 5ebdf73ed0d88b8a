#include "formats/write/policy_lp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "formats/write/stage_lp.hpp"
#include "problem/cycle.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::formats {
namespace {

enum class Level { worst, expected, cost };

// What the policy has proven of the violation of the worst path, from the initial state.
double worst_bound(const Problem& problem, const SavedPolicy& policy) {
  double bound = 0;
  for (const SavedCut& cut : policy.futures.front().nodes.front().tiers.front().worst) {
    bound = std::max(bound, std::inner_product(cut.slopes.begin(), cut.slopes.end(),
                                               problem.initial_state.begin(), cut.intercept));
  }
  return bound;
}

std::vector<Level> levels_of(const Problem& problem, const SavedPolicy& policy) {
  if (policy.method == Method::penalty) return {Level::cost};
  if (policy.measure == ViolationMeasure::expected || is_deterministic(problem))
    return {Level::expected, Level::cost};
  if (policy.method == Method::pf && worst_bound(problem, policy) > 0)
    return {Level::worst, Level::expected, Level::cost};
  return {Level::worst, Level::cost};
}

const SavedValueFunction* future_after(const Problem& problem, const SavedPolicy& policy, int stage) {
  const int next = stage_after(problem, stage);
  const auto future = std::ranges::lower_bound(policy.futures, next, {}, &SavedValueFunction::stage);
  return future != policy.futures.end() && future->stage == next ? &*future : nullptr;
}

class Lister {
 public:
  Lister(const Problem& problem, const SavedPolicy& policy, int stage, int outcome)
      : problem_(problem),
        policy_(policy),
        stage_(stage),
        outcome_(outcome),
        node_(problem.stages[stage].outcomes[outcome].node),
        levels_(levels_of(problem, policy)),
        future_(future_after(problem, policy, stage)) {}

  std::vector<NamedLp> all_steps(const Minimiser& minimise) && {
    std::vector<NamedLp> programs;
    bool solved = true;
    for (const Level level : levels_) {
      const NamedLp& program = programs.emplace_back(step(level, count(programs) + 1));
      if (level == Level::cost || !solved) continue;
      const std::optional<std::vector<double>> optimum = minimise(program);
      solved = optimum.has_value();
      if (solved) keep(level, program, *optimum);
    }
    return programs;
  }

 private:
  [[nodiscard]] bool has_both_budgets() const { return levels_.size() == 3; }

  [[nodiscard]] std::string word_for(Level level) const {
    if (!has_both_budgets()) return "violation";
    return level == Level::worst ? "worst" : "expected";
  }

  [[nodiscard]] std::vector<Term> violation_of(const StepDraft& draft, Level level) const {
    return level == Level::expected && has_both_budgets() ? draft.copy().without_worst_only()
                                                          : draft.copy().violation;
  }

  [[nodiscard]] std::string aim_of(Level level) const {
    if (level == Level::worst) return "the least weighted violation on the worst path";
    if (level == Level::expected && has_both_budgets()) return "the least expected violation within that";
    if (level == Level::expected)
      return is_deterministic(problem_) ? "the least weighted violation" : "the least expected violation";
    if (policy_.method == Method::penalty)
      return fmt::format("the best objective, with weighted violation priced at {}", policy_.penalty);
    if (policy_.method == Method::paper) return "the best objective within the violations of step 1";
    return fmt::format("the best objective within the budget{} of violation", has_both_budgets() ? "s" : "");
  }

  void keep(Level level, const NamedLp& program, const std::vector<double>& optimum) {
    double least = 0;
    for (ColumnIndex j; j < program.columns.end_index(); ++j)
      least += program.columns[j].cost * optimum[j.value];
    // The first stage inherits the bound of the whole problem.
    if (level == Level::worst && has_both_budgets() && stage_ == 0)
      least = std::max(least, worst_bound(problem_, policy_));
    budgets_[level] = as_budget(least);
    optimum_ = optimum;
  }

  NamedLp step(Level level, int number) {
    StepDraft draft(problem_, stage_, outcome_, number, aim_of(level));
    describe_cuts(draft);
    futures_.clear();
    for (const Level each : levels_) {
      if (each <= level && each != Level::cost)
        futures_[each] = draft.add_column("future_" + word_for(each), 0, infinity);
    }
    if (level == Level::cost) {
      draft.aim_at_cost(policy_.penalty);
      futures_[level] = add_future_cost(draft);
    } else {
      draft.aim_at_violation(violation_of(draft, level), futures_[level]);
    }
    for (int earlier = 0; levels_[earlier] < level; ++earlier) {
      if (policy_.method == Method::paper) {
        add_caps(draft);
      } else {
        add_budget(draft, levels_[earlier], earlier + 1);
      }
    }
    if (future_ != nullptr) add_all_cuts(draft, future_->nodes[node_]);
    return std::move(draft).finish();
  }

  void describe_cuts(StepDraft& draft) {
    if (future_ == nullptr) return draft.comment("The last stage has no future, and so no cuts.");
    draft.comment(fmt::format("The cuts are those of the policy after iteration {}.", policy_.iterations));
    if (future_->nodes.size() == 1) return;
    if (node_name_.empty()) node_name_ = node_names(problem_)[future_->stage][node_];
    draft.comment(
        fmt::format("They belong to node {} of {}: {}", node_ + 1, future_->nodes.size(), node_name_));
  }

  // What a unit of the saved optimality cuts counts in the objective.
  [[nodiscard]] double discount() const {
    return problem_.stages[(future_->stage > stage_ ? future_[-1] : policy_.futures.back()).stage].discount;
  }

  // The same for the cuts on the violation.
  [[nodiscard]] double discount_of_violation() const { return problem_.cycle ? discount() : 1; }

  ColumnIndex add_future_cost(StepDraft& draft) const {
    double lower = 0;
    double upper = 0;
    if (future_ != nullptr && (future_->cost_limit || !future_->nodes[node_].cost.empty())) {
      lower = -infinity;
      upper = infinity;
      if (future_->cost_limit)
        (problem_.sense == Sense::minimize ? lower : upper) =
            discount() * *future_->cost_limit *
            return_factor(problem_, policy_, static_cast<int>(future_ - policy_.futures.data()), node_);
    } else if (future_ != nullptr) {
      draft.comment("Nothing is known of the future cost yet, so it is held at 0.");
    }
    return draft.add_column("future_cost", lower, upper, 1);
  }

  void add_budget(StepDraft& draft, Level level, int step) {
    const std::string wanted = has_both_budgets() ? word_for(level) + "_budget" : "budget";
    const auto least = budgets_.find(level);
    if (least == budgets_.end()) {
      const ColumnIndex open =
          draft.add_budget(wanted, violation_of(draft, level), futures_[level], 0, infinity);
      return draft.comment(fmt::format("No optimum of step {} was found at this state, so {} is left open.",
                                       step, draft.name(open)));
    }
    const ColumnIndex budget =
        draft.add_budget(wanted, violation_of(draft, level), futures_[level], least->second, least->second);
    std::string_view inherited;
    if (level == Level::worst && has_both_budgets()) {
      inherited = stage_ == 0 ? ", or at the bound over all outcomes if that is more"
                              : ". A run uses what it inherits, if that is more";
    }
    draft.comment(
        fmt::format("{} is fixed at the optimum of step {}{}.", draft.name(budget), step, inherited));
  }

  // These columns come first, in the same places in both steps.
  void add_caps(StepDraft& draft) {
    if (optimum_.empty())
      return draft.comment("No optimum of step 1 was found at this state, so nothing is capped.");
    const auto cap = [&](ColumnIndex column) { draft.set_upper(column, as_budget(optimum_[column.value])); };
    for (const Term& slack : draft.copy().violation) cap(slack.column);
    cap(futures_[levels_.front()]);
    draft.comment("Each violation is capped at its value in one optimum of step 1. A run may find another.");
  }

  // Rows  future - (the cut's terms) `relation` its intercept,  with the cut multiplied by `factor`.
  void add_cuts(StepDraft& draft, const std::string& family, const std::vector<SavedCut>& cuts,
                std::optional<ColumnIndex> future, double factor, Relation relation = Relation::at_least) {
    for (int number = 0; number < count(cuts); ++number) {
      const SavedCut& cut = cuts[number];
      std::map<ColumnIndex, double> slopes;  // Two states may be one column.
      for (int k = 0; k < count(cut.slopes); ++k) slopes[draft.copy().outgoing[k]] += cut.slopes[k];
      for (const auto& [level, slope] : {std::pair(Level::worst, cut.budget_slopes[0]),
                                         std::pair(Level::expected, cut.budget_slopes[1])}) {
        if (futures_.contains(level)) slopes[futures_[level]] += slope / discount_of_violation();
      }
      std::vector<Term> terms;
      if (future) terms.push_back({*future, 1});
      for (const auto& [column, slope] : slopes) {
        if (slope != 0) terms.push_back({column, -factor * slope});
      }
      draft.add_row(fmt::format("{}_cut_{}", family, number + 1), std::move(terms), relation,
                    factor * cut.intercept);
    }
  }

  void add_blocks(StepDraft& draft, const NodeCuts& cuts) {
    std::vector<Term> sum{{futures_[Level::expected], 1}};
    for (int block = 0; block < count(cuts.blocks); ++block) {
      if (cuts.blocks[block].empty()) continue;
      const std::string family = fmt::format("block_{}", block + 1);
      sum.push_back({draft.add_column("future_" + family, 0, infinity), -1});
      add_cuts(draft, family, cuts.blocks[block], sum.back().column, discount_of_violation());
    }
    if (sum.size() == 1) return;
    draft.add_row("all_blocks", std::move(sum), Relation::at_least, 0);
    draft.comment("future_block_k is the future violation in one independent part of the model.");
  }

  void add_all_cuts(StepDraft& draft, const NodeCuts& cuts) {
    add_cuts(draft, "law", cuts.induced, std::nullopt, 1);
    if (!cuts.induced.empty())
      draft.comment(
          "Each law_cut is an induced constraint: a state that violates it makes a later stage infeasible.");
    if (futures_.contains(Level::worst))
      add_cuts(draft, word_for(Level::worst), cuts.tiers.front().worst, futures_[Level::worst],
               discount_of_violation());
    if (futures_.contains(Level::expected)) {
      add_cuts(draft, word_for(Level::expected), cuts.tiers.front().expected, futures_[Level::expected],
               discount_of_violation());
      add_blocks(draft, cuts);
    }
    if (futures_.contains(Level::cost)) {
      add_cuts(draft, "cost", cuts.cost, futures_[Level::cost], discount(),
               problem_.sense == Sense::minimize ? Relation::at_least : Relation::at_most);
    }
  }

  const Problem& problem_;
  const SavedPolicy& policy_;
  int stage_;
  int outcome_;
  int node_;
  std::vector<Level> levels_;
  const SavedValueFunction* future_;  // Null if no stage follows.
  std::string node_name_;
  std::map<Level, ColumnIndex> futures_;  // In the step at hand.
  std::map<Level, double> budgets_;       // From the steps solved so far.
  std::vector<double> optimum_;           // Of the latest of them.
};

}  // namespace

bool is_joined_to_next(const Problem& problem, const SavedPolicy& policy, int stage) {
  return stage + 1 < count(problem.stages) && future_after(problem, policy, stage) == nullptr;
}

std::vector<NamedLp> policy_lps(const Problem& problem, const SavedPolicy& policy, int stage, int outcome,
                                const Minimiser& minimise) {
  return Lister(problem, policy, stage, outcome).all_steps(minimise);
}

}  // namespace pfsddp::formats
