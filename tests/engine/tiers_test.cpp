// Several tiers of priority, on seeded random problems.
#include <doctest/doctest.h>

#include <cmath>

#include "about.hpp"
#include "builder.hpp"
#include "engine/run/decide.hpp"
#include "engine/run/explain.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

Problem tiered_problem(int seed) {
  Recipe recipe = recipe_for(seed);
  recipe.markov = seed % 5 < 2;
  recipe.risk = seed % 7 < 3;
  recipe.most_tiers = std::min(4, 2 + seed / 24 % 4);
  return random_problem(seed, recipe);
}

int violated_tiers(const Evaluation& evaluation) {
  return static_cast<int>(
      std::ranges::count_if(evaluation.tiers, [](const TierViolation& tier) { return tier.worst > 0; }));
}

void check_levels(const Problem& problem, const Evaluation& found, const Evaluation& optimum) {
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    CAPTURE(tier);
    CHECK(found.tiers[tier].expected == about(optimum.tiers[tier].expected));
    if (problem.measure == ViolationMeasure::worst)
      CHECK(found.tiers[tier].worst == about(optimum.tiers[tier].worst));
  }
  CHECK(found.cost == about(optimum.cost));
}

TEST_CASE(
    "with up to four tiers, pf matches the extensive form on every level, and so does its saved policy") {
  std::array<int, 5> by_violated_tiers{};
  int averse = 0;
  int with_worst_paths = 0;
  const int seeds = testing::is_sanitized ? 72 : 672;
  for (int seed = 10'000; seed < 10'000 + seeds; ++seed) {
    CAPTURE(seed);
    const Problem problem = tiered_problem(seed);
    const Result reference = solve(problem, {.method = Method::extensive});
    const Result result = solve(problem, {.gap = 1e-7, .threads = 1, .join = 1 + seed % 3});
    CHECK(result.stop == reference.stop);
    if (result.stop != Stop::converged || reference.stop != Stop::converged) continue;
    const Evaluation& optimum = *reference.evaluation;
    check_levels(problem, *result.evaluation, optimum);
    check_levels(problem, simulate(problem, *result.policy, {.threads = 1}).evaluation.value(), optimum);
    for (int tier = 0; tier < tier_count(problem); ++tier)
      CHECK(result.tiers[tier].least == about(reference.tiers[tier].least));
    CHECK(*result.cost_bound == about(optimum.cost));

    ++by_violated_tiers.at(violated_tiers(optimum));
    if (violated_tiers(optimum) < 2) continue;
    averse += is_risk_averse(problem) ? 1 : 0;
    with_worst_paths += problem.measure == ViolationMeasure::worst && !is_deterministic(problem) ? 1 : 0;
  }
  for (const int problems : by_violated_tiers) CHECK(problems >= std::max(1, seeds / 120));
  CHECK(averse >= seeds / 20);
  CHECK(with_worst_paths >= seeds / 20);
}

// The extensive form's own reference: with small whole numbers, weights that are far enough apart rank the
// tiers.
TEST_CASE("under the expected measure, two tiers are the limit of weights that grow apart") {
  int traded = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(
        seed,
        {.family = Family::strict_rivers, .stochastic = seed % 2 == 0, .most_stages = 3, .most_tiers = 2});
    problem.measure = ViolationMeasure::expected;
    if (tier_count(problem) < 2) continue;
    const auto flattened = [&](double factor) {
      Problem flat = problem;
      for (Stage& stage : flat.stages) {
        const auto factor_of = [&](int i) { return tier_of(problem, stage, RowIndex(i)) == 0 ? factor : 1; };
        for (RowIndex i; i < stage.rows.end_index(); ++i) stage.base.weight[i] *= factor_of(i.value);
        for (Outcome& outcome : stage.outcomes) {
          for (Change& change : outcome.changes)
            change.value *= change.field == Field::weight ? factor_of(change.position) : 1;
        }
      }
      for (Entity& entity : flat.entities) entity.tier = 0;
      flat.priorities = {std::nullopt};
      return solve(flat, {.method = Method::extensive}).evaluation.value();
    };
    const Evaluation tiered = solve(problem, {.method = Method::extensive}).evaluation.value();
    const auto sum = [&](double factor) {
      return factor * tiered.tiers[0].expected + tiered.tiers[1].expected;
    };
    const Evaluation far_apart = flattened(1e4);
    CHECK(far_apart.tiers[0].expected == doctest::Approx(sum(1e4)).epsilon(1e-9));
    CHECK(far_apart.cost == about(tiered.cost));
    traded += flattened(1).tiers[0].expected < sum(1) - 1e-6 ? 1 : 0;
  }
  CHECK(traded >= 10);
}

TEST_CASE("a later tier's bound is never above its optimum, however early the run stops") {
  int unsettled = 0;
  for (int seed = 11'000; seed < 11'100; ++seed) {
    CAPTURE(seed);
    const Problem problem = tiered_problem(seed);
    const Result reference = solve(problem, {.method = Method::extensive});
    if (reference.stop != Stop::converged) continue;
    const Result result = solve(problem, {.iterations = 1 + seed % 2, .threads = 1});
    for (int tier = 0; tier < tier_count(problem); ++tier)
      CHECK(result.tiers[tier].least <= reference.tiers[tier].least * (1 + 1e-7) + 1e-7);
    unsettled += result.violation_settled() ? 0 : 1;
  }
  CHECK(unsettled >= 10);
}

TEST_CASE("stepping through a scenario, with a budget for each tier, repeats the simulation") {
  int with_later_budgets = 0;
  for (int seed = 12'000; seed < 12'040; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(
        seed, {.family = Family::strict_rivers, .stochastic = true, .most_stages = 3, .most_tiers = 3});
    problem.measure = ViolationMeasure::worst;
    const SavedPolicy policy = solve(problem, {.gap = 1e-7, .threads = 1}).policy.value();
    const Decider decider(problem, policy);
    with_later_budgets += tier_count(problem) > 1 && decider.first_budgets()[1] > 0 ? 1 : 0;
    const auto repeat = [&](const ScenarioRecord& scenario) {
      StageDecision decision{.state = problem.initial_state, .budgets = decider.first_budgets()};
      std::vector<double> violations(tier_count(problem));
      for (int t = 0; t < count(problem.stages); ++t) {
        decision = decider.decide(t, decision.state, decision.budgets, scenario.stages[t]->outcome);
        for (int tier = 0; tier < count(violations); ++tier) violations[tier] += decision.violations[tier];
      }
      for (int tier = 0; tier < count(violations); ++tier)
        CHECK(violations[tier] == about(scenario.violations[tier]));
    };
    simulate(problem, policy, {.threads = 1}, {}, {repeat});
  }
  CHECK(with_later_budgets >= 10);
}

TEST_CASE(
    "what gave way is put down to earlier tiers alone, and an optimal policy leaves nothing unexplained") {
  int outranked = 0;
  for (int seed = 13'000; seed < 13'080; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(
        seed,
        {.family = Family::strict_rivers, .stochastic = seed % 2 == 0, .most_stages = 3, .most_tiers = 3});
    const Result result = solve(problem, {.method = Method::extensive});
    for (const Attribution& found : explain(problem, {.threads = 1}, result, 60).violations) {
      const int tier = problem.entities[found.entity].tier;
      REQUIRE(found.examined);
      CHECK(found.unavoidable + found.outranked + found.traded == about(found.violation));
      for (const Rival& rival : found.gave_way_to) CHECK(problem.entities[rival.entity].tier < tier);
      for (const Rival& rival : found.rivals) CHECK(problem.entities[rival.entity].tier == tier);
      if (tier == 0) CHECK(found.outranked == 0);
      outranked += found.gave_way_to.empty() ? 0 : 1;
    }
  }
  CHECK(outranked >= 30);
}

// The town and the farms each need 3 a stage, of an inflow of 2 or 6, and a tank holds 1. The town is short
// by 1 in a dry stage unless the tank is full, so the farms must go without whenever that refills it.
TEST_CASE("on a tree that is sampled, tiers converge to the optimum that is known by hand") {
  constexpr int stages = 16;
  Problem problem{.initial_state = {0}};
  for (int t = 0; t < stages; ++t) {
    std::vector<Sheet> outcomes;
    for (const double inflow : {2, 6}) {
      Sheet& sheet = outcomes.emplace_back(1);
      const auto [before, after] = sheet.state(0, 1);
      const int town = sheet.variable(0, 3, 1);
      const int farms = sheet.variable(0, 3, 2);
      sheet.constraint({{after, 1}, {before, -1}, {town, 1}, {farms, 1}}, -infinity, inflow);
      sheet.hard({{town, 1}}, 3, infinity);
      sheet.hard({{farms, 1}}, 3, infinity, 100);
    }
    add_stage(problem, outcomes);
  }
  set_tiers(problem, {{problem.stages[0].rows[RowIndex(1)], 1}, {problem.stages[0].rows[RowIndex(2)], 2}});
  REQUIRE_FALSE(is_evaluated_whole(problem));
  // After the first stage, the tank is full with a chance of a half. The last stage does not refill it.
  const double town_short = 0.5 + (stages - 1) * 0.25;
  const double farms_short = stages * 1.5 + 0.5 + (stages - 2) * 0.25;
  const double cost = (3 * stages - town_short) + 2 * (3 * stages - farms_short);
  for (const ViolationMeasure measure : {ViolationMeasure::expected, ViolationMeasure::worst}) {
    const Result result =
        solve(problem, {.violation = measure, .gap = 1e-3, .threads = 1, .simulations = 100});
    REQUIRE(result.stop == Stop::converged);
    CHECK(result.evaluation->tiers[0].expected == doctest::Approx(town_short).epsilon(1e-3));
    CHECK(result.evaluation->tiers[1].expected == doctest::Approx(100 * farms_short).epsilon(1e-3));
    CHECK(result.evaluation->cost == doctest::Approx(cost).epsilon(1e-3));
    CHECK(result.tiers[1].least <=
          100 * (measure == ViolationMeasure::worst ? 3 * stages : farms_short) + 1e-6);
  }
}

}  // namespace
}  // namespace pfsddp::test
