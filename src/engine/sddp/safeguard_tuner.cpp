#include "engine/sddp/safeguard_tuner.hpp"

#include <algorithm>
#include <utility>

#include "engine/policy/risk.hpp"
#include "engine/sddp/coverage.hpp"

namespace pfsddp::engine {
namespace {

// Each of these three returns whether it changed anything. Their factors are round figures.

// For backward passes at points that overspending led to. If the solves there paid more for overspending than
// `share` of what the cuts improved, errors in the cuts do not explain it, and so the price is too low.
bool raise_prices(const BackwardResult& backward, double share, Safeguards& safeguards) {
  bool raised = false;
  for (Level level = 0; level < count(backward.improvement); ++level) {
    for (const Level budget : Objectives::budgets_before(level)) {
      double& price = safeguards.price[level][budget];
      if (backward.overspent[level][budget] <= share * backward.improvement[level] ||
          price >= safeguards.ceiling[level][budget])
        continue;
      price *= 4;
      raised = true;
    }
  }
  return raised;
}

// For when no cut is left to add and a gap is still open. The margin lowers each cut by its multiplier times
// the margin, which may be all of that gap.
bool narrow_margin(Safeguards& safeguards) {
  if (safeguards.margin == 0) return false;
  safeguards.margin = safeguards.margin > tolerance::least_budget_margin ? safeguards.margin / 30 : 0;
  return true;
}

// For when cuts at the artificial bounds keep failing to bound an LP: its optimum may lie beyond them.
bool widen_artificial_bounds(Safeguards& safeguards) {
  constexpr double widest = 1e12;
  if (safeguards.artificial_bound >= widest) return false;
  safeguards.artificial_bound *= 10;
  return true;
}

}  // namespace

std::optional<Conflict> SafeguardTuner::prove_unbounded() {
  if (!std::exchange(has_tested_unbounded_, true) && unbounded_test_) {
    if (std::optional<Conflict> ray = unbounded_test_()) return ray;
  }
  return weighs_every_outcome(*training_.graph.problem) ? so_far_.unbounded_ray : std::nullopt;
}

// Where the cuts stay rough, both sums vary tenfold from pass to pass, and the improvement never dies away.
// So several passes are judged together, and less is needed. But a high price costs twice: its cuts go slack,
// and the bound falls by it for each unit of the policy's excess violation. So a price that comes near the
// price of violation needs more evidence. The figures were tuned on the sampled case of docs/performance.md.
bool SafeguardTuner::tune_prices(const BackwardResult& backward) {
  constexpr int passes_together = 8;
  constexpr double share_of_rough_cuts = 0.4;
  constexpr double share_at_a_high_price = 2;
  constexpr double high_price = 1.0 / 32;  // Of the price of violation.
  Safeguards& safeguards = training_.policy.safeguards;
  if (!training_.configuration.cuts_stay_rough) return raise_prices(backward, 1, safeguards);

  const Objectives& objectives = training_.graph.objectives;
  for (Level level = 0; level < objectives.size(); ++level) {
    recent_.improvement[level] += backward.improvement[level];
    for (const Level budget : Objectives::budgets_before(level))
      recent_.overspent[level][budget] += backward.overspent[level][budget];
  }
  if (++exploring_passes_ % passes_together != 0) return false;
  // Noise alone raises a price now and then. Decisions overspend at the price of violation, so cuts that are
  // made at a higher one would value a policy that is never followed.
  double& price = safeguards.price[objectives.cost()][objectives.last_expected()];
  const double highest = std::max(price, training_.policy.violation_price);
  if (price > high_price * training_.policy.violation_price)
    recent_.overspent[objectives.cost()][objectives.last_expected()] *=
        share_of_rough_cuts / share_at_a_high_price;
  const bool raised =
      raise_prices(std::exchange(recent_, BackwardResult(objectives)), share_of_rough_cuts, safeguards);
  price = std::min(price, highest);
  return raised;
}

Tuning SafeguardTuner::update(const Sample& sample, const BackwardResult& backward) {
  Safeguards& safeguards = training_.policy.safeguards;
  bool changed = (sample.explores && tune_prices(backward)) || backward.any_cut();

  const bool stays_unbounded =
      backward.artificially_bounded && (++artificially_bounded_iterations_ % 10 == 0 || !changed);
  // A cycle that has no bound at the start never gets one.
  const bool is_suspect =
      so_far_.unbounded_ray || (training_.graph.problem->cycle && has_node_without_bound(training_));
  if (stays_unbounded || (is_suspect && !has_tested_unbounded_)) {
    if (std::optional<Conflict> ray = prove_unbounded()) return {.unbounded = std::move(ray)};
    changed = widen_artificial_bounds(safeguards) || changed;
  }

  if (sample.covers_tree && !changed && was_idle_ && seeks_gap_) changed = narrow_margin(safeguards);
  was_idle_ = !changed;
  return {changed};
}

}  // namespace pfsddp::engine
