#include "engine/run/explain.hpp"

#include <algorithm>

#include "engine/analysis/attribution.hpp"
#include "engine/analysis/conflict.hpp"
#include "engine/analysis/temporary.hpp"
#include "engine/extensive/solve_extensive.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/run/solve.hpp"
#include "engine/sddp/statistics.hpp"

namespace pfsddp {
namespace {

// The cuts only bound it. The extensive form has the frontier's first price, if it is small.
std::optional<FirstSaving> exact_first_saving(const Problem& problem, const Result& result,
                                              const std::function<bool()>& must_stop) {
  constexpr double affordable_size = 3e4;  // A round figure, for a fraction of a second.
  if (!result.first_saving || result.first_saving->exact || !is_evaluated_whole(problem)) return std::nullopt;
  const Result first =
      engine::solve_extensive(problem, {.violation = result.measure, .frontier_price = infinity},
                              {.interrupted = must_stop}, affordable_size);
  return first.stop == Stop::converged ? first.first_saving : std::nullopt;
}

// The steps to examine: to the end of the turn after each witness's first violation, within a round limit.
int steps_to_examine(const Problem& problem, const Witnesses& witnesses) {
  constexpr int most_steps = 2000;
  int wanted = 0;
  int known = std::max(most_steps, count(problem.stages));
  for (const auto& [entity, witness] : witnesses) {
    const Trajectory& trajectory = *witness.trajectory;
    const auto first = std::ranges::find(trajectory.violations, entity, [&](const RowViolation& violation) {
      return problem.stages[stage_at(problem, violation.stage)].rows[violation.row];
    });
    wanted = std::max(wanted, steps_in(problem, turn_at(problem, first->stage) + 2));
    known = std::min(known, count(trajectory.outcomes));
  }
  return std::min(wanted, known);
}

// The result as far as its witnesses show it in the excerpt. It has no means.
Result result_within(const Problem& excerpt, const Result& whole) {
  Result result{.stop = whole.stop, .method = whole.method, .measure = whole.measure, .tiers = whole.tiers};
  Evaluation& evaluation = result.evaluation.emplace();
  evaluation.stages = engine::empty_statistics(excerpt);
  for (const auto& [entity, witness] : whole.evaluation->witnesses) {
    auto head = std::make_shared<Trajectory>(*witness.trajectory);
    head->outcomes.resize(excerpt.stages.size());
    head->incoming.resize(excerpt.stages.size());
    std::erase_if(head->violations,
                  [&](const RowViolation& each) { return each.stage >= count(excerpt.stages); });
    for (const RowViolation& violation : head->violations) {
      if (excerpt.stages[violation.stage].rows[violation.row] != entity) continue;
      evaluation.stages[violation.stage].weighted_violation[violation.row] = violation.amount;
      evaluation.witnesses[entity].trajectory = head;
    }
  }
  return result;
}

Explanation explain_cycle(const Problem& problem, const Result& result, bool thorough,
                          const std::function<bool()>& must_stop) {
  using namespace engine;
  if (result.evaluation->witnesses.empty()) return {};
  const auto excerpt = std::make_shared<const Problem>(
      unrolled(problem, steps_to_examine(problem, result.evaluation->witnesses)));
  const Inquiry inquiry{*excerpt, choose_units(*excerpt, 0), find_blocks(*excerpt), thorough, must_stop};
  return {excerpt, attribute_violations(inquiry, result_within(*excerpt, result))};
}

}  // namespace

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
  // On the frontier, violation has a known cause: it was bought.
  if (!result.evaluation || !has_hard_rows(problem) || result.frontier_price) return {};
  // What is within the run's tolerance of zero has no cause to find.
  const bool negligible =
      result.violation_settled() &&
      std::ranges::all_of(result.tiers, [](const TierBound& tier) { return tier.least == 0; });
  if (problem.cycle)
    return negligible ? Explanation{} : explain_cycle(problem, result, seconds.has_value(), must_stop);
  const Inquiry inquiry{problem, choose_units(problem, 0), find_blocks(problem), seconds.has_value(),
                        must_stop};
  Explanation explanation;
  if (!negligible) explanation.violations = attribute_violations(inquiry, result);
  explanation.temporary = find_temporary(inquiry, settings, result, explanation.violations);
  explanation.first_saving = exact_first_saving(problem, result, must_stop);
  return explanation;
}

}  // namespace pfsddp
