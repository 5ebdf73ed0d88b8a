// Problems with integer decisions against their extensive form, and that against enumeration.
#include <doctest/doctest.h>

#include <cmath>

#include "builder.hpp"
#include "dice.hpp"
#include "engine/run/decide.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

enum class Stock { none, continuous, whole };

// Units that give nothing or a narrow range, and pay to start. The load must be met exactly, which whole
// units often cannot do. Some must stay on once started, which can leave a later stage with no decision.
Sheet units(int size, Stock stock, Dice system, Dice stage, Dice luck, std::vector<ColumnIndex>& integers) {
  Sheet sheet(size + (stock == Stock::none ? 0 : 1));
  std::vector<Sheet::State> states;
  states.reserve(size);
  for (int k = 0; k < size; ++k) states.push_back(sheet.state(0, 1, system.between(0, 9)));
  integers.clear();
  for (const auto [before, after] : states) integers.emplace_back(after);
  Terms supply;
  if (stock != Stock::none) {
    const auto [before, after] = sheet.state(0, system.between(2, 4), 0.5);
    supply = {{before, 1}, {after, -1}};
    if (stock == Stock::whole) integers.emplace_back(after);
  }
  Terms running;
  for (const auto [before, after] : states) {
    const int least = system.between(3, 7);
    const int output = sheet.variable(0, infinity, stage.between(1, 6) + luck.between(0, 2));
    sheet.constraint({{output, 1}, {after, -least}}, 0, infinity);
    sheet.constraint({{output, 1}, {after, -least - system.between(0, 2)}}, -infinity, 0);
    sheet.constraint({{sheet.variable(0, infinity, system.between(2, 12)), 1}, {after, -1}, {before, 1}}, 0,
                     infinity);
    if (stage.chance(35)) sheet.hard({{after, 1}, {before, -1}}, 0, infinity, stage.between(0, 3));
    supply.emplace_back(output, 1);
    running.emplace_back(after, 2);
  }
  if (system.chance(40)) {
    supply.emplace_back(sheet.variable(0, 2, 25), 2);
    integers.emplace_back(supply.back().first);
  }
  const double load = luck.between(1, 4 * size + 2);
  sheet.hard(supply, load, load, stage.chance(12) ? 0 : stage.between(1, 3));
  // After exactly one of two units, only a fraction of a unit can meet this.
  if (stage.chance(15))
    sheet.constraint({{states[0].before, 1}, {states[1].before, 1}, {states[0].after, 2}}, 2, 2);
  if (stage.chance(30)) sheet.hard(running, -infinity, luck.between(1, 2 * size), stage.between(0, 2));
  return sheet;
}

Problem random_commitment(int seed, Stock stock, ViolationMeasure measure) {
  Dice dice(seed);
  const Dice system = dice.fork();
  const int size = dice.between(2, 3);
  Problem problem{.measure = measure};
  for (int k = 0; k < size + (stock == Stock::none ? 0 : 1); ++k)
    problem.initial_state.push_back(dice.between(0, 1));
  const int stages = dice.between(2, 3);
  for (int t = 0; t < stages; ++t) {
    const Dice stage_dice = dice.fork();
    std::vector<Sheet> outcomes;
    std::vector<ColumnIndex> integers;
    for (int k = t == 0 || seed % 6 == 0 ? 1 : 2; k > 0; --k)
      outcomes.push_back(units(size, stock, system, stage_dice, dice.fork(), integers));
    Stage& stage = add_stage(problem, outcomes);
    stage.integers = integers;
    stage.discount = std::pow(seed % 2 == 0 ? 1 : 0.9, t);
    if (seed % 7 == 3) stage.risk = {0.5, 0.5};
  }
  std::map<EntityIndex, std::optional<int>> priorities;
  for (const Stage& stage : problem.stages) {
    for (RowIndex i; seed % 3 == 1 && i < stage.rows.end_index(); ++i) {
      if (stage.base.weight[i] > 0) priorities.try_emplace(stage.rows[i], dice.between(1, 2));
    }
  }
  set_tiers(problem, priorities);
  if (seed % 5 != 4) return problem;
  problem.sense = Sense::maximize;
  return with_costs_scaled(problem, -1);
}

// The figures of the objectives in their order, all to be minimised.
std::vector<double> levels_in(const Problem& problem, const Evaluation& evaluation) {
  std::vector<double> levels;
  for (const TierViolation& tier : evaluation.tiers) {
    if (problem.measure == ViolationMeasure::worst) levels.push_back(tier.worst);
    levels.push_back(tier.expected);
  }
  levels.push_back(problem.sense == Sense::minimize ? evaluation.cost : -evaluation.cost);
  return levels;
}

// The sign of the first difference.
int compare_levels(const std::vector<double>& first, const std::vector<double>& second) {
  for (int k = 0; k < count(first); ++k) {
    if (std::abs(first[k] - second[k]) > 2e-6 * (1 + std::abs(second[k])))
      return first[k] < second[k] ? -1 : 1;
  }
  return 0;
}

bool differs_from_relaxation(const Problem& problem, const Result& optimum) {
  const Result loose = solve(relaxed(problem), {.method = Method::extensive});
  if (!optimum.evaluation) return loose.evaluation.has_value();
  return compare_levels(levels_in(problem, *loose.evaluation), levels_in(problem, *optimum.evaluation)) != 0;
}

void check_whole(const Problem& problem, const ScenarioRecord& scenario) {
  for (int t = 0; t < count(problem.stages); ++t) {
    for (const ColumnIndex j : problem.stages[t].integers)
      REQUIRE(scenario.stages[t]->columns[j] == std::round(scenario.stages[t]->columns[j]));
  }
}

const Settings to_the_optimum{.gap = 1e-7, .threads = 1};

TEST_CASE("the extensive form finds the best of all whole values") {
  for (int seed = 0; seed < (testing::is_sanitized ? 18 : 90); seed += 6) {
    CAPTURE(seed);
    const Problem problem = random_commitment(seed, Stock::none, ViolationMeasure::expected);
    std::optional<std::vector<double>> best;
    Problem fixed = relaxed(problem);
    double choices = 1;
    for (const Stage& stage : problem.stages) {
      for (const ColumnIndex j : stage.integers) choices *= stage.base.column_upper[j] + 1;
    }
    if (choices > 600) continue;
    for (int choice = 0; choice < choices; ++choice) {
      for (int t = 0, rest = choice; t < count(problem.stages); ++t) {
        for (const ColumnIndex j : problem.stages[t].integers) {
          const int values = static_cast<int>(problem.stages[t].base.column_upper[j]) + 1;
          fixed.stages[t].base.column_lower[j] = fixed.stages[t].base.column_upper[j] = rest % values;
          rest /= values;
        }
      }
      const Result result = solve(fixed, {.method = Method::extensive});
      if (result.evaluation && (!best || compare_levels(levels_in(problem, *result.evaluation), *best) < 0))
        best = levels_in(problem, *result.evaluation);
    }
    const Result optimum = solve(problem, {.method = Method::extensive});
    REQUIRE(optimum.stop == (best ? Stop::converged : Stop::infeasible));
    if (best) CHECK(compare_levels(levels_in(problem, *optimum.evaluation), *best) == 0);
  }
}

TEST_CASE("with binary states and the expected violation, pf matches the extensive form on every level") {
  const int seeds = testing::is_sanitized ? 20 : 150;
  int differing = 0, violating = 0, infeasible = 0, induced = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_commitment(seed, Stock::none, ViolationMeasure::expected);
    const Result optimum = solve(problem, {.method = Method::extensive});
    const Result result =
        solve(problem, to_the_optimum,
              {.on_scenario = [&](const ScenarioRecord& scenario) { check_whole(problem, scenario); }});
    REQUIRE((optimum.stop == Stop::converged || optimum.stop == Stop::infeasible));
    CHECK(result.stop == optimum.stop);
    differing += differs_from_relaxation(problem, optimum) ? 1 : 0;
    infeasible += optimum.stop == Stop::infeasible ? 1 : 0;
    if (!optimum.evaluation || !result.evaluation) continue;
    CHECK(compare_levels(levels_in(problem, *result.evaluation), levels_in(problem, *optimum.evaluation)) ==
          0);
    CHECK(*result.cost_bound == doctest::Approx(optimum.evaluation->cost).epsilon(2e-6));
    violating += optimum.evaluation->tiers.back().expected > 0 ? 1 : 0;
    const auto has_induced = [](const SavedValueFunction& future) {
      return !future.nodes.front().induced.empty();
    };
    induced += std::ranges::any_of(result.policy->futures, has_induced) ? 1 : 0;
  }
  CHECK(differing > seeds * 3 / 4);
  CHECK(violating > seeds / 3);
  CHECK(infeasible >= seeds / 30);
  CHECK(induced >= seeds / 40);
}

void check_bounds(const Problem& problem, const Result& result, const Evaluation& optimum) {
  const double sign = problem.sense == Sense::minimize ? 1 : -1;
  const auto holds = [](double bound, double value) { return bound <= value + 2e-6 * (1 + std::abs(value)); };
  if (result.cost_bound) CHECK(holds(sign * *result.cost_bound, sign * optimum.cost));
  for (const Iteration& iteration : result.history) {
    if (iteration.cost_bound) CHECK(holds(sign * *iteration.cost_bound, sign * optimum.cost));
  }
  for (int tier = 0; tier < count(result.tiers); ++tier) {
    const TierViolation& least = optimum.tiers[tier];
    CHECK(holds(result.tiers[tier].least,
                problem.measure == ViolationMeasure::worst ? least.worst : least.expected));
    CHECK(holds(result.tiers[tier].expected.value_or(0), least.expected));
  }
}

TEST_CASE("with other states or a worst path, no bound passes the optimum, and no policy beats it") {
  const int seeds = testing::is_sanitized ? 18 : 120;
  int differing = 0, converged = 0, with_gap = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const auto stock = static_cast<Stock>(seed / 2 % 3);
    const bool worst = stock == Stock::none || seed % 4 == 1;
    const Problem problem =
        random_commitment(seed, stock, worst ? ViolationMeasure::worst : ViolationMeasure::expected);
    const Result optimum = solve(problem, {.method = Method::extensive});
    Settings settings = to_the_optimum;
    if (seed % 9 >= 6) settings.integer_cuts = static_cast<IntegerCuts>(seed % 9 - 6);
    const Result result = solve(problem, settings);
    differing += differs_from_relaxation(problem, optimum) ? 1 : 0;
    CHECK((result.stop == Stop::converged || result.stop == Stop::integer_gap ||
           result.stop == Stop::dead_end || result.stop == Stop::infeasible));
    if (result.stop == Stop::infeasible) CHECK(optimum.stop == Stop::infeasible);
    if (result.evaluation) REQUIRE(optimum.evaluation);
    if (!optimum.evaluation) continue;
    check_bounds(problem, result, *optimum.evaluation);
    if (!result.evaluation) continue;
    const int order =
        compare_levels(levels_in(problem, *result.evaluation), levels_in(problem, *optimum.evaluation));
    CHECK(order >= 0);
    if (result.stop == Stop::converged) CHECK(order == 0);
    ++(result.stop == Stop::converged ? converged : with_gap);
  }
  CHECK(differing > seeds * 2 / 3);
  CHECK(converged >= seeds / 3);
  CHECK(with_gap >= seeds / 10);
}

TEST_CASE("integer decisions are the same on any number of threads, in a simulation, and stage by stage") {
  for (const int seed : {1, 2, 5, 8}) {
    CAPTURE(seed);
    const Problem problem =
        random_commitment(seed, seed == 5 ? Stock::continuous : Stock::none, ViolationMeasure::expected);
    const Result alone = solve(problem, to_the_optimum);
    const Result together = solve(problem, {.gap = 1e-7, .threads = 2});
    REQUIRE(alone.policy);
    CHECK(alone.policy == together.policy);
    const Decider decider(problem, *alone.policy);
    const auto step_through = [&](const ScenarioRecord& scenario) {
      StageDecision decision{.state = problem.initial_state, .budgets = decider.first_budgets()};
      double cost = 0;
      for (int t = 0; t < count(problem.stages); ++t) {
        decision = decider.decide(t, decision.state, decision.budgets, scenario.stages[t]->outcome);
        cost += problem.stages[t].discount * decision.record.cost_parts.front();
      }
      CHECK(cost == doctest::Approx(scenario.cost));
    };
    CHECK(simulate(problem, *alone.policy, {}, {}, {step_through}).evaluation->cost ==
          doctest::Approx(alone.evaluation->cost));
  }
}

// The second stage takes a whole number out of what it receives, and may leave at most a quarter.
Problem whole_lots() {
  Problem problem{.initial_state = {0}};
  Sheet first(1);
  const int store = first.state(0, 2, -1).after;
  first.constraint({{store, 1}}, -infinity, 1.5);
  add_stage(problem, {first});
  Sheet second(1);
  const auto [before, after] = second.state(0, 0.25);
  const int lots = second.variable(0, 2);
  second.constraint({{before, 1}, {lots, -1}, {after, -1}}, 0, 0);
  add_stage(problem, {second}).integers = {ColumnIndex(lots)};
  return problem;
}

TEST_CASE("a continuous state without a whole decision gets a cut if one exists, and is else named") {
  const Result stuck = solve(whole_lots(), to_the_optimum);
  CHECK(stuck.stop == Stop::dead_end);
  CHECK(stuck.conflict->stage == 1);
  CHECK(solve(whole_lots(), {.method = Method::extensive}).evaluation->cost == doctest::Approx(-1.25));

  Problem narrow = whole_lots();
  narrow.stages.front().base.column_upper.back() = 1.75;
  const Result cut = solve(narrow, to_the_optimum);
  CHECK(cut.stop == Stop::converged);
  CHECK(cut.evaluation->cost == doctest::Approx(-1.25));
}

}  // namespace
}  // namespace pfsddp::test
