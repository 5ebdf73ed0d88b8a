// SDDP against the extensive form, on seeded random problems.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "builder.hpp"
#include "engine/run/decide.hpp"
#include "engine/run/solve.hpp"
#include "random_problem.hpp"
#include "shapes.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

constexpr double accuracy = 1e-5;
const Settings tight{.gap = 1e-7, .threads = 1};

doctest::Approx near(double value) {
  return doctest::Approx(value).epsilon(accuracy);
}

double first_level(const Problem& problem, const Evaluation& evaluation) {
  return problem.measure == ViolationMeasure::worst ? evaluation.tiers.front().worst
                                                    : evaluation.tiers.front().expected;
}

Result extensive_form(const Problem& problem) {
  const Result result = solve(problem, {.method = Method::extensive});
  REQUIRE(
      (result.stop == Stop::converged || result.stop == Stop::infeasible || result.stop == Stop::unbounded));
  return result;
}

void check_agreement(const Problem& problem, const Result& result, const Result& reference) {
  REQUIRE(result.stop == reference.stop);
  if (reference.stop != Stop::converged) {
    REQUIRE(result.conflict);
    CHECK_FALSE(result.conflict->members.empty());
    return;
  }
  const Evaluation& optimum = *reference.evaluation;
  CHECK(result.violation_settled());
  CHECK(result.evaluation->cost == near(optimum.cost));
  CHECK(*result.cost_bound == near(optimum.cost));
  CHECK(result.evaluation->tiers.front().expected == near(optimum.tiers.front().expected));
  CHECK(first_level(problem, *result.evaluation) == near(first_level(problem, optimum)));
  CHECK(*result.violation_bound() == near(first_level(problem, optimum)));
}

// Checks the bounds as they were announced, in each iteration whose violation was already the least.
Result solve_watching_bounds(const Problem& problem, const Result& reference) {
  std::vector<Iteration> live;
  Result result = solve(problem, tight, {.on_iteration = [&](const Iteration& it) { live.push_back(it); }});
  if (!reference.evaluation) return result;
  const double sign = problem.sense == Sense::minimize ? 1 : -1;
  const double optimum = reference.evaluation->cost;
  const auto holds = [&](const Iteration& it) {
    return !it.cost_bound || sign * (*it.cost_bound - optimum) <= 1e-7 * (1 + std::abs(optimum));
  };
  const double least = first_level(problem, *reference.evaluation);
  const double least_expected = reference.evaluation->tiers.front().expected;
  for (const Iteration& it : live) {
    CHECK(*it.violation_bound() <= least + 1e-7 * (1 + least));
    const double expected = it.tiers.front().expected.value_or(*it.violation_bound());
    if (*it.violation_bound() >= least - 1e-9 && expected >= least_expected - 1e-9) CHECK(holds(it));
  }
  for (const Iteration& it : result.history) CHECK(holds(it));
  return result;
}

// Whether the first stage's greedy decision leads to a state with no solution.
bool lacks_recourse(const Problem& problem) {
  Problem greedy = problem;
  greedy.stages.resize(1);
  const Result first = solve(greedy, {.method = Method::extensive});
  if (!first.evaluation || problem.stages[0].outcomes.size() > 1) return false;
  Problem rest = problem;
  rest.stages.erase(rest.stages.begin());
  for (int k = 0; k < count(rest.initial_state); ++k) {
    rest.initial_state[k] = first.evaluation->stages[0].columns[problem.stages[0].outgoing[k]].mean;
  }
  return solve(rest, {.method = Method::extensive}).stop == Stop::infeasible;
}

TEST_CASE("pf finds the extensive form's violation and cost, and its bounds hold on the way") {
  struct Census {
    int feasible = 0, truly_infeasible = 0, lacking_recourse = 0;
  };
  std::array<Census, 4> census{};  // By stochastic and maximised.
  int lawless = 0;
  int unbounded = 0;
  for (int seed = 0; seed < 720; seed += testing::seed_step) {
    CAPTURE(seed);
    const Recipe recipe = recipe_for(seed);
    const Problem problem = random_problem(seed, recipe);
    const Result reference = extensive_form(problem);
    check_agreement(problem, solve_watching_bounds(problem, reference), reference);

    lawless += reference.stop == Stop::infeasible ? 1 : 0;
    unbounded += reference.stop == Stop::unbounded ? 1 : 0;
    if (!reference.evaluation) continue;
    Census& kind = census[(is_deterministic(problem) ? 0 : 2) + (recipe.maximize ? 1 : 0)];
    ++(reference.evaluation->tiers.front().worst > 0 ? kind.truly_infeasible : kind.feasible);
    kind.lacking_recourse += lacks_recourse(problem) ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  for (const Census& kind : census) {
    CHECK(kind.feasible >= 20);
    CHECK(kind.truly_infeasible >= 20);
    CHECK(kind.lacking_recourse >= 2);
  }
  CHECK(lawless >= 20);
  CHECK(unbounded >= 10);
}

TEST_CASE("so it does with Markov nodes, risk measures and very unlikely paths") {
  for (int seed = 1000; seed < 1240; seed += testing::seed_step) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.stochastic = true;
    recipe.markov = seed % 3 != 0;
    recipe.risk = seed % 3 != 1;
    recipe.lopsided = seed % 5 < 2;
    const Problem problem = random_problem(seed, recipe);
    const Result reference = extensive_form(problem);
    check_agreement(problem, solve_watching_bounds(problem, reference), reference);
  }
}

TEST_CASE("a bound of 1e15 that stands for none never gives a wrong answer") {
  int converged = 0;
  for (int seed = 5000; seed < 5200; seed += testing::seed_step) {
    CAPTURE(seed);
    Problem problem = random_problem(seed, {.family = Family::matrices, .stochastic = seed % 2 == 0});
    const Result reference = extensive_form(problem);
    if (reference.stop != Stop::converged) continue;
    for (Stage& stage : problem.stages) {
      for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j) {
        stage.base.column_lower[j] = std::max(stage.base.column_lower[j], -1e15);
        stage.base.column_upper[j] = std::min(stage.base.column_upper[j], 1e15);
      }
    }
    for (const Settings& settings : {tight, Settings{.method = Method::extensive}}) {
      const Result result = solve(problem, settings);
      CHECK(result.stop != Stop::infeasible);
      if (result.stop != Stop::converged) continue;
      CHECK(result.evaluation->cost == near(reference.evaluation->cost));
      ++converged;
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(converged > 150);
}

TEST_CASE("limits of unlike sizes that never bind change no answer") {
  int infeasible = 0;
  int truly_infeasible = 0;
  for (int seed = 6000; seed < 6200; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    const Result reference = extensive_form(problem);
    if (reference.stop == Stop::unbounded) continue;
    const Problem limited = with_far_limits(problem, seed);
    check_agreement(problem, solve(limited, tight), reference);
    check_agreement(problem, solve(limited, {.method = Method::extensive}), reference);
    infeasible += reference.evaluation ? 0 : 1;
    truly_infeasible += reference.violation_bound() > 0 ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  CHECK(infeasible >= 10);
  CHECK(truly_infeasible >= 40);
}

TEST_CASE("decisions that only rows limit give the same answer, and a floor that holds") {
  int floors = 0;
  for (int seed = 7000; seed < 7200; seed += testing::seed_step) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.markov = seed % 2 == 0;
    const Problem problem = random_problem(seed, recipe);
    const Result reference = extensive_form(problem);
    const Result result = solve_watching_bounds(with_bounds_as_rows(problem), reference);
    check_agreement(problem, result, reference);
    floors += result.policy && result.policy->futures.front().cost_limit ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  CHECK(floors >= 140);
}

TEST_CASE("long chains of nearly parallel induced constraints are solved") {
  int long_chains = 0;
  for (int seed = 0; seed < 60; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_fund(seed);
    const Result result = solve(problem, {.gap = 1e-7, .seed = 1U + seed, .threads = 1});
    check_agreement(problem, result, extensive_form(problem));
    const auto has_induced = [](const SavedValueFunction& future) {
      return !future.nodes.front().induced.empty();
    };
    long_chains += result.policy && std::ranges::count_if(result.policy->futures, has_induced) >= 3 ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  CHECK(long_chains >= 25);
}

TEST_CASE("with many states, smoothing and joining give the same answer, and stepping repeats it") {
  int joined = 0;
  for (int seed = 8000; seed < 8024; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(
        seed, {.family = static_cast<Family>(seed % 2), .most_stages = 7, .further_states = 16});
    const Result reference = extensive_form(problem);
    const Result result = solve(problem, tight);
    check_agreement(problem, result, reference);
    if (!result.policy) continue;
    joined += result.policy->futures.size() < problem.stages.size() ? 1 : 0;
    // A state that is off by a rounding error leaves the nominal plan, so both ways of deciding are taken.
    for (const double error : {0.0, 1e-12}) {
      const Decider decider(problem, *result.policy);
      StageDecision decision{.state = problem.initial_state};
      double cost = 0;
      for (int t = 0; t < count(problem.stages); ++t) {
        decision.state.front() += error;
        decision = decider.decide(t, decision.state, decision.budgets, 0);
        REQUIRE(decision.status == StageDecision::Status::decided);
        cost += problem.stages[t].discount * decision.record.cost_parts.front();
      }
      CHECK(cost == near(reference.evaluation->cost));
    }
  }
  CHECK(joined >= 12);
}

// Stage `t` and those after it, from that state and under that stage's first outcome.
Problem rest_from(Problem problem, int t, std::vector<double> state) {
  problem.stages.erase(problem.stages.begin(), problem.stages.begin() + t);
  problem.initial_state = std::move(state);
  problem.stages.front().outcomes.resize(1);
  problem.stages.front().distributions = {{{0, 1}}};
  return problem;
}

TEST_CASE("a stage's own duals and state values lie between the finite differences of the optimum") {
  constexpr double step = 1e-3;
  int nonzero_and_unique = 0;
  for (int seed = 9000; seed < 9060; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem =
        random_problem(seed, {.stochastic = seed % 2 == 0, .maximize = seed % 3 == 0, .most_stages = 4});
    const Result result = solve(problem, {.gap = 1e-9, .threads = 1});
    if (result.stop != Stop::converged || result.evaluation->tiers.front().worst > 0) continue;
    const double sign = problem.sense == Sense::minimize ? 1 : -1;
    const Decider decider(problem, *result.policy);
    std::vector<double> state = problem.initial_state;
    for (int t = 0; t < 2; ++t) {
      const StageDecision decision = decider.decide(t, state, {}, 0);
      const Problem rest = rest_from(problem, t, state);
      const double optimum = extensive_form(rest).evaluation->cost;
      // Only the optimal values of the extensive form are read.
      const auto check_slope = [&](double claimed, const auto& shift) {
        int agreeing = 0;
        for (const double change : {step, -step}) {
          Problem shifted = rest;
          shift(shifted, change);
          const Result other = extensive_form(shifted);
          if (!other.evaluation || other.evaluation->tiers.front().worst > 0) continue;
          const double rise =
              sign * ((other.evaluation->cost - optimum) / problem.stages[t].discount - claimed * change);
          CHECK(rise >= -1e-5);
          agreeing += rise <= 1e-5 ? 1 : 0;
        }
        nonzero_and_unique += agreeing == 2 && claimed != 0 ? 1 : 0;
      };
      for (int k = 0; k < count(state); ++k)
        check_slope(decision.record.state_values[k],
                    [&](Problem& shifted, double change) { shifted.initial_state[k] += change; });
      for (RowIndex i; i < problem.stages[t].rows.end_index(); ++i) {
        check_slope(decision.record.duals[i], [&](Problem& shifted, double change) {
          shifted.stages.front().base.row_lower[i] += change;
          shifted.stages.front().base.row_upper[i] += change;
        });
      }
      state = decision.state;
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(nonzero_and_unique >= 150);
}

TEST_CASE("joined stages and the plain algorithm give the same answer") {
  for (int seed = 2000; seed < 2120; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    const Result reference = extensive_form(problem);
    check_agreement(problem, solve(problem, {.gap = 1e-7, .threads = 1, .join = 3}), reference);
    check_agreement(problem, solve(problem, {.gap = 1e-7, .plain = true}), reference);
  }
}

TEST_CASE("scaling the costs or the weights scales the answer and changes nothing else") {
  for (int seed = 0; seed < 240; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    const Result base = solve(problem, tight);
    const auto check_scaled = [&](const Problem& changed, double money, double weight) {
      CAPTURE(money);
      const Result result = solve(changed, tight);
      REQUIRE(result.stop == base.stop);
      if (!base.evaluation) return;
      CHECK(result.evaluation->cost / money == near(base.evaluation->cost));
      CHECK(*result.cost_bound / money == near(*base.cost_bound));
      CHECK(*result.violation_bound() / weight == near(*base.violation_bound()));
      CHECK(result.evaluation->tiers.front().expected / weight ==
            near(base.evaluation->tiers.front().expected));
      CHECK(first_level(problem, *result.evaluation) / weight ==
            near(first_level(problem, *base.evaluation)));
    };
    check_scaled(with_costs_scaled(problem, 1e6), 1e6, 1);
    check_scaled(with_costs_scaled(problem, 1e-6), 1e-6, 1);
    check_scaled(scaled(problem, Field::weight, 1000), 1, 1000);
  }
}

TEST_CASE("the paper's algorithm finds the least violation, and the least cost when that is zero") {
  int dearer = 0;
  for (int seed = 3000; seed < 3120; seed += testing::seed_step) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    const Result reference = extensive_form(problem);
    if (!reference.evaluation) continue;
    const Result result = solve(problem, {.method = Method::paper, .gap = 1e-7, .threads = 1});
    REQUIRE(result.evaluation);
    const double least = first_level(problem, *reference.evaluation);
    CHECK(first_level(problem, *result.evaluation) == near(least));
    CHECK(result.cost_bound_proven == (least == 0));
    if (least == 0) check_agreement(problem, result, reference);
    dearer += result.evaluation->cost != near(reference.evaluation->cost) ? 1 : 0;
  }
  if (!testing::takes_every_seed) return;
  CHECK(dearer > 10);
}

TEST_CASE("a high penalty finds the least expected violation, and is never part of the cost") {
  for (int seed = 4000; seed < 4120; seed += testing::seed_step) {
    CAPTURE(seed);
    Problem problem = random_problem(seed, recipe_for(seed));
    problem.measure = ViolationMeasure::expected;
    const Result reference = extensive_form(problem);
    if (!reference.evaluation) continue;
    const double penalty = 1e5;
    const Result result =
        solve(problem, {.method = Method::penalty, .penalty = penalty, .gap = 1e-9, .threads = 1});
    REQUIRE(result.stop == Stop::converged);
    const Evaluation& optimum = *reference.evaluation;
    CHECK_FALSE(result.violation_bound());
    CHECK(result.evaluation->tiers.front().expected == near(optimum.tiers.front().expected));
    CHECK(result.evaluation->cost == near(optimum.cost));
    const double sign = problem.sense == Sense::minimize ? 1 : -1;
    CHECK(*result.cost_bound == near(optimum.cost + sign * penalty * optimum.tiers.front().expected));
  }
}

}  // namespace
}  // namespace pfsddp::test
