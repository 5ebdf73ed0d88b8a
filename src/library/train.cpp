#include <atomic>
#include <cmath>
#include <exception>
#include <pfsddp/train.hpp>

#include "app/solve.hpp"
#include "library/handles.hpp"
#include "report/document.hpp"

namespace pfsddp {
namespace {

using library::Access;
using library::refuse;

template <class Number>
void check(std::string_view name, std::optional<Number> value, int least) {
  if (!value || (*value >= least && std::isfinite(*value))) return;
  refuse(Error::Kind::argument, "TrainOptions::{} is {}, and must be a finite number, {} or more", name,
         *value, least);
}

Settings settings_of(const TrainOptions& options) {
  check<double>("gap", options.gap, 0);
  check("iterations", options.iterations, 1);
  check("time_limit", options.time_limit, 0);
  check("simulations", options.simulations, 0);
  check("join", options.join, 1);
  check<int>("threads", options.threads, 0);
  return {.gap = options.gap == default_gap ? std::nullopt : std::optional(options.gap),
          .iterations = options.iterations,
          .time_limit = options.time_limit,
          .seed = options.seed,
          .threads = options.threads,
          .simulations = options.simulations,
          .join = options.join};
}

// The callback's exception waits until the engine has wound up.
app::Transcript run(const app::Model& model, const TrainOptions& options, const SavedPolicy* resumed) {
  app::Transcript transcript;
  transcript.add_model(model);
  app::Solve solve(model, {.settings = settings_of(options)}, transcript);
  std::atomic<bool> stopped = false;
  std::exception_ptr thrown;
  const auto on_iteration = [&](const Iteration& done) {
    if (stopped || !options.on_progress) return;
    try {
      stopped = !options.on_progress({done.number, done.seconds, done.cost_bound, done.violation_bound()});
    } catch (...) {
      thrown = std::current_exception();
      stopped = true;
    }
  };
  const auto interrupted = [&] { return stopped.load(); };
  library::with_standard_errors([&] {
    solve.train({.on_iteration = on_iteration, .interrupted = interrupted}, resumed);
    if (!thrown) solve.explain(interrupted);
  });
  if (thrown) std::rethrow_exception(thrown);
  return transcript;
}

Training::Status status_of(Stop stop) {
  if (stop == Stop::converged) return Training::Status::converged;
  if (stop == Stop::interrupted) return Training::Status::stopped;
  return stop == Stop::numerical_failure || stop == Stop::dead_end ? Training::Status::failed
                                                                   : Training::Status::limit;
}

Error::Kind kind_of(Stop stop) {
  if (stop == Stop::infeasible) return Error::Kind::infeasible;
  return stop == Stop::unbounded ? Error::Kind::unbounded : Error::Kind::numerical;
}

std::vector<Tier> tiers_in(const Problem& problem, const Result& result) {
  std::vector<Tier> tiers;
  for (int k = 0; k < tier_count(problem); ++k) {
    Tier& tier = tiers.emplace_back(problem.priorities[k]);
    if (!result.tiers.empty()) tier.bound = result.tiers[k].least;
    if (!result.evaluation) continue;
    tier.worst = result.evaluation->tiers[k].worst;
    tier.expected = result.evaluation->tiers[k].expected;
  }
  return tiers;
}

Training train_from(const Model& model, const TrainOptions& options, const SavedPolicy* resumed) {
  const app::Model& trained = Access::data(model).trained;
  const Problem& problem = *trained.problem;
  app::Transcript transcript = run(trained, options, resumed);
  report::Findings& findings = transcript.findings;
  Result& result = *findings.result;
  const std::optional<std::string> summary = transcript.summary();
  // Where there is no summary, the last diagnostic says why.
  if (!result.policy) {
    // With one, it was stopped or ran out of time while it looked for the cause.
    throw Error(kind_of(result.stop), summary ? "the model is infeasible or unbounded"
                                              : library::text_of(findings.diagnostics.back()));
  }

  Training training{
      .policy = Access::policy(model, *std::exchange(result.policy, {}), tiers_in(problem, result)),
      .status = status_of(result.stop),
      .iterations = result.iterations,
      .seconds = result.seconds,
      .cost_bound = result.cost_bound,
      .violation_bound = result.violation_bound(),
      .gap = report::gap_of(problem, result, findings.context)};
  if (const std::optional<Evaluation>& evaluation = result.evaluation) {
    training.exact = evaluation->exact;
    training.cost = evaluation->cost;
    if (std::isfinite(evaluation->cost_half_width)) training.cost_half_width = evaluation->cost_half_width;
    training.worst_violation = evaluation->tiers.front().worst;
    training.expected_violation = evaluation->tiers.front().expected;
  }
  training.summary = summary ? *summary : render(findings.diagnostics.back(), false);
  training.json = report::json_text(findings);
  return training;
}

}  // namespace

std::vector<Tier> v1::tiers_of(const Training& training) {
  return Access::data(training.policy).tiers;
}

Training v1::train(const Model& model, const TrainOptions& options) {
  return train_from(model, options, nullptr);
}

Training v1::train(const Policy& policy, const TrainOptions& options) {
  if (options.join) refuse(Error::Kind::argument, "TrainOptions::join cannot change a policy that exists");
  return train_from(policy.model(), options, &Access::data(policy).saved);
}

}  // namespace pfsddp
