#include "engine/stage/integer_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "engine/stage/integer_decision.hpp"
#include "engine/stage/lagrangian.hpp"
#include "engine/stage/minorant.hpp"
#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {
namespace {

// 1 - (the number of binary states that differ from the trial state). It is 1 there, and at most 0 elsewhere.
struct Peak {
  Affine function{};
  std::vector<int> others{};  // The states that it ignores, though they can have other values.
};

Peak peak_at_trial_state(const StageSolve& stage) {
  const int first_state = first_state_coordinate(stage.graph);
  Peak peak{{1, std::vector<double>(first_state + stage.subproblem.incoming)}};
  for (int k = 0; k < stage.subproblem.incoming; ++k) {
    const Domain& domain = stage.subproblem.domains[k];
    const double unit = stage.graph.units.column[stage.subproblem.first_stage()][ColumnIndex(k)];
    const auto is_at = [&](double value) {
      return std::abs(stage.point.state[k] - value / unit) <= lp::strict_check_tolerance;
    };
    if (domain.is_fixed() && is_at(domain.lower)) continue;
    if (!domain.is_binary() || !(is_at(domain.lower) || is_at(domain.upper))) {
      peak.others.push_back(k);
      continue;
    }
    const double sign = is_at(domain.upper) ? 1 : -1;
    peak.function.slope[first_state + k] = sign * unit;
    peak.function.intercept -= sign * (sign > 0 ? domain.upper : domain.lower);
  }
  return peak;
}

// The peak is an induced constraint if the binary states alone are to blame.
void cut_off_state(StageSolve& stage, StageLp& lp) {
  Peak peak = peak_at_trial_state(stage);
  std::optional<Affine> cut = std::move(peak.function);
  if (!peak.others.empty()) {
    std::vector<lp::IntegerColumn> integers = stage.subproblem.integers;
    CostChange costs(lp);
    costs.clear_all();
    for (const int k : peak.others) free_state(stage, lp, k, integers);
    if (lp.solve_whole(integers).status != lp::Status::infeasible) cut.reset();
  }
  if (!cut) cut = separating_function(stage, lp);
  record_no_whole_decision(stage);
  if (cut)
    stage.result.value[Objectives::constraints] = cut->at(point_with_budgets(stage, Objectives::constraints));
  stage.result.minorant[Objectives::constraints] = std::move(cut);
}

class IntegerStep {
 public:
  IntegerStep(StageSolve& stage, StageLp& lp)
      : stage_(stage),
        lp_(lp),
        level_(lp.level()),
        prices_(stage.objectives.size()),
        trial_(point_with_budgets(stage, level_)) {
    // Each stage's price must pass the multipliers of the next, so a larger factor would compound round a
    // cycle.
    constexpr double just_above = 1.0001;
    const Safeguards& safeguards = stage.policy.safeguards;
    for (const Level budget : budgets()) {
      const double cancelling = just_above * stage.future.pools[level_].largest_multiplier(budget);
      prices_[budget] = std::min(std::max(safeguards.price[level_][budget], cancelling),
                                 safeguards.ceiling[level_][budget]);
    }
  }

  // Finds the stage's value at the trial state, as a function of the budgets. `relaxed` is the relaxation's
  // minorant.
  lp::Status solve_at_trial_state(const Affine& relaxed) {
    // A budget with some to spare is worth no more than the relaxation says, unless whole values then
    // overspend it.
    PerObjective<double> multipliers = prices_;
    for (const Level budget : budgets()) {
      if (has_some_to_spare(budget)) multipliers[budget] = -relaxed.slope[budget];
    }
    lp::Status status = solve_with(multipliers);
    const auto is_passed = [&](Level budget) { return has_some_to_spare(budget) && excess(budget) > 0; };
    if (status == lp::Status::optimal && std::ranges::any_of(budgets(), is_passed)) {
      const Affine at_low_prices = exact_;
      status = solve_with(prices_);
      if (at_low_prices.at(trial_) > exact_.at(trial_)) exact_ = at_low_prices;
    }
    if (status != lp::Status::optimal) return status;
    for (const Level budget : budgets()) {
      if (excess(budget) > 0)
        stage_.result.overspent.push_back({level_, budget, excess(budget) * prices_[budget]});
    }
    return status;
  }

  [[nodiscard]] double value() const { return exact_.at(trial_); }

  Affine raised(Affine relaxed) {
    const double shortfall = value() - relaxed.at(trial_);
    const bool is_exact = shortfall <= tolerance::cut_improvement(value(), 0);
    if (is_exact && !may_have_spare_budget()) return relaxed;
    const Peak peak = peak_at_trial_state(stage_);
    const bool has_one_state = std::ranges::all_of(stage_.subproblem.domains, &Domain::is_fixed);
    if (peak.others.empty() && (stage_.purpose == Purpose::l_shaped_cut || has_one_state) && !is_exact)
      relaxed = with_peak(relaxed, peak.function);
    if (stage_.purpose == Purpose::strengthened_cut) {
      std::optional<Affine> strengthened =
          has_one_state ? std::nullopt : lagrangian_minorant(stage_, lp_, relaxed);
      return strengthened && strengthened->intercept > relaxed.intercept ? *strengthened : relaxed;
    }
    if (stage_.purpose == Purpose::l_shaped_cut && peak.others.empty() && !may_have_spare_budget())
      return relaxed;
    return best_lagrangian_minorant(stage_, lp_, std::move(relaxed), reached_, prices_);
  }

 private:
  [[nodiscard]] std::vector<Level> budgets() const {
    std::vector<Level> limited;
    for (const Level budget : Objectives::budgets_before(level_)) {
      if (std::isfinite(stage_.budget[budget])) limited.push_back(budget);
    }
    return limited;
  }

  [[nodiscard]] bool has_some_to_spare(Level budget) const {
    return stage_.budget[budget] > stage_.result.value[budget] + tolerance::equal_violations &&
           stage_.policy.carries(stage_.objectives, budget);
  }

  // The value at the trial state may then lie above what one set of multipliers shows.
  [[nodiscard]] bool may_have_spare_budget() const {
    return reached_ > value() + tolerance::cut_improvement(value(), 0) &&
           std::ranges::any_of(budgets(), [&](Level budget) { return has_some_to_spare(budget); });
  }

  [[nodiscard]] double excess(Level budget) const {
    const double over = lp_.used(budget) - stage_.budget[budget];
    return over > tolerance::integer_budget(stage_.budget[budget]) ? over : 0;
  }

  lp::Status solve_with(const PerObjective<double>& multipliers) {
    exact_ = {0, std::vector<double>(trial_.size())};
    for (const Level budget : budgets()) {
      lp_.set_budget(budget, 0, multipliers[budget]);
      exact_.slope[budget] = -multipliers[budget];
    }
    const lp::SearchResult found = lp_.solve_whole(stage_.subproblem.integers);
    if (found.status != lp::Status::optimal) return found.status;
    exact_.intercept = found.bound;
    reached_ = found.objective;
    for (const Level budget : budgets())
      reached_ -= multipliers[budget] * std::min(lp_.used(budget), stage_.budget[budget]);
    return found.status;
  }

  // Every budget is at least its own minorant v, so adding  amount x (v - budget)  keeps a minorant valid.
  void raise_multiplier(Affine& minorant, Level budget, double multiplier) const {
    const double amount = multiplier + minorant.slope[budget];
    if (amount <= 0) return;
    if (const std::optional<Affine>& least = stage_.result.minorant[budget]) minorant.add(amount, *least);
    minorant.slope[budget] = -multiplier;
  }

  // With the same multipliers, the two differ at the trial state by a constant, which is the peak's height.
  [[nodiscard]] Affine with_peak(const Affine& relaxed, const Affine& peak) const {
    Affine base = relaxed;
    Affine exact = exact_;
    const std::vector<Level> limited = budgets();
    for (const Level budget : std::views::reverse(limited)) {
      const double multiplier = -std::min(base.slope[budget], exact.slope[budget]);
      raise_multiplier(base, budget, multiplier);
      raise_multiplier(exact, budget, multiplier);
    }
    base.add(std::max(0.0, exact.at(trial_) - base.at(trial_)), peak);
    return base.at(trial_) > relaxed.at(trial_) ? base : relaxed;
  }

  StageSolve& stage_;
  StageLp& lp_;
  Level level_;
  PerObjective<double> prices_;  // By budget.
  std::vector<double> trial_;    // In cut space.
  Affine exact_;                 // A minorant that holds only at the trial state.
  double reached_ = 0;           // By the last decision found, with its payments for overspending.
};

}  // namespace

bool find_integer_minorants(StageSolve& stage) {
  StageResult& result = stage.result;
  for (const Level level : stage.levels()) {
    const bool is_first = level == stage.levels().front();
    const bool is_cost = level == stage.objectives.cost();
    StageLp& lp = stage.prepare(level);
    grant_budgets(stage, lp, stage.margin());
    const lp::Status status = lp.solve();
    if (status != lp::Status::optimal) {
      if (is_first) return false;
      break;
    }
    const Affine relaxed = minorant_of(stage, lp);
    stage.keep_for_trace(lp);

    IntegerStep step(stage, lp);
    const lp::Status whole = step.solve_at_trial_state(relaxed);
    if (whole != lp::Status::optimal && is_first) {
      if (whole == lp::Status::infeasible) cut_off_state(stage, lp);
      return true;
    }
    if (whole != lp::Status::optimal) break;
    result.value[level] = step.value();
    const double used = is_cost ? 0 : lp.used(level);
    if (!result.steps.empty()) {
      result.steps.back().value = step.value();
      result.steps.back().primal = lp.solution().primal;
    }
    if (!is_cost || stage.future.pools[level].is_bounded_below())
      result.minorant[level] = step.raised(relaxed);
    // An overspent budget stays as it is. The later steps pay for it too, and so always have a solution.
    if (!is_cost)
      stage.budget[level] =
          std::max(used, stage.policy.carries(stage.objectives, level) ? stage.point.budget[level] : 0);
  }
  result.status = StageResult::Status::solved;
  return true;
}

}  // namespace pfsddp::engine
