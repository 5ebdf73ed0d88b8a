#include "engine/run/explain.hpp"

#include <algorithm>

#include "engine/analysis/attribution.hpp"
#include "engine/analysis/conflict.hpp"
#include "engine/analysis/temporary.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/run/solve.hpp"

namespace pfsddp {

Explanation explain(const Problem& problem, const Settings& settings, const Result& result,
                    std::optional<double> seconds, const std::function<bool()>& interrupted) {
  using namespace engine;
  const double by_default =
      std::min(std::max(10.0, result.seconds / 4), time_after_limit(settings, 0.5).value_or(infinity));
  const Stopwatch stopwatch(seconds.value_or(by_default), interrupted);
  const auto must_stop = [&] { return stopwatch.reason_to_stop().has_value(); };
  if (result.stop == Stop::infeasible && result.conflict) {
    const auto solve_until_stop = [&](const Problem& relaxed, const Settings& limits) {
      return solve(relaxed, limits, {.interrupted = must_stop});
    };
    return {.remedy = find_remedy(problem, *result.conflict, settings.threads, solve_until_stop)};
  }
  if (!result.evaluation || !has_hard_rows(problem)) return {};
  const Inquiry inquiry{problem, choose_units(problem, 0), find_blocks(problem), seconds.has_value(),
                        must_stop};
  // What is within the run's tolerance of zero has no cause to find.
  const bool negligible = result.violation_settled && result.violation_bound == 0;
  Explanation explanation;
  if (!negligible) explanation.violations = attribute_violations(inquiry, result);
  explanation.temporary = find_temporary(inquiry, settings, result, explanation.violations);
  return explanation;
}

}  // namespace pfsddp
