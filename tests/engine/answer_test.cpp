// Results against answers worked out by hand.
#include <doctest/doctest.h>

#include "engine/graph/blocks.hpp"
#include "engine/policy/risk.hpp"
#include "engine/run/solve.hpp"
#include "examples.hpp"

namespace pfsddp::test {
namespace {

using doctest::Approx;

const std::array exact_methods{Settings{.gap = 1e-8}, Settings{.gap = 1e-8, .join = 2},
                               Settings{.method = Method::extensive}};

Evaluation optimum(const Problem& problem, const Settings& settings) {
  const Result result = solve(problem, settings);
  REQUIRE(result.stop == Stop::converged);
  return *result.evaluation;
}

TEST_CASE("among equal violations, cost decides; and the violation is reported in the row's own units") {
  const Problem problem = Reservoir{.fuel_costs = {10, 50}, .least_release = 10, .weight = 3}.problem();
  for (const Settings& settings : exact_methods) {
    const Evaluation evaluation = optimum(problem, settings);
    CHECK(evaluation.cost == Approx(100));
    CHECK(evaluation.tiers.front().worst == Approx(30));
    CHECK(evaluation.stages[0].violations[Reservoir::min_release].mean == Approx(10));
    CHECK(evaluation.stages[0].violation_probability[Reservoir::min_release] == 1);
    CHECK(evaluation.stages[1].violations[Reservoir::min_release].max == 0);
    CHECK(evaluation.stages[1].columns[Reservoir::release].mean == Approx(10));
    CHECK(evaluation.stages[0].cost_parts[0].mean == Approx(100));
  }
}

TEST_CASE("statistics cover the scenarios") {
  const Problem problem =
      Reservoir{.fuel_costs = {1, 1}, .inflows = {0, 2, 8, 14}, .initial = 0, .least_release = 4}.problem();
  for (const Settings& settings : exact_methods) {
    const Evaluation evaluation = optimum(problem, settings);
    CHECK(evaluation.exact);
    CHECK(evaluation.scenarios == 4);
    CHECK(evaluation.tiers.front().worst == Approx(8));
    CHECK(evaluation.tiers.front().expected == Approx(5.5));
    const StageStatistics& second = evaluation.stages[1];
    CHECK(second.violation_probability[Reservoir::min_release] == Approx(0.5));
    CHECK(second.columns[Reservoir::release].min == 0);
    CHECK(second.columns[Reservoir::release].mean == Approx(5));
    CHECK(second.columns[Reservoir::release].max == Approx(10));
  }
}

TEST_CASE("duals are in each stage's own money and the model's own sense") {
  const Problem cost = Reservoir{.fuel_costs = {10, 50}, .initial = 6, .discount = 0.5}.problem();
  Problem profit = with_costs_scaled(cost, -1);
  profit.sense = Sense::maximize;
  for (const Settings& settings : exact_methods) {
    for (const double sign : {1, -1}) {
      const Evaluation evaluation = optimum(sign > 0 ? cost : profit, settings);
      CHECK(evaluation.cost == Approx(sign * 200));
      CHECK(evaluation.stages[0].duals[Reservoir::water].mean == Approx(sign * -25));
      CHECK(evaluation.stages[1].duals[Reservoir::water].mean == Approx(sign * -50));
      CHECK(evaluation.stages[0].duals[Reservoir::demand_row].mean == Approx(sign * 10));
    }
  }
}

TEST_CASE("no safeguard's price shows in a dual") {
  // A unit more of water in stage 1, at the same violation, is best used in stage 2.
  const Problem problem = Reservoir{.fuel_costs = {10, 50}, .initial = 9, .least_release = 6}.problem();
  for (const Settings& settings : exact_methods) {
    const Evaluation evaluation = optimum(problem, settings);
    CHECK(evaluation.cost == Approx(270));
    CHECK(evaluation.stages[0].duals[Reservoir::water].mean == Approx(-50));
    CHECK(evaluation.stages[0].duals[Reservoir::min_release].mean == Approx(40));
  }
}

TEST_CASE("a one-in-a-million violation is avoided under either measure") {
  Problem problem{.initial_state = {0}};
  Sheet buy(1);
  buy.state(0, infinity, 1);
  add_stage(problem, {buy});
  std::vector<Sheet> needs;
  for (const double need : {0, 8}) {
    Sheet& sheet = needs.emplace_back(1);
    sheet.hard({{sheet.state(0, 0).before, 1}}, need, infinity);
  }
  add_stage(problem, needs, {1 - 1e-6, 1e-6});
  for (Settings settings : exact_methods) {
    for (const ViolationMeasure measure : {ViolationMeasure::worst, ViolationMeasure::expected}) {
      settings.violation = measure;
      const Evaluation evaluation = optimum(problem, settings);
      CHECK(evaluation.cost == Approx(8));
      CHECK(evaluation.tiers.front().worst == 0);
    }
  }
}

TEST_CASE(
    "a hard constraint a trillion times lighter than another is met, or the run is not called converged") {
  Problem problem;
  Sheet sheet(0);
  sheet.hard({{sheet.variable(0, 10, 1), 1}}, 3, infinity, 1e6);
  sheet.hard({{sheet.variable(0, 10, 1), 1}}, 4, infinity, 1e-6);
  add_stage(problem, {sheet});
  for (const Settings& settings : exact_methods) {
    const Result result = solve(problem, settings);
    CHECK((result.stop != Stop::converged || result.evaluation->cost == Approx(7)));
  }
}

TEST_CASE("a penalty of zero ignores the hard constraints") {
  const Problem problem = Reservoir{.fuel_costs = {10, 50}, .least_release = 4}.problem();
  const Result result = solve(problem, {.method = Method::penalty, .penalty = 0, .gap = 1e-8});
  CHECK(result.evaluation->cost == Approx(100));
  CHECK(result.evaluation->tiers.front().worst == Approx(4));
  CHECK_FALSE(result.violation_bound());
  CHECK_FALSE(misfit(*result.policy, problem));
}

TEST_CASE("risk weights put the share on the dearest tail") {
  const std::vector<double> probabilities{0.25, 0.5, 0.25};
  const std::vector<double> costs{1, 5, 9};
  CHECK(engine::risk_weights({}, probabilities, costs) == probabilities);
  CHECK(engine::risk_weights({0.5, 1}, probabilities, costs) == std::vector{0.0, 0.5, 0.5});
  CHECK(engine::risk_weights({0, 0.5}, probabilities, costs) == std::vector{0.125, 0.25, 0.625});
}

TEST_CASE("blocks that a priced row really does tie together still give the right answer") {
  // Two reservoirs must each release 4, but the grid takes only 5 of their output.
  Problem problem{.initial_state = {9, 20}};
  Sheet sheet(2);
  const std::array volumes{sheet.state(0, 30), sheet.state(0, 30)};
  Terms grid{{sheet.variable(0, infinity, 7), 1}};
  double weight = 3;
  for (const auto [before, after] : volumes) {
    const int release = sheet.variable(0, infinity);
    sheet.constraint({{after, 1}, {before, -1}, {release, 1}}, 0, 0);
    sheet.hard({{release, 1}}, 4, infinity, weight--);
    grid.emplace_back(release, 1);
  }
  sheet.constraint(grid, 5, 5);
  for (int t = 0; t < 3; ++t) add_stage(problem, {sheet});
  CHECK(engine::find_blocks(problem).count == 2);
  for (const Settings& settings : exact_methods) {
    CHECK(optimum(problem, settings).tiers.front().worst == Approx(3 * 3 + 2 * 6));
  }
}

}  // namespace
}  // namespace pfsddp::test
