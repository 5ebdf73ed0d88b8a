// Explanations, against what solving altered problems shows.
#include "engine/run/explain.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "engine/run/solve.hpp"
#include "examples.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using doctest::Approx;
using Kind = ConflictMember::Kind;

const Settings exactly{.gap = 1e-8, .threads = 1};
const Settings one_lp{.method = Method::extensive};

// `change(stage, outcome, values)` may alter anything.
template <class Change>
Problem altered(Problem problem, const Change& change) {
  for (int t = 0; t < count(problem.stages); ++t) {
    Stage& stage = problem.stages[t];
    std::vector<StageValues> all;
    for (int outcome = 0; outcome < count(stage.outcomes); ++outcome)
      change(t, outcome, all.emplace_back(realize(stage, outcome)));
    stage.base = all.front();
    for (int outcome = 0; outcome < count(all); ++outcome)
      stage.outcomes[outcome].changes = differences(stage.base, all[outcome]);
  }
  return problem;
}

// Whether the members of a conflict can all hold, as ordinary constraints, when nothing else need.
bool can_hold(const Problem& problem, const std::vector<ConflictMember>& members) {
  const auto has = [&](const ConflictMember& member) { return std::ranges::count(members, member) > 0; };
  Problem bare = altered(problem, [&](int t, int outcome, StageValues& values) {
    for (RowIndex i; i < values.weight.end_index(); ++i) {
      values.weight[i] = 0;
      if (has({Kind::row, t, outcome, i.value})) continue;
      values.row_lower[i] = -infinity;
      values.row_upper[i] = infinity;
    }
    for (ColumnIndex j; j < values.column_lower.end_index(); ++j) {
      if (!has({Kind::lower_bound, t, outcome, j.value})) values.column_lower[j] = -infinity;
      if (!has({Kind::upper_bound, t, outcome, j.value})) values.column_upper[j] = infinity;
    }
    std::ranges::fill(values.cost_coefficient, 0);
  });
  // A stage in front frees the initial states that are not members.
  Sheet start(count(bare.initial_state));
  for (int k = 0; k < count(bare.initial_state); ++k) {
    const double room = has({Kind::initial_state, 0, -1, k}) ? 0 : infinity;
    start.state(bare.initial_state[k] - room, bare.initial_state[k] + room);
  }
  add_stage(bare, {start});
  std::ranges::rotate(bare.stages, bare.stages.end() - 1);
  const Stop stop = solve(bare, one_lp).stop;
  REQUIRE((stop == Stop::converged || stop == Stop::infeasible));
  return stop == Stop::converged;
}

// In a tree, one member stands for several nodes, so fewer may do elsewhere.
void check_conflict(const Problem& problem, const std::optional<Conflict>& conflict, bool minimal) {
  REQUIRE(conflict);
  CHECK(conflict->leeways.size() == conflict->members.size());
  CHECK_FALSE(can_hold(problem, conflict->members));
  for (int k = 0; minimal && is_deterministic(problem) && k < count(conflict->members); ++k) {
    std::vector<ConflictMember> others = conflict->members;
    others.erase(others.begin() + k);
    CHECK(can_hold(problem, others));
  }
}

// The least mean violation of one hard constraint, when the others do not count.
double least_alone(const Problem& problem, EntityIndex constraint) {
  Problem alone = altered(problem, [&](int t, int /*outcome*/, StageValues& values) {
    for (RowIndex i; i < values.weight.end_index(); ++i) {
      if (values.weight[i] == 0 || problem.stages[t].rows[i] == constraint) continue;
      values.row_lower[i] = -infinity;
      values.row_upper[i] = infinity;
    }
    std::ranges::fill(values.cost_coefficient, 0);
  });
  alone.measure = ViolationMeasure::expected;
  return solve(alone, one_lp).violation_bound().value();
}

double sum_of(const std::vector<Rival>& rivals) {
  double sum = 0;
  for (const Rival& rival : rivals) sum += rival.added;
  return sum;
}

// The parts add up, and a trade has a cause that outweighs it in the order of objectives.
void check_parts(const Attribution& attribution) {
  REQUIRE(attribution.examined);
  CHECK(std::min({attribution.unavoidable, attribution.traded, attribution.unforced}) >= 0);
  CHECK((attribution.unavoidable + attribution.traded + attribution.unforced) / attribution.violation ==
        Approx(1));
  CHECK((sum_of(attribution.rivals) >= attribution.traded * (1 - 1e-3) || attribution.added_to_worst > 0));
  CHECK((attribution.traded > 0 || (attribution.rivals.empty() && attribution.added_to_worst == 0)));
}

void check_attribution(const Problem& problem, const Attribution& attribution) {
  check_parts(attribution);
  CHECK(std::abs(attribution.unavoidable - least_alone(problem, attribution.entity)) <=
        2e-4 * attribution.violation);
  CHECK(attribution.unforced == 0);
  if (attribution.unavoidable > 0) check_conflict(problem, attribution.forced_by, true);
  if (attribution.traded == 0) return;
  if (is_deterministic(problem) || attribution.traded_in)
    check_conflict(problem, attribution.traded_in, false);
}

TEST_CASE("on random problems, every violation and conflict has the causes that are given for it") {
  int conflicts = 0;
  int unavoidable = 0;
  int traded = 0;
  int temporary = 0;
  for (int seed = 0; seed < 160; seed += testing::seed_step) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.most_stages = 4;
    recipe.markov = seed % 3 == 0;
    const Problem problem = random_problem(seed, recipe);
    const Settings settings = seed % 5 == 0 ? one_lp : exactly;
    const Result result = solve(problem, settings);
    const Explanation explanation = explain(problem, settings, result, 1e3);
    if (result.stop == Stop::infeasible) {
      ++conflicts;
      check_conflict(problem, result.conflict, true);
    }
    if (result.stop != Stop::converged) continue;
    double total = 0;
    for (const Attribution& attribution : explanation.violations) {
      check_attribution(problem, attribution);
      total += attribution.violation;
      unavoidable += attribution.unavoidable > 0 ? 1 : 0;
      traded += attribution.traded > 0 ? 1 : 0;
    }
    CHECK(total == Approx(result.evaluation->tiers.front().expected));
    for (const Temporary& found : explanation.temporary) {
      ++temporary;
      CHECK(least_alone(problem, found.entity) == 0);
      CHECK(found.act_from.value() < found.stages.front());
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(std::min({conflicts, unavoidable, traded, temporary}) >= 5);
}

// Each hard constraint's weights grow by up to 1e6, and each outcome's odds fall by up to 1e3.
Problem with_far_weights_and_odds(Problem problem, int seed) {
  std::mt19937_64 dice(seed);
  std::map<EntityIndex, double> factors;
  for (Stage& stage : problem.stages) {
    for (const EntityIndex entity : stage.rows) factors.try_emplace(entity, std::pow(10.0, dice() % 7));
    for (std::vector<Realization>& distribution : stage.distributions) {
      double total = 0;
      for (Realization& realization : distribution)
        total += realization.probability /= std::pow(10.0, dice() % 4);
      for (Realization& realization : distribution) realization.probability /= total;
    }
  }
  return altered(problem, [&](int t, int /*outcome*/, StageValues& values) {
    for (RowIndex i; i < values.weight.end_index(); ++i)
      values.weight[i] *= factors.at(problem.stages[t].rows[i]);
  });
}

TEST_CASE("on random problems with weights and odds far apart, a trade outweighs what it saves") {
  int for_rivals = 0;
  int for_worst = 0;
  int outweighed = 0;
  for (int seed = 0; seed < 320; seed += testing::seed_step) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.most_stages = 3;
    recipe.stochastic = seed % 7 != 0;
    const Problem problem = with_far_weights_and_odds(random_problem(seed, recipe), seed);
    const Settings optimal = seed % 5 == 0 ? one_lp : Settings{.gap = 1e-8, .iterations = 100, .threads = 1};
    const Settings early{.iterations = 1, .threads = 1, .join = 1};
    const Settings cheap{.method = Method::penalty, .penalty = 1e-4, .iterations = 20, .threads = 1};
    for (const Settings& settings : {optimal, early, cheap}) {
      CAPTURE(settings.iterations.value_or(0));
      const Result result = solve(problem, settings);
      if (!result.evaluation) continue;
      for (const Attribution& attribution : explain(problem, settings, result, 1e3).violations) {
        check_parts(attribution);
        CHECK(std::abs(attribution.unavoidable - least_alone(problem, attribution.entity)) <=
              2e-4 * attribution.violation);
        if (attribution.traded > 0)
          ++(sum_of(attribution.rivals) < attribution.traded / 2 ? for_worst : for_rivals);
        // An optimal policy has a cause for all but the tolerance of training.
        if (result.violation_settled())
          CHECK(attribution.unforced <= 1e-5 * result.evaluation->tiers.front().expected);
        outweighed += attribution.outweighed.empty() ? 0 : 1;
      }
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(std::min({for_rivals, for_worst, outweighed}) >= 5);
}

// Four units serve either a light hard constraint now, or a heavy one in a drought. A jam violates the heavy
// one whatever is done, and so is the worst scenario: any violation of the light one would add to it.
Problem jam_or_drought(double weight, double jam, double drought) {
  Problem problem{.initial_state = {4}};
  const auto sheet_with = [](double rain, double most_release) {
    Sheet sheet(1);
    const auto [before, after] = sheet.state(0, 20);
    const int release = sheet.variable(0, most_release);
    sheet.constraint({{after, 1}, {before, -1}, {release, 1}}, rain, rain);
    return std::pair(sheet, Terms{{release, 1}});
  };
  auto [first, irrigated] = sheet_with(0, 20);
  first.hard(irrigated, 4, infinity);
  add_stage(problem, {first});
  std::vector<Sheet> outcomes;
  for (auto [sheet, river] : {sheet_with(0, 0), sheet_with(0, 20), sheet_with(8, 20)}) {
    sheet.hard(river, -infinity, infinity);  // Keeps the place of the first stage's.
    sheet.hard(river, 4, infinity, weight);
    outcomes.push_back(sheet);
  }
  add_stage(problem, outcomes, {jam, drought, 1 - jam - drought});
  return problem;
}

TEST_CASE("the worst scenario is found as a cause at any weight and odds") {
  for (const double weight : {1e-6, 1.0, 1e3, 1e5, 1e6, 1e7, 1e8}) {
    for (const auto& odds : {std::pair(1e-2, 5e-4), {0.3, 0.3}, {1e-6, 0.1}, {1e-8, 1e-7}, {0.1, 1e-4}}) {
      const auto [jam, drought] = odds;
      CAPTURE(weight);
      CAPTURE(odds.first);
      const Problem problem = jam_or_drought(weight, jam, drought);
      const Explanation explanation = explain(problem, exactly, solve(problem, exactly));
      REQUIRE(explanation.violations.size() == 1);
      const Attribution& attribution = explanation.violations.front();
      CHECK(attribution.unavoidable / (weight * jam) == Approx(4).epsilon(1e-4));
      CHECK(attribution.traded / (weight * drought) == Approx(4).epsilon(1e-4));
      CHECK(attribution.rivals.size() == 1);
      CHECK(sum_of(attribution.rivals) == Approx(4).epsilon(1e-4));
      CHECK(attribution.added_to_worst == Approx(4).epsilon(1e-4));
    }
  }
}

// A cost keeps x at 0, where it violates the hard constraints that ask for 4. Above 1, it violates the last.
std::vector<Attribution> under_low_penalty(const std::vector<double>& weights, double last_weight) {
  Sheet sheet(0);
  const int x = sheet.variable(0, 10, 1);
  for (const double weight : weights) sheet.hard({{x, 1}}, 4, infinity, weight);
  sheet.hard({{x, 1}}, -infinity, 1, last_weight);
  Problem problem;
  add_stage(problem, {sheet});
  const Settings cheap{.method = Method::penalty, .penalty = 1e-3, .gap = 1e-8};
  return explain(problem, cheap, solve(problem, cheap)).violations;
}

TEST_CASE("a trade is a reason only as far as it adds at least what it saves") {
  for (const double last_weight : {1.0, 2.0}) {
    const Attribution attribution = under_low_penalty({1}, last_weight).at(0);
    CHECK(attribution.unforced == Approx(1));
    CHECK(attribution.traded == Approx(3));
    CHECK(sum_of(attribution.rivals) == Approx(3 * last_weight));
    CHECK(attribution.outweighed.empty());
  }
  const Attribution losing = under_low_penalty({1}, 1e-3).at(0);
  CHECK(losing.traded == 0);
  CHECK(losing.unforced == Approx(4));
  CHECK(sum_of(losing.outweighed) == Approx(3e-3));

  // Neither of two outweighs the last alone, but one decision saves both.
  const Attribution shared = under_low_penalty({1, 1}, 1.5).at(0);
  CHECK(shared.traded == 0);
  CHECK(sum_of(shared.outweighed) == Approx(4.5));
}

// Without foresight, a full reservoir of 30 is gone after three stages. The hard constraint then needs 12
// more of it.
TEST_CASE("a hard constraint that is met by saving water names the last stage at which to start") {
  Problem problem{.initial_state = {30}};
  for (int t = 0; t < 6; ++t) {
    Sheet sheet(1);
    const auto [before, after] = sheet.state(0, 30);
    const int release = sheet.variable(0, 10, -1);
    sheet.constraint({{after, 1}, {before, -1}, {release, 1}}, 0, 0);
    sheet.hard({{release, 1}}, t >= 4 ? 6 : 0, infinity);
    add_stage(problem, {sheet});
  }
  for (const Settings& settings : {exactly, Settings{.join = 3}, Settings{.join = 6}, one_lp}) {
    const Explanation explanation = explain(problem, settings, solve(problem, settings));
    CHECK(explanation.violations.empty());
    REQUIRE(explanation.temporary.size() == 1);
    const Temporary& temporary = explanation.temporary.front();
    CHECK(temporary.stages == std::vector{4, 5});
    CHECK(temporary.largest == Approx(6));
    CHECK(temporary.act_from == 1);
    CHECK(temporary.last_iteration.has_value() == (settings.method == Method::pf && settings.join != 6));
  }
}

TEST_CASE("what a low penalty lets through is avoidable") {
  const Problem problem = Reservoir{.fuel_costs = {50, 10}, .least_release = 4}.problem();
  const Settings cheap{.method = Method::penalty, .penalty = 1, .gap = 1e-8};
  const Attribution attribution = explain(problem, cheap, solve(problem, cheap)).violations.at(0);
  CHECK(attribution.violation == Approx(4));
  CHECK(attribution.unforced == Approx(4));
  CHECK_FALSE(attribution.forced_by);
}

TEST_CASE("on a large tree, a hard constraint is examined on the scenario that violates it most") {
  Reservoir reservoir = long_reservoir();
  reservoir.least_release = 2;
  const Problem problem = reservoir.problem();
  const Settings settings{.iterations = 60, .threads = 1, .simulations = 100};
  const Attribution attribution = explain(problem, settings, solve(problem, settings)).violations.at(0);
  REQUIRE(attribution.scenario);
  // The driest: 10 + 11 x 1 of water, for 12 x 2.
  CHECK(attribution.scenario->outcomes == std::vector<int>(12, 0));
  CHECK(attribution.unavoidable == Approx(3));
  CHECK(attribution.forced_by.value().members.size() ==
        1 + 12 * 3 + 1);  // Water, the hard constraint and no spill, in each stage.
}

TEST_CASE("a large problem is examined block by block, with the same answer") {
  constexpr int dams = 40;
  Problem problem{.initial_state = std::vector<double>(dams, 100)};
  for (int t = 0; t < 170; ++t) {
    Sheet sheet(dams);
    std::vector<Sheet::State> volumes(dams);
    for (Sheet::State& volume : volumes) volume = sheet.state(0, 100);
    Terms energy{{sheet.variable(0, infinity, 1), 1}};
    for (const auto [before, after] : volumes) {
      energy.emplace_back(sheet.variable(0, infinity), 1);
      sheet.constraint({{after, 1}, {before, -1}, {energy.back().first, 1}}, 0, 0);
      sheet.hard({{energy.back().first, 1}}, energy.size() == 2 ? 1 : 0.5, infinity);
    }
    sheet.constraint(energy, 30, infinity);
    add_stage(problem, {sheet});
  }
  const Explanation explanation = explain(problem, one_lp, solve(problem, one_lp));
  REQUIRE(explanation.violations.size() == 1);
  CHECK(explanation.violations.front().relaxed);
  CHECK(explanation.violations.front().unavoidable == Approx(70));
}

TEST_CASE("without time, violations are listed and nothing is claimed of them") {
  const Problem problem = Reservoir{.fuel_costs = {50, 10}, .least_release = 10}.problem();
  const Attribution attribution =
      explain(problem, exactly, solve(problem, exactly), {}, [] { return true; }).violations.at(0);
  CHECK_FALSE(attribution.examined);
  CHECK(attribution.violation == Approx(10));
}

TEST_CASE("a trace shows exactly the cuts of the policy, and changes nothing") {
  int traced_cuts = 0;
  for (int seed = 0; seed < 32; ++seed) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.markov = seed % 3 == 0;
    const Problem problem = random_problem(seed, recipe);
    const Settings settings{.method = std::array{Method::pf, Method::paper, Method::penalty}.at(seed / 2 % 3),
                            .penalty = 20,
                            .iterations = 8,
                            .plain = true};
    std::map<std::tuple<int, int, trace::ObjectiveKind>, std::vector<double>> told;
    const auto listen = [&](const trace::Event& event) {
      const auto* cut = std::get_if<trace::Cut>(&event);
      if (cut != nullptr && cut->kept) told[{cut->stage, cut->node, cut->goal}].push_back(cut->cut.intercept);
    };
    const Result result = solve(problem, settings, {.on_trace = listen});
    CHECK(result.policy == solve(problem, settings).policy);
    for (int t = 1; result.policy && t < count(problem.stages); ++t) {
      for (int node = 0; node < count(problem.stages[t].distributions); ++node) {
        const NodeCuts& cuts = result.policy->futures[t].nodes[node];
        int goal = 0;
        for (const std::vector<SavedCut>* family : families_of(cuts)) {
          CHECK(std::ranges::equal(*family, told[{t, node, static_cast<trace::ObjectiveKind>(goal++)}], {},
                                   &SavedCut::intercept));
          traced_cuts += count(*family);
        }
      }
    }
  }
  CHECK(traced_cuts > 100);
}

}  // namespace
}  // namespace pfsddp::test
