// Trees that are sampled: what "converged" and an interval are worth there.
#include <doctest/doctest.h>

#include <atomic>
#include <cmath>

#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "engine/sddp/estimator.hpp"
#include "examples.hpp"
#include "shapes.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using testing::is_sanitized;

TEST_CASE("on a long lattice, the bound holds and the run converges within its gap of the optimum") {
  for (int seed = 0; seed < (is_sanitized ? 2 : 12); ++seed) {
    CAPTURE(seed);
    const auto [problem, violation, optimum] = random_lattice(seed);
    const Result result = solve(problem, {.gap = 0.005, .threads = 1});
    REQUIRE(result.stop == Stop::converged);
    CHECK_FALSE(result.evaluation->exact);
    CHECK(*result.cost_bound <= optimum + 1e-7);
    CHECK(*result.cost_bound >= optimum - 0.005 * std::abs(optimum));
    CHECK(result.history.front().cost_bound);
  }
}

TEST_CASE("every Markov node has an optimality cut after the first iteration, with or without a floor") {
  Problem problem = random_lattice(1).problem;
  // Two columns that cancel, and that no bound or single row limits.
  for (Stage& stage : problem.stages) {
    const ColumnIndex first = add_column(stage, stage.columns.back(), -infinity, infinity);
    const ColumnIndex second = add_column(stage, stage.columns.back(), -infinity, infinity);
    add_equality(stage, stage.rows.back(), first, second);
    stage.costs.column.insert(stage.costs.column.end(), {first, second});
    stage.base.cost_coefficient.insert(stage.base.cost_coefficient.end(), {1.0, -1.0});
    stage.costs.start.back() += 2;
  }
  const Result result = solve(problem, {.iterations = 1, .simulations = 0});
  CHECK(result.cost_bound);
  for (const SavedValueFunction& future : result.policy->futures) {
    CHECK_FALSE(future.cost_limit);
    for (const NodeCuts& node : future.nodes) CHECK_FALSE(node.cost.empty());
  }
}

TEST_CASE("with few states, a floor that is dear to keep raises the bound as fast as a penalty does") {
  Problem problem{.initial_state = {30}};
  for (int t = 0; t < 40; ++t) {
    std::vector<Sheet> outcomes;
    for (const double inflow : {2, 10, 30}) {
      Sheet& sheet = outcomes.emplace_back(1);
      const auto [before, after] = sheet.state(0, 100);
      const int released = sheet.variable(0, 20);
      sheet.constraint({{after, 1}, {before, -1}, {released, 1}, {sheet.variable(0, infinity), 1}}, inflow,
                       inflow);
      sheet.constraint({{released, 1}, {sheet.variable(0, 8, 1), 1}, {sheet.variable(0, infinity, 300), 1}},
                       20, 20);
      sheet.hard({{after, 1}}, 30, infinity, 1);
    }
    add_stage(problem, outcomes);
  }
  Settings settings{.gap = 0, .iterations = 10, .threads = 1};
  const double bound = solve(problem, settings).cost_bound.value();
  settings.method = Method::penalty;
  settings.penalty = 1000;
  CHECK(bound >= 0.97 * solve(problem, settings).cost_bound.value());
}

TEST_CASE("of the runs that converge on a sample, at most 2% are outside their gap") {
  constexpr int runs = is_sanitized ? 4 : 100;
  constexpr double gap = 0.01;
  int converged = 0;
  int outside = 0;
  int truly_infeasible = 0;
  for (int seed = 0; seed < runs; ++seed) {
    CAPTURE(seed);
    const auto [problem, least, optimum] = random_lake(seed, 9);
    const Result result = solve(problem, {.gap = gap, .iterations = 150, .seed = 1U + seed, .threads = 1});
    CHECK(*result.violation_bound() <= least + 1e-7);
    if (result.stop != Stop::converged) continue;
    ++converged;
    truly_infeasible += least > 0 ? 1 : 0;
    engine::TrainingState policy(problem, {.threads = 1}, &*result.policy);
    const Evaluation exact = engine::evaluate_exactly(policy).evaluation.value();
    if (least == 0) CHECK(*result.cost_bound <= optimum * (1 + 1e-9));
    const bool within = exact.cost - *result.cost_bound <= gap * exact.cost &&
                        exact.tiers.front().expected <= least * (1 + gap) + 1e-4;
    outside += within ? 0 : 1;
  }
  CHECK(100 * converged >= 85 * runs);
  if (testing::takes_every_seed) CHECK(100 * truly_infeasible >= 30 * runs);
  CHECK(outside * 50 <= converged);
}

TEST_CASE("the 95% interval covers a policy's exact value in at least 90% of 200 samples") {
  for (int seed = 0; seed < (is_sanitized ? 1 : 6); ++seed) {
    CAPTURE(seed);
    const Problem problem = random_lake(seed, 8).problem;
    const Result trained =
        solve(problem, {.gap = 0, .iterations = seed < 3 ? 2 : 5, .threads = 1, .simulations = 0});
    engine::TrainingState policy(problem, {.threads = 1}, &*trained.policy);
    const Evaluation exact = engine::evaluate_exactly(policy).evaluation.value();
    int costs_covered = 0;
    int violations_covered = 0;
    for (int sample = 0; sample < 200; ++sample) {
      engine::Estimator estimator(policy, sample, engine::Estimator::Weights::probabilities);
      engine::EvaluationResult found{.trial_points = engine::TrialPoints(problem.stages.size())};
      REQUIRE(estimator.extend_to(60, found));
      const auto covers = [](engine::Interval interval, double value) {
        return std::abs(interval.mean - value) <= interval.half_width + 1e-7 ? 1 : 0;
      };
      costs_covered += covers(estimator.cost(), exact.cost);
      violations_covered += covers(estimator.violation(0), exact.tiers.front().expected);
    }
    CHECK(costs_covered >= 180);
    CHECK(violations_covered >= 180);
  }
}

// Outcome `rare` of three has chance 1e-5, and damages what the next stage repairs for 5e6.
Problem rare_damage(int rare) {
  Problem problem{.initial_state = {0}};
  std::vector<Sheet> outcomes;
  for (int k = 0; k < 3; ++k) {
    Sheet& sheet = outcomes.emplace_back(1);
    const auto [before, after] = sheet.state(0, infinity);
    sheet.constraint({{after, 1}}, k == rare ? 1 : 0, k == rare ? 1 : 0);
    sheet.constraint({{sheet.variable(0, infinity, 1e7), 1}, {before, -1}}, -0.5, infinity);
    sheet.constraint({{sheet.variable(0, infinity), 1}}, 10 * k, 10 * k);
    sheet.add_constant_cost(5);
  }
  std::vector odds(3, (1 - 1e-5) / 2);
  odds[rare] = 1e-5;
  for (int t = 0; t < 20; ++t) add_stage(problem, outcomes, odds);
  return problem;
}

TEST_CASE("a dear state that only unlikely paths reach is in the bound and in the estimate") {
  for (int seed = 0; seed < (is_sanitized ? 1 : 9); ++seed) {
    CAPTURE(seed);
    const Result result = solve(rare_damage(seed % 3), {.seed = 1U + seed});
    REQUIRE(result.stop == Stop::converged);
    CHECK(*result.cost_bound == doctest::Approx(100 + 19 * 50));
    CHECK(result.evaluation->cost == doctest::Approx(100 + 19 * 50));
  }
}

TEST_CASE("a long run has wide passes, unless its iterations or paths are counted") {
  const SolvedProblem lake = random_lake(0, 12);
  const auto paths_in_42_iterations = [&](Settings settings) {
    settings.gap = 0;
    settings.time_limit = 1e6;
    settings.simulations = 0;
    std::atomic<int> iterations = 0;
    const Result result = solve(lake.problem, settings,
                                {.on_iteration = [&](const Iteration&) { ++iterations; },
                                 .interrupted = [&] { return iterations >= 42; }});
    CHECK(*result.cost_bound == doctest::Approx(lake.cost).epsilon(0.01));
    CHECK(*result.cost_bound <= lake.cost * (1 + 1e-9));
    return result.policy->paths_drawn;
  };
  CHECK(paths_in_42_iterations({}) == 41 * 4 + 80);
  CHECK(paths_in_42_iterations({.iterations = 50}) == 42 * 4);
  CHECK(paths_in_42_iterations({.paths = 4}) == 42 * 4);
}

TEST_CASE("no policy is tested on a sample that has fed its training") {
  const Problem problem = long_reservoir().problem();
  const Settings settings{.gap = 0, .iterations = 3, .simulations = 40};
  const Result first = solve(problem, settings);
  const Result resumed = solve(problem, settings, {}, &*first.policy);
  CHECK(first.evaluation->seed != resumed.evaluation->seed);
  CHECK(first.evaluation->seed != settings.seed);
  // The seed that is reported is the one that was used.
  const Result again = simulate(problem, *first.policy, {.seed = first.evaluation->seed, .simulations = 40});
  CHECK(again.evaluation->stages.back().columns[Reservoir::release].mean ==
        doctest::Approx(first.evaluation->stages.back().columns[Reservoir::release].mean));
}

TEST_CASE("the corrected cost parts add up to the estimate") {
  const Problem problem = long_reservoir().problem();
  const Evaluation evaluation = solve(problem, {.gap = 0.01}).evaluation.value();
  double plain = 0;
  for (const StageStatistics& stage : evaluation.stages) plain += stage.cost_parts.front().mean;
  CHECK(plain != doctest::Approx(evaluation.cost).epsilon(1e-6));
  CHECK(plain + evaluation.cost_corrections.begin()->second ==
        doctest::Approx(evaluation.cost).epsilon(1e-9));
}

TEST_CASE("under a risk measure the gap is estimated, and stops the run without converging") {
  Problem problem = random_lake(0, 9).problem;
  for (Stage& stage : problem.stages) stage.risk = {0.4, 0.5};
  const Result result = solve(problem, {.gap = 0.005});
  REQUIRE(result.stop == Stop::gap_estimated);
  engine::TrainingState policy(problem, {}, &*result.policy);
  const double nested = engine::evaluate_exactly(policy).evaluation.value().cost;
  CHECK(*result.cost_bound <= nested * (1 + 1e-9));
  CHECK(result.evaluation->estimate->objective == doctest::Approx(nested).epsilon(0.005));
  CHECK(result.evaluation->cost < 0.95 * nested);  // The plain mean.
}

}  // namespace
}  // namespace pfsddp::test
