// Problems with no optimum, and what is blamed.
#include <doctest/doctest.h>

#include <algorithm>

#include "builder.hpp"
#include "engine/run/solve.hpp"

namespace pfsddp::test {
namespace {

using Kind = ConflictMember::Kind;

const std::array all_methods{Settings{.gap = 1e-8}, Settings{.method = Method::paper, .gap = 1e-8},
                             Settings{.method = Method::penalty, .penalty = 10, .gap = 1e-8},
                             Settings{.method = Method::extensive}};

// At most 10 can be shipped per stage, and in the second outcome of stage 3 at most 5 may be left.
Problem shipping(double opening) {
  Problem problem{.initial_state = {opening}};
  const auto stage = [](double most_left) {
    Sheet sheet(1);
    const auto [before, after] = sheet.state(0, infinity);
    sheet.constraint({{after, 1}, {before, -1}, {sheet.variable(0, 10, 1), 1}}, 0, 0);
    sheet.constraint({{after, 1}}, -infinity, most_left);
    sheet.constraint({{sheet.variable(0, 5), 1}}, 1, 1);  // Has nothing to do with it.
    return sheet;
  };
  add_stage(problem, {stage(infinity)});
  add_stage(problem, {stage(infinity)});
  add_stage(problem, {stage(50), stage(5)});
  return problem;
}

// Buy any amount at 2; then sell at 3, up to the demand.
Problem trading(double demand) {
  Problem problem{.initial_state = {0}};
  Sheet buy(1);
  buy.state(0, infinity, 2);
  add_stage(problem, {buy});
  Sheet hold(1);
  const auto [before, after] = hold.state(0, infinity);
  hold.constraint({{after, 1}, {before, -1}}, 0, 0);
  add_stage(problem, {hold});
  Sheet sell(1);
  const int held = sell.state(0, 0).before;
  const int sold = sell.variable(0, infinity, -3);
  sell.constraint({{sold, 1}, {held, -1}}, -infinity, 0);
  sell.constraint({{sold, 1}}, 1, demand);
  add_stage(problem, {sell});
  return problem;
}

TEST_CASE("an early stage learns to leave a later one a solution") {
  for (const Settings& settings : all_methods) {
    const Result result = solve(shipping(32), settings);
    REQUIRE(result.stop == Stop::converged);
    CHECK(result.evaluation->cost == doctest::Approx(17 + 10.0 / 2));
  }
}

TEST_CASE("an infeasible problem names just the rows, bounds and outcome in conflict") {
  const std::vector<ConflictMember> expected{{Kind::initial_state, 0, -1, 0},
                                             {Kind::row, 0, 0, 0},
                                             {Kind::upper_bound, 0, 0, 2},
                                             {Kind::row, 1, 0, 0},
                                             {Kind::upper_bound, 1, 0, 2},
                                             {Kind::row, 2, 1, 0},
                                             {Kind::row, 2, 1, 1},
                                             {Kind::upper_bound, 2, 1, 2}};
  for (const Settings& settings : all_methods) {
    const Result result = solve(shipping(36), settings);
    REQUIRE(result.stop == Stop::infeasible);
    CHECK(result.conflict->stage == 2);
    CHECK(result.conflict->outcome == 1);
    CHECK(result.conflict->members == expected);
    CHECK_FALSE(result.cost_bound);
    CHECK_FALSE(result.evaluation);
  }
}

TEST_CASE("a stage that is unbounded only for lack of cuts is not called unbounded") {
  for (const Settings& settings : all_methods) {
    for (const double demand : {40.0, 1e9}) {
      const Result result = solve(trading(demand), settings);
      REQUIRE(result.stop == Stop::converged);
      CHECK(result.evaluation->cost == doctest::Approx(-demand));
    }
  }
}

TEST_CASE("an unbounded problem names what grows, and the rows that pass it on") {
  const std::vector<ConflictMember> expected{{Kind::rises, 0, 0, 1}, {Kind::rises, 1, 0, 1},
                                             {Kind::row, 1, 0, 0},   {Kind::rises, 2, 0, 2},
                                             {Kind::row, 2, 0, 0},   {Kind::row, 2, 0, 1}};
  for (const Settings& settings : all_methods) {
    const Result result = solve(trading(infinity), settings);
    REQUIRE(result.stop == Stop::unbounded);
    CHECK(result.conflict->stage == 0);
    CHECK(result.conflict->members == expected);
  }
}

TEST_CASE("it names the outcome that is unbounded, and not what merely could grow") {
  Problem problem;
  std::vector<Sheet> prices;
  for (const double price : {3, -1, 2}) {
    Sheet& sheet = prices.emplace_back(0);
    sheet.variable(0, infinity);
    sheet.variable(0, infinity, price);
  }
  add_stage(problem, {prices[0]});
  add_stage(problem, prices);
  for (const Settings& settings : all_methods) {
    const Result result = solve(problem, settings);
    REQUIRE(result.stop == Stop::unbounded);
    CHECK(result.conflict->stage == 1);
    CHECK(result.conflict->outcome == 1);
    CHECK(result.conflict->members == std::vector<ConflictMember>{{Kind::rises, 1, 1, 1}});
  }
}

TEST_CASE("infeasible comes before unbounded") {
  Problem problem = trading(infinity);
  Sheet impossible(1);
  impossible.state(0, 0);
  impossible.constraint({}, 1, 1);
  add_stage(problem, {impossible});
  for (const Settings& settings : all_methods) CHECK(solve(problem, settings).stop == Stop::infeasible);
}

}  // namespace
}  // namespace pfsddp::test
