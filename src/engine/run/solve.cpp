#include "engine/run/solve.hpp"

#include "engine/analysis/conflict.hpp"
#include "engine/analysis/unboundedness.hpp"
#include "engine/extensive/solve_extensive.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/run/scenario_reporter.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/warm_start.hpp"
#include "engine/sddp/train.hpp"

namespace pfsddp {
namespace {

// The side problems need only a sign, or a yes or no.
Settings side_settings(const Settings& settings, const SavedPolicy* resumed) {
  const Method method = resumed != nullptr ? resumed->method : settings.method;
  std::optional<double> price = resumed != nullptr ? resumed->frontier_price : settings.frontier_price;
  if (method == Method::penalty) price = resumed != nullptr ? resumed->penalty : settings.penalty;
  const bool is_priced = price.value_or(infinity) < infinity;
  return {.method = is_priced ? Method::penalty : Method::pf,
          .penalty = is_priced ? *price : 0,
          .gap = 1e-6,
          .iterations = 200,
          .time_limit = time_after_limit(settings),
          .seed = settings.seed,
          .threads = settings.plain ? 1 : settings.threads,
          .communicator = settings.communicator};
}

// Trains, and then reports the scenarios of the last evaluation, if that covered the whole tree.
Result train_and_report(const Problem& problem, const Settings& settings, const Observer& observer,
                        const SavedPolicy* resumed, engine::TrainingHooks hooks) {
  engine::Layers tree;
  if (!problem.cycle && (settings.best_duals || observer.on_scenario))
    hooks.on_tree = [&](engine::Layers& layers) { tree = std::move(layers); };
  Result result = engine::train(problem, settings, observer, resumed, hooks);
  if (!result.evaluation || !result.evaluation->exact || tree.empty() || result.stop == Stop::interrupted)
    return result;
  if (settings.best_duals && observer.on_activity) observer.on_activity({Activity::Kind::solving_for_duals});

  engine::ScenarioReporter reporter(
      problem,
      settings.best_duals
          ? engine::optimal_duals(problem, result, time_after_limit(settings, 0.5), observer.interrupted)
          : engine::TreeDuals{},
      observer.on_scenario);
  reporter.add(tree);
  std::move(reporter).finish(*result.evaluation);
  return result;
}

}  // namespace

engine::UnboundedTest unbounded_test_for(const Problem& problem, const Settings& settings,
                                         const Observer& observer, const SavedPolicy* resumed) {
  return [&problem, aside = side_settings(settings, resumed),
          quiet = Observer{.interrupted = observer.interrupted}] {
    const auto simulate_aside = [&](const Problem& other, const SavedPolicy& policy,
                                    const ScenarioSink& sink) {
      simulate(other, policy, aside, {}, {.on_scenario = sink});
    };
    return engine::find_unbounded_ray(problem, aside, quiet, simulate_aside);
  };
}

Result solve(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed, const Guide* guide) {
  const engine::Stopwatch stopwatch(settings.time_limit, observer.interrupted);
  const engine::UnboundedTest unbounded_test = unbounded_test_for(problem, settings, observer, resumed);
  engine::TrainingHooks hooks{unbounded_test};
  if (guide != nullptr) {
    hooks.warm_start = [&](const engine::TrainingState& training, const engine::Stopwatch& running) {
      return open_by_guide(training, *guide, settings, running);
    };
  }
  Result result = settings.method == Method::extensive && resumed == nullptr
                      ? engine::solve_extensive(problem, settings, observer)
                      : train_and_report(problem, settings, observer, resumed, std::move(hooks));
  if (result.stop == Stop::unbounded && !result.conflict) result.conflict = unbounded_test();
  // A problem with an unbounded ray may have no feasible policy at all. And saved induced constraints have
  // lost their certificates. In both cases the constraints are solved by themselves.
  if (result.stop == Stop::unbounded || (result.stop == Stop::infeasible && resumed != nullptr)) {
    Settings aside = side_settings(settings, resumed);
    aside.method = Method::pf;
    if (Result constraints =
            engine::train(engine::constraints_only(problem), aside, {.interrupted = observer.interrupted});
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
    result.tiers.clear();
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace pfsddp
