#include "engine/solve.hpp"

#include "engine/extensive.hpp"
#include "engine/recession.hpp"
#include "engine/stopwatch.hpp"
#include "engine/training/trainer.hpp"

namespace pfsddp {
namespace {

Result run(const Problem& problem, const Settings& settings, const Observer& observer,
           const SavedPolicy* resumed, const engine::UnboundedTest& unbounded_test) {
  return settings.method == Method::extensive && resumed == nullptr
             ? engine::solve_extensive(problem, settings, observer)
             : engine::train(problem, settings, observer, resumed, unbounded_test);
}

// The side problems need only a sign, or a yes or no.
Settings side_settings(const Settings& settings, const SavedPolicy* resumed) {
  const Method method = resumed != nullptr ? resumed->method : settings.method;
  const double penalty = resumed != nullptr ? resumed->penalty : settings.penalty;
  return {.method = method == Method::paper ? Method::pf : method,
          .penalty = penalty,
          .gap = 0.01,
          .iterations = 200,
          .time_limit = settings.time_limit,
          .seed = settings.seed,
          .threads = settings.plain ? 1 : settings.threads,
          .team = settings.team};
}

}  // namespace

Result solve(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed) {
  const engine::Stopwatch stopwatch({.time_limit = settings.time_limit}, observer);
  const Settings aside = side_settings(settings, resumed);
  const auto solve_aside = [&](const Problem& side) {
    return run(side, aside, {.interrupted = observer.interrupted}, nullptr, {});
  };
  const auto unbounded_test = [&] {
    const Problem recession = engine::recession_problem(problem, aside.method == Method::penalty);
    return engine::endless_gain(recession, solve_aside(recession));
  };

  Result result = run(problem, settings, observer, resumed, unbounded_test);
  if (result.stop == Stop::unbounded && !result.conflict) result.conflict = unbounded_test();
  // An endless gain is no use to a problem that has no policy at all. And saved cuts have lost their reasons.
  if (result.stop == Stop::unbounded || (result.stop == Stop::infeasible && resumed != nullptr)) {
    if (Result laws = solve_aside(engine::laws_only(problem)); laws.stop == Stop::infeasible) {
      result.stop = Stop::infeasible;
      result.conflict = std::move(laws.conflict);
    } else if (!result.conflict) {
      result.stop = stopwatch.reason_to_stop().value_or(Stop::numerical_failure);
    }
  }
  if (result.stop == Stop::infeasible || result.stop == Stop::unbounded) {
    result.violation_bound.reset();
    result.expected_violation_bound.reset();
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace pfsddp
