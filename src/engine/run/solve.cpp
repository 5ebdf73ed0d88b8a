#include "engine/run/solve.hpp"

#include "engine/analysis/conflict.hpp"
#include "engine/analysis/unboundedness.hpp"
#include "engine/extensive/solve_extensive.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/sddp/train.hpp"

namespace pfsddp {
namespace {

// The side problems need only a sign, or a yes or no.
Settings side_settings(const Settings& settings, const SavedPolicy* resumed) {
  const Method method = resumed != nullptr ? resumed->method : settings.method;
  const double penalty = resumed != nullptr ? resumed->penalty : settings.penalty;
  return {.method = method == Method::penalty ? method : Method::pf,
          .penalty = penalty,
          .gap = 1e-6,
          .iterations = 200,
          .time_limit = settings.time_limit,
          .seed = settings.seed,
          .threads = settings.plain ? 1 : settings.threads,
          .communicator = settings.communicator};
}

}  // namespace

Result solve(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed) {
  const engine::Stopwatch stopwatch({.time_limit = settings.time_limit}, observer);
  const Settings aside = side_settings(settings, resumed);
  const Observer quiet{.interrupted = observer.interrupted};
  const auto unbounded_test = [&] { return engine::find_endless_gain(problem, aside, quiet); };

  Result result = settings.method == Method::extensive && resumed == nullptr
                      ? engine::solve_extensive(problem, settings, observer)
                      : engine::train(problem, settings, observer, resumed, unbounded_test);
  if (result.stop == Stop::unbounded && !result.conflict) result.conflict = unbounded_test();
  // An endless gain is no use to a problem that has no policy at all. And saved cuts have lost their reasons.
  if (result.stop == Stop::unbounded || (result.stop == Stop::infeasible && resumed != nullptr)) {
    if (Result constraints = engine::train(engine::constraints_only(problem), aside, quiet, nullptr, {});
        constraints.stop == Stop::infeasible) {
      result.stop = Stop::infeasible;
      result.conflict = std::move(constraints.conflict);
    } else if (!result.conflict) {
      result.stop = stopwatch.reason_to_stop().value_or(Stop::numerical_failure);
    }
  }
  if (result.stop == Stop::infeasible && result.conflict) {
    result.conflict = engine::minimised(problem, std::move(*result.conflict), observer.interrupted);
  }
  if (result.stop == Stop::infeasible || result.stop == Stop::unbounded) {
    result.violation_bound.reset();
    result.expected_violation_bound.reset();
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace pfsddp
