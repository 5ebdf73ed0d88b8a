// The section on a warm start, on four areas.
#include "engine/run/solve.hpp"
#include "formats/policy_reuse.hpp"
#include "tests/bench/sections.hpp"

namespace pfsddp::bench {
namespace {

// A month later. That month's inflows are known, the storages are a fifth higher, and every third cost
// coefficient of the first part, which is the fuel, is a tenth higher.
Problem rolled_on(Problem longer) {
  longer.stages.erase(longer.stages.begin());
  const double discount = longer.stages.front().discount;
  for (Stage& stage : longer.stages) {
    --stage.number;
    stage.discount /= discount;
    for (int k = 0; k < stage.costs.start[1]; k += 3) stage.base.cost_coefficient[k] *= 1.1;
  }
  Stage& first = longer.stages.front();
  first.outcomes = {first.outcomes.back()};
  first.distributions = {{Realization{}}};
  for (double& storage : longer.initial_state) storage *= 1.2;
  return longer;
}

}  // namespace

bool warm_start(const Plan& plan) {
  const int months = plan.quick ? 12 : 60;
  const auto with_months = [&](int number) {
    return compile(plan.cases.four_area, {{"months", std::to_string(number)}}).problem.value();
  };
  const Problem before = with_months(months);
  const Problem after = rolled_on(with_months(months + 1));
  bool sound = true;
  for (const double gap : {0.05, 0.02}) {
    const Settings settings{.gap = gap, .iterations = plan.iterations, .threads = plan.threads};
    Result old = solve(before, settings);
    const formats::PolicyFile file{formats::card_of(before, old.policy.value(), {}), std::move(*old.policy)};
    const Guide guide{[&](int shift) { return guiding_policy(file, after, shift); }, months,
                      file.policy.paths_drawn};
    const Result cold = solve(after, settings);
    const Result warm = solve(after, settings, {}, nullptr, &guide);
    const double ratio = warm.seconds / cold.seconds;
    fmt::print(
        "  To a gap of {}%: cold {:.1f} s, bound {:.4e}; warm {:.1f} s, bound {:.4e}, from {} paths at a "
        "shift of {}; "
        "{:.2f} times (0.5: {})\n",
        100 * gap, cold.seconds, cold.cost_bound.value(), warm.seconds, warm.cost_bound.value(),
        warm.warm_start.value().paths, warm.warm_start.value().shift, ratio, verdict(ratio <= 0.5));
    sound &= require(plan.iterations || (cold.stop == Stop::converged && warm.stop == Stop::converged),
                     "a run did not converge");
  }
  return sound;
}

}  // namespace pfsddp::bench
