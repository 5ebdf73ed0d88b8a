// Saved policies: loaded again, trained further, and simulated.
#include <doctest/doctest.h>

#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "examples.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using doctest::Approx;

// The problem with a second-stage outcome that is in no distribution, in which some numbers differ.
Problem with_unseen(Problem problem, std::vector<Change> changes) {
  problem.stages[1].outcomes.push_back({.changes = std::move(changes)});
  return problem;
}

std::vector<std::vector<StageRecord>> records_of(const Problem& problem, const SavedPolicy& policy,
                                                 const Settings& settings,
                                                 const std::vector<Scenario>& given = {}) {
  std::vector<std::vector<StageRecord>> records;
  const Result result =
      simulate(problem, policy, settings, given, {.on_scenario = [&](const ScenarioRecord& scenario) {
                 CHECK(scenario.index == count(records));
                 records.emplace_back();
                 for (const StageRecord* stage : scenario.stages) records.back().push_back(*stage);
               }});
  CHECK(result.stop == Stop::simulated);
  return records;
}

TEST_CASE("a loaded policy is the one that was saved, with the same bounds, cost and violation") {
  for (int seed = 0; seed < 300; seed += testing::seed_step) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.markov = seed % 5 == 0;
    recipe.risk = seed % 7 == 0;
    const Problem problem = random_problem(seed, recipe);
    const Method method =
        std::array{Method::pf, Method::pf, Method::pf, Method::paper, Method::penalty}[seed / 24 % 5];
    const Result trained =
        solve(problem, {.method = method, .penalty = 300, .gap = 1e-7, .threads = 1, .join = 1 + seed % 3});
    if (!trained.evaluation) continue;
    REQUIRE_FALSE(misfit(*trained.policy, problem));

    const Result reloaded = solve(problem, {.iterations = 0, .simulations = 0}, {}, &*trained.policy);
    CHECK(reloaded.policy == trained.policy);
    CHECK(reloaded.method == method);
    CHECK(reloaded.violation_bound() == trained.violation_bound());

    const Result simulated = simulate(problem, *trained.policy, {.threads = 1});
    CHECK(simulated.evaluation->exact);
    CHECK(*simulated.cost_bound == Approx(*trained.cost_bound).epsilon(1e-8));
    CHECK(simulated.evaluation->cost == Approx(trained.evaluation->cost).epsilon(1e-7));
    CHECK(simulated.evaluation->tiers.front().worst ==
          Approx(trained.evaluation->tiers.front().worst).epsilon(1e-7));
  }
}

TEST_CASE("training goes on from a saved policy, and from a checkpoint") {
  const Problem problem = long_reservoir().problem();
  std::vector<SavedPolicy> checkpoints;
  const Result first =
      solve(problem, {.gap = 0, .iterations = 3, .simulations = 0},
            {.on_checkpoint = [&](const SavedPolicy& policy) { checkpoints.push_back(policy); },
             .checkpoint_seconds = 0});
  REQUIRE(checkpoints.size() == 2);
  CHECK(checkpoints.back().iterations == 2);
  const Result second = solve(problem, {.gap = 0, .iterations = 30, .simulations = 500}, {}, &*first.policy);
  CHECK(*second.history.front().cost_bound >= *first.cost_bound);
  CHECK(*second.cost_bound > *first.cost_bound);
  CHECK(second.iterations == 30);
  CHECK(second.policy->iterations == 33);
  const Evaluation& evaluation = *second.evaluation;
  CHECK(simulate(problem, *second.policy, {.seed = evaluation.seed, .simulations = 500}).evaluation->cost ==
        Approx(evaluation.cost - evaluation.cost_corrections.begin()->second).epsilon(1e-9));
}

TEST_CASE("a policy of another shape is a misfit") {
  const Problem problem = long_reservoir().problem();
  const SavedPolicy policy = *solve(problem, {.iterations = 2, .simulations = 0}).policy;
  const auto is_refused = [&](const auto& damage) {
    SavedPolicy damaged = policy;
    damage(damaged);
    return misfit(damaged, problem).has_value();
  };
  CHECK_FALSE(is_refused([](SavedPolicy&) {}));
  CHECK(is_refused([](SavedPolicy& p) { p.futures.pop_back(); }));
  CHECK(is_refused([](SavedPolicy& p) { p.futures[3].stage = 99; }));
  CHECK(is_refused([](SavedPolicy& p) { p.futures[1].nodes.emplace_back(); }));
  CHECK(is_refused([](SavedPolicy& p) { p.futures[1].nodes[0].cost[0].slopes.push_back(1); }));
  CHECK(is_refused([](SavedPolicy& p) { p.blocks = 2; }));
  CHECK(is_refused([](SavedPolicy& p) { p.penalty = 5; }));
}

TEST_CASE("one seed gives every policy the same paths") {
  const Problem problem = long_reservoir().problem();
  const auto outcomes = [&](const Settings& training, std::uint64_t seed) {
    std::vector<int> drawn;
    for (const auto& scenario :
         records_of(problem, *solve(problem, training).policy, {.seed = seed, .simulations = 300})) {
      for (const StageRecord& stage : scenario) drawn.push_back(stage.outcome);
    }
    return drawn;
  };
  const Settings young{.iterations = 1, .simulations = 0};
  const Settings penalised{
      .method = Method::penalty, .penalty = 5, .iterations = 9, .seed = 7, .simulations = 0};
  CHECK(outcomes(young, 3).size() == 300 * 12);
  CHECK(outcomes(young, 3) == outcomes(penalised, 3));
  CHECK(outcomes(young, 3) != outcomes(young, 4));
}

TEST_CASE("outside the trained support, hard and ordinary constraints are violated least") {
  const Problem trained =
      Reservoir{.fuel_costs = {50, 10, 10}, .inflows = {4, 6}, .least_release = 4}.problem();
  const SavedPolicy policy = *solve(trained, {.gap = 1e-8}).policy;
  const auto with_inflow = [&](double inflow) {
    const Problem problem =
        with_unseen(trained, {{Field::row_lower, 0, inflow}, {Field::row_upper, 0, inflow}});
    return records_of(problem, policy, {}, {{"drought", {0, 2, 1}}}).front();
  };

  const std::vector<StageRecord> dry = with_inflow(1);
  CHECK(dry[0].columns[Reservoir::volume] == 0);
  CHECK(dry[1].violations[Reservoir::min_release] == Approx(3));
  CHECK_FALSE(dry[1].broke_constraints);

  const std::vector<StageRecord> impossible = with_inflow(-2.5);
  CHECK(impossible[1].broke_constraints);
  CHECK(impossible[1].violations[Reservoir::water] == Approx(2.5));
  CHECK(impossible[1].violations[Reservoir::demand_row] == 0);
  CHECK(impossible[1].violations[Reservoir::min_release] == Approx(4));
  CHECK(impossible[1].cost_parts[0] == Approx(100));
  CHECK_FALSE(impossible[2].broke_constraints);
  CHECK(impossible[2].columns[Reservoir::release] == Approx(6));
}

TEST_CASE("an unseen value that makes a stage unbounded is reported, and gets no invented cost") {
  const Problem trained = Reservoir{.fuel_costs = {50, 10}, .inflows = {4, 6}}.problem();
  const Problem problem =
      with_unseen(trained, {{Field::cost_coefficient, 4, -1}, {Field::row_upper, 1, infinity}});
  const Result result =
      simulate(problem, *solve(trained, {}).policy, {}, std::vector<Scenario>{{"odd", {0, 2}}});
  REQUIRE(result.stop == Stop::unbounded);
  CHECK(result.conflict->members == std::vector<ConflictMember>{{ConflictMember::Kind::rises, 1, 2, 4}});
  CHECK_FALSE(result.evaluation);
}

TEST_CASE("on a small tree, later stages' duals also let the earlier stages adapt") {
  // Water is kept for stage 2 exactly as far as it is needed there, so a unit more demand costs stage 1's
  // fuel.
  const Problem problem = Reservoir{.fuel_costs = {7, 100}, .initial = 14, .discount = 0.5}.problem();
  const Settings settings{.gap = 1e-8, .best_duals = true};
  const Result result = solve(problem, settings);
  CHECK(result.evaluation->stages[1].duals[Reservoir::demand_row].mean == Approx(7 / 0.5));
  CHECK(result.evaluation->stages[1].state_values[0].mean == Approx(-7 / 0.5));
  CHECK(records_of(problem, *result.policy, settings)[0][1].duals[Reservoir::demand_row] == Approx(7 / 0.5));
}

TEST_CASE("a young policy still decides on every path of a problem that lacks recourse") {
  int lawless = 0;
  for (int seed = 0; seed < 60; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {.family = Family::brittle_rivers, .stochastic = true});
    const Result result =
        simulate(problem, *solve(problem, {.iterations = 0, .simulations = 0}).policy, {.threads = 1});
    REQUIRE(result.stop == Stop::simulated);
    lawless += result.evaluation->infeasible_scenarios > 0 ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  CHECK(lawless >= 10);
}

TEST_CASE("duals and state values match finite differences, minimising and maximising") {
  constexpr double step = 1e-3;
  const Reservoir reservoir{.fuel_costs = {20, 35, 90},
                            .inflows = {0.7, 3.1, 12.9},
                            .first_inflow = 0.3,
                            .initial = 14.45,
                            .least_release = 2.5,
                            .discount = 0.8};
  for (const double sign : {1, -1}) {
    for (const Method method : {Method::pf, Method::extensive}) {
      Problem problem = with_costs_scaled(reservoir.problem(), sign);
      problem.sense = sign > 0 ? Sense::minimize : Sense::maximize;
      const Settings settings{.method = method, .gap = 1e-10, .best_duals = true};
      const Evaluation base = *solve(problem, settings).evaluation;
      const auto slope = [&](const Problem& moved) {
        return (solve(moved, settings).evaluation->cost - base.cost) / step;
      };

      Problem fuller = problem;
      fuller.initial_state[0] += step;
      CHECK(base.stages[0].state_values[0].mean == Approx(slope(fuller)));
      CHECK(sign * base.stages[0].state_values[0].mean < 0);
      for (const RowIndex row : {Reservoir::water, Reservoir::demand_row, Reservoir::min_release}) {
        Problem moved = problem;
        moved.stages[0].base.row_lower[row] += step;
        moved.stages[0].base.row_upper[row] += step;
        CHECK(base.stages[0].duals[row].mean == Approx(slope(moved)));
      }
      for (const int t : {1, 2}) {
        Problem moved = problem;
        moved.stages[t].base.row_lower[Reservoir::demand_row] += step;
        moved.stages[t].base.row_upper[Reservoir::demand_row] += step;
        CHECK(problem.stages[t].discount * base.stages[t].duals[Reservoir::demand_row].mean ==
              Approx(slope(moved)));
      }
    }
  }
}

}  // namespace
}  // namespace pfsddp::test
