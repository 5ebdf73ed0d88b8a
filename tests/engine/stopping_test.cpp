// Statuses are earned, and no number depends on the threads.
#include <doctest/doctest.h>

#include <atomic>
#include <barrier>
#include <cmath>
#include <thread>

#include "engine/parallel/communicator.hpp"
#include "engine/run/solve.hpp"
#include "examples.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

Problem small_tree() {
  Reservoir reservoir = long_reservoir();
  reservoir.fuel_costs.resize(6);
  return reservoir.problem();
}

TEST_CASE("a limit is not convergence") {
  const Result result = solve(small_tree(), {.gap = 1e-8, .iterations = 1});
  CHECK(result.stop == Stop::iteration_limit);
  CHECK(result.iterations == 1);
  CHECK(result.evaluation->exact);
  CHECK(*result.gap > 1e-8);
  CHECK(solve(small_tree(), {.gap = 1e-8, .time_limit = 0}).stop == Stop::time_limit);
  CHECK(solve(small_tree(), {.method = Method::extensive, .time_limit = 0}).stop == Stop::time_limit);
}

TEST_CASE("a gap of zero runs to a limit, or to a stall if there is none") {
  const Result limited = solve(small_tree(), {.gap = 0, .iterations = 60});
  CHECK(limited.stop == Stop::iteration_limit);
  CHECK(limited.history.size() == 60);
  CHECK(*limited.gap < 1e-9);
  CHECK(solve(small_tree(), {.gap = 0}).stop == Stop::stalled);
}

TEST_CASE("without a gap, a cheap run goes on to the optimum") {
  const double optimum = solve(small_tree(), {.method = Method::extensive}).evaluation->cost;
  const Result asked = solve(small_tree(), {.gap = default_gap});
  const Result unasked = solve(small_tree(), {});
  CHECK(unasked.stop == Stop::converged);
  CHECK(unasked.iterations > asked.iterations);
  CHECK(*unasked.cost_bound == doctest::Approx(optimum).epsilon(1e-8));
  CHECK(unasked.evaluation->cost == doctest::Approx(optimum).epsilon(1e-8));
}

TEST_CASE("an interruption ends the evaluation that follows a limit, and keeps the paths finished") {
  std::atomic<int> done = 0;
  const Result result = solve(long_reservoir().problem(), {.gap = 0, .iterations = 3, .simulations = 100'000},
                              {.interrupted = [&] { return done >= 16; },
                               .on_activity = [&](const Activity& activity) { done = activity.paths_done; }});
  CHECK(result.stop == Stop::interrupted);
  CHECK(result.evaluation->scenarios == 16);
  CHECK(result.policy);
}

TEST_CASE("an interruption keeps what was learned") {
  std::atomic<bool> interrupted = false;
  const Result result = solve(long_reservoir().problem(), {.gap = 0},
                              {.on_iteration = [&](const Iteration& it) { interrupted = it.number == 3; },
                               .interrupted = [&] { return interrupted.load(); }});
  CHECK(result.stop == Stop::interrupted);
  CHECK(result.iterations == 3);
  CHECK(*result.cost_bound > 0);
}

TEST_CASE("on a large tree, convergence needs the whole interval within the gap") {
  const Problem problem = long_reservoir().problem();
  const Result result = solve(problem, {.gap = 0.01});
  REQUIRE(result.stop == Stop::converged);
  const Evaluation& evaluation = *result.evaluation;
  CHECK_FALSE(evaluation.exact);
  CHECK(evaluation.cost_half_width > 0);
  CHECK(std::abs(evaluation.cost - *result.cost_bound) + evaluation.cost_half_width <=
        0.01 * evaluation.cost);
  CHECK(evaluation.tiers.front().worst == 0);

  const Result unproven = solve(problem, {.gap = 0.001, .iterations = 3});
  CHECK(unproven.lacks == Lack::cost);
  CHECK(*unproven.proven_gap > *unproven.gap);
  const Result unevaluated = solve(problem, {.iterations = 5, .simulations = 0});
  CHECK_FALSE(unevaluated.evaluation);
  CHECK_FALSE(unevaluated.gap);
}

TEST_CASE("the worst path is found although sampling would not draw it") {
  // Only eleven dry stages in a row, one path in 177,147, fall short by this much.
  Reservoir reservoir = long_reservoir();
  reservoir.least_release = 2;
  const Result result = solve(reservoir.problem(), {.gap = 0, .iterations = 60, .simulations = 50});
  CHECK(*result.violation_bound() == doctest::Approx(12 * 2 - 10 - 11));
  CHECK(result.evaluation->tiers.front().worst == doctest::Approx(3));
}

// A reserve is bought once, and each later stage loses a unit of it with chance 0.2. Only a path of chance
// 0.2^19 needs all 19 units, and nothing on the likely paths hints at it.
Problem leaking_reserve(double weight, double most_bought) {
  Problem problem{.initial_state = {0}};
  Sheet buy(1);
  buy.state(0, most_bought, 1);
  add_stage(problem, {buy});
  std::vector<Sheet> losses;
  for (const double loss : {0, 1}) {
    Sheet& sheet = losses.emplace_back(1);
    const auto [before, after] = sheet.state(-100, 100);
    sheet.constraint({{before, 1}, {after, -1}}, loss, loss);
    sheet.hard({{after, 1}}, 0, infinity, weight);
  }
  for (int t = 1; t < 20; ++t) add_stage(problem, losses, {0.8, 0.2});
  return problem;
}

TEST_CASE("a long run of bad luck is provided for, under a hard or an ordinary constraint") {
  for (const double weight : {1, 0}) {
    const Result result = solve(leaking_reserve(weight, 100), {});
    REQUIRE(result.stop == Stop::converged);
    CHECK(result.evaluation->cost == doctest::Approx(19));
  }
  CHECK(solve(leaking_reserve(0, 18), {}).stop == Stop::infeasible);
  CHECK(*solve(leaking_reserve(1, 17), {}).violation_bound() == doctest::Approx(1 + 2));
}

TEST_CASE("multipliers do not compound into a numerical failure over a long, risk-averse horizon") {
  Reservoir reservoir{
      .inflows = {1, 5, 5, 12}, .initial = 6, .capacity = 14, .least_release = 4, .weight = 2};
  for (int t = 0; t < 60; ++t) reservoir.fuel_costs.push_back(20 + 23 * (t % 4));
  Problem problem = reservoir.problem();
  for (Stage& stage : problem.stages) stage.risk = {0.4, 0.6};
  const Result result = solve(problem, {.iterations = testing::is_sanitized ? 30 : 120, .simulations = 100});
  REQUIRE((result.stop == Stop::iteration_limit || result.stop == Stop::gap_estimated));
  CHECK(*result.violation_bound() == doctest::Approx(2 * (60 * 4 - 6 - 59)));
  // No path can cost more than this.
  CHECK(*result.cost_bound < 60 * 10 * 89);
}

TEST_CASE("the extensive form of a huge tree is refused") {
  Reservoir reservoir = long_reservoir();
  reservoir.fuel_costs.resize(120, 10);
  CHECK(solve(reservoir.problem(), {.method = Method::extensive}).stop == Stop::too_large);
}

std::vector<double> figures_of(const Result& result) {
  std::vector<double> figures{static_cast<double>(result.stop)};
  for (const Iteration& it : result.history) {
    figures.insert(figures.end(),
                   {it.cost_bound.value_or(0), it.violation_bound().value_or(0), it.cost.value_or(0)});
  }
  if (!result.evaluation) return figures;
  figures.insert(figures.end(), {result.evaluation->cost, result.evaluation->tiers.front().expected});
  for (const StageStatistics& stage : result.evaluation->stages) {
    for (const Spread& spread : stage.columns) figures.push_back(spread.mean);
    for (const Spread& spread : stage.duals) figures.push_back(spread.mean);
  }
  return figures;
}

TEST_CASE("every number is the same for any number of threads, and changes with the seed") {
  for (int seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    CHECK(figures_of(solve(problem, {.gap = 1e-7, .threads = 1})) ==
          figures_of(solve(problem, {.gap = 1e-7, .threads = 4})));
  }
  const auto sampled = [](std::uint64_t seed, int threads) {
    return figures_of(
        solve(long_reservoir().problem(),
              {.gap = 0, .iterations = 20, .seed = seed, .threads = threads, .simulations = 300}));
  };
  CHECK(sampled(1, 1) == sampled(1, 2));
  CHECK(sampled(1, 1) != sampled(2, 1));
}

// Each member is a thread here.
std::vector<Result> solve_on_ranks(const Problem& problem, const Settings& settings, int size,
                                   const Observer& last_members = {}) {
  std::vector<Bytes> board(size);
  std::barrier meeting(size);
  std::vector<Result> results(size);
  std::vector<std::jthread> members;
  members.reserve(size);
  for (int rank = 0; rank < size; ++rank) {
    members.emplace_back([&, rank] {
      const Communicator communicator{rank, size, [&](const Bytes& message) {
                                        board[rank] = message;
                                        meeting.arrive_and_wait();
                                        std::vector<Bytes> all = board;
                                        meeting.arrive_and_wait();
                                        return all;
                                      }};
      Settings own = settings;
      own.communicator = &communicator;
      results[rank] = solve(problem, own, rank == size - 1 ? last_members : Observer{});
    });
  }
  members.clear();
  return results;
}

TEST_CASE("every member of a team gets the numbers of a single process") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, recipe_for(seed));
    const Settings settings{.gap = 1e-7, .threads = 1};
    const Result alone = solve(problem, settings);
    for (const Result& member : solve_on_ranks(problem, settings, 2 + seed % 2)) {
      CHECK(figures_of(member) == figures_of(alone));
      CHECK(member.policy == alone.policy);
      CHECK(member.conflict.value_or(Conflict{}).members == alone.conflict.value_or(Conflict{}).members);
    }
  }
}

TEST_CASE("an interruption of one member stops the whole team") {
  bool interrupted = false;
  const Observer observer{.on_iteration = [&](const Iteration& it) { interrupted = it.number == 2; },
                          .interrupted = [&] { return interrupted; }};
  for (const Result& member :
       solve_on_ranks(long_reservoir().problem(), {.gap = 0, .threads = 1}, 2, observer)) {
    CHECK(member.stop == Stop::interrupted);
    CHECK(member.iterations == 2);
  }
}

}  // namespace
}  // namespace pfsddp::test
