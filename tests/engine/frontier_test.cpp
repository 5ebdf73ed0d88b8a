// The frontier against the extensive form with a limit on the violation, on seeded random problems.
#include "engine/run/frontier.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "engine/extensive/extensive_form.hpp"
#include "engine/run/explain.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "random_problem.hpp"
#include "shapes.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using engine::Objectives;

// The best cost with the last tier's expected violation at most `violation`, and the earlier tiers held to
// `earlier`. It uses no price, and none of the frontier's code.
double best_cost_within(const Problem& problem, const std::vector<TierBound>& earlier, double violation) {
  const int last = tier_count(problem) - 1;
  const bool worst = problem.measure == ViolationMeasure::worst && !is_deterministic(problem);
  const engine::PolicyGraph graph = engine::make_graph(problem, {.worst_first_tiers = worst ? last : 0});
  engine::ExtensiveForm form = make_extensive_form(graph);
  const auto limit = [&](engine::Level level, double amount, double scale) {
    form.program.column_upper[form.violations[level]] =
        (amount / graph.objectives[level].unit + 1e-9) * scale;
  };
  for (int tier = 0; tier < last; ++tier) {
    if (worst) limit(Objectives::worst(tier), earlier[tier].least, 1);
    limit(Objectives::expected(tier), earlier[tier].expected.value_or(earlier[tier].least),
          form.weight_scale);
  }
  limit(Objectives::expected(last), violation, form.weight_scale);
  for (const lp::Term& term : form.cost) form.program.cost[term.column] += term.value;
  lp::Solver solver(std::move(form.program), {.warm_simplex = false});
  REQUIRE(solver.solve() == lp::Status::optimal);
  return solver.solution().objective / form.weight_scale * graph.units.cost;
}

doctest::Approx close_to(double value) {
  return doctest::Approx(value).epsilon(2e-5);
}

void check_curve(const Problem& problem, const Frontier& frontier, const std::vector<TierBound>& least) {
  const std::vector<FrontierPoint>& points = frontier.points;
  const double sign = problem.sense == Sense::minimize ? 1 : -1;
  CHECK(frontier.end == Frontier::End::complete);
  for (int k = 0; k < count(points); ++k) {
    const FrontierPoint& point = points[k];
    CHECK(point.cost == close_to(best_cost_within(problem, least, point.violation)));
    if (k + 1 == count(points) && frontier.endless) continue;
    // Between two points, and past the last, the curve is the line of its price.
    const double step = k + 1 < count(points) ? (points[k + 1].violation - point.violation) / 2 : 1000;
    CHECK(point.cost - sign * point.price * step ==
          close_to(best_cost_within(problem, least, point.violation + step)));
  }
  for (const auto& [violation, cost] : frontier.bound) {
    const double best = best_cost_within(problem, least, std::max(violation, points.front().violation));
    CHECK(sign * (cost - best) <= 1e-5 * (1 + std::abs(best)));
  }
}

TEST_CASE(
    "the frontier is that of the extensive form with a limit on the violation, and each policy is its "
    "point") {
  int curved = 0;
  int tiered = 0;
  int endless = 0;
  const int seeds = testing::is_sanitized ? 48 : 240;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.markov = seed % 5 == 0;
    recipe.most_stages = 4;
    recipe.most_tiers = 1 + seed / 12 % 3;
    const Problem problem = random_problem(seed, recipe);
    if (!has_hard_rows(problem)) continue;
    const Result first = solve(problem, {.method = Method::extensive, .frontier_price = infinity});
    const Frontier frontier =
        trace_frontier(problem, {.threads = 1}, {.most_points = 200, .keep_policies = true});
    REQUIRE(frontier.first.stop == first.stop);
    if (first.stop != Stop::converged) continue;
    CHECK(frontier.points.front().violation == close_to(first.tiers.back().least));
    check_curve(problem, frontier, first.tiers);
    for (const FrontierPoint& point : frontier.points) {
      const Evaluation again = simulate(problem, point.policy.value(), {.threads = 1}).evaluation.value();
      CHECK(again.tiers.back().expected == close_to(point.violation));
      CHECK(again.cost == close_to(point.cost));
    }
    curved += frontier.points.size() > 2 ? 1 : 0;
    tiered += frontier.points.size() > 1 && tier_count(problem) > 1 ? 1 : 0;
    endless += frontier.endless ? 1 : 0;
  }
  CHECK(curved >= seeds / 6);
  CHECK(tiered >= seeds / 6);
  CHECK(endless >= std::max(1, seeds / 120));
}

TEST_CASE("so it is by the extensive form's own prices, which also serve a risk measure") {
  int curved = 0;
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {.family = static_cast<Family>(seed % 2),
                                                  .stochastic = true,
                                                  .maximize = seed % 3 == 0,
                                                  .risk = true,
                                                  .most_stages = 3,
                                                  .most_tiers = 1 + seed / 2 % 2});
    if (!has_hard_rows(problem)) continue;
    const Frontier frontier = trace_frontier(problem, {.method = Method::extensive}, {.most_points = 200});
    check_curve(problem, frontier, frontier.first.tiers);
    curved += frontier.points.size() > 2 ? 1 : 0;
  }
  CHECK(curved >= 10);
}

TEST_CASE("what the first unit saves is the frontier's first price, and the cuts never claim less") {
  int positive = 0;
  const int seeds = testing::is_sanitized ? 18 : 60;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(seed, {.family = static_cast<Family>(seed % 2),
                                            .stochastic = true,
                                            .most_stages = 3,
                                            .most_tiers = 1 + seed / 2 % 2});
    if (!has_hard_rows(problem)) continue;
    const Result result = solve(problem, {.gap = 1e-7, .threads = 1});
    const FirstSaving saving = explain(problem, {.threads = 1}, result, 60).first_saving.value();
    const double price = trace_frontier(problem, {.threads = 1}, {.most_points = 200}).points.front().price;
    CHECK(saving.exact);
    CHECK(saving.amount == doctest::Approx(price).epsilon(1e-4));
    if (problem.measure == ViolationMeasure::expected)
      CHECK(result.first_saving.value().amount >= price * (1 - 1e-4));
    positive += price > 0 ? 1 : 0;
  }
  CHECK(positive >= seeds / 3);
}

TEST_CASE("a limit on the points, or a wider gap, gives fewer, and says how far off the curve may be") {
  Problem problem;
  Frontier whole;
  for (int seed = 0; whole.points.size() < 8 || whole.points.back().cost > 0.5 * whole.points.front().cost;
       ++seed) {
    problem = random_problem(seed, {.family = Family::strict_rivers, .stochastic = true, .most_stages = 3});
    whole = trace_frontier(problem, {.threads = 1}, {.most_points = 200});
  }
  const Frontier few = trace_frontier(problem, {.threads = 1}, {.most_points = 3});
  CHECK(few.points.size() == 3);
  CHECK(few.end == Frontier::End::point_limit);
  CHECK(few.gap > 1e-4);
  const Frontier rough = trace_frontier(problem, {.gap = 0.05, .threads = 1}, {.most_points = 200});
  CHECK(rough.end == Frontier::End::complete);
  CHECK(rough.points.size() < whole.points.size());
  CHECK(rough.gap <= 0.05);
}

TEST_CASE("on a tree that is sampled, the points lie near the true curve, and the bound below it") {
  const auto [problem, least, optimum] = random_lake(2, 9);
  REQUIRE_FALSE(is_evaluated_whole(problem));
  const Frontier frontier =
      trace_frontier(problem, {.gap = 0.02, .threads = 1},
                     {.most_points = testing::is_sanitized ? 2 : 4, .keep_policies = true});
  REQUIRE(frontier.points.size() > 1);
  CHECK(frontier.points.front().violation == doctest::Approx(least).epsilon(0.02));
  CHECK(frontier.points.front().cost == doctest::Approx(optimum).epsilon(0.02));
  CHECK(frontier.bound.front().cost <= optimum * (1 + 1e-6));
  for (const FrontierPoint& point : frontier.points) {
    // A plain mean on other paths must agree with the point's estimate.
    const Evaluation plain =
        simulate(problem, *point.policy, {.seed = 7, .threads = 1, .simulations = 2000}).evaluation.value();
    CHECK(std::abs(plain.cost - point.cost) <= 2 * (plain.cost_half_width + point.cost_half_width));
    CHECK(std::abs(plain.tiers[0].expected - point.violation) <=
          2 * (plain.tiers[0].half_width + point.violation_half_width));
  }
}

}  // namespace
}  // namespace pfsddp::test
