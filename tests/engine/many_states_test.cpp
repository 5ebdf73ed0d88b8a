// Large trees with many states, where paths are tilted, trial points are averaged and violation has a price.
#include <doctest/doctest.h>

#include <cmath>

#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "engine/sddp/neighbour_means.hpp"
#include "engine/sddp/training_state.hpp"
#include "shapes.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using doctest::Approx;

constexpr int many_lakes = 16;
constexpr int seed_with_violation = 2;

TEST_CASE("many lakes converge to the sum of their optima, and only unavoidable violation gets a price") {
  constexpr double gap = 0.02;
  int priced = 0;
  for (int seed = testing::is_sanitized ? seed_with_violation : 0; seed < (testing::is_sanitized ? 3 : 5);
       ++seed) {
    CAPTURE(seed);
    const auto [problem, least, optimum] = random_lake(seed, 9, many_lakes);
    const Result result = solve(problem, {.gap = gap, .iterations = 300, .simulations = 100});
    REQUIRE(result.stop == Stop::converged);
    CHECK(*result.violation_bound() <= least + 1e-6);
    CHECK(result.evaluation->tiers.front().expected <= least * (1 + gap) + 1e-6);
    CHECK(*result.cost_bound <= optimum * (1 + 1e-9));
    CHECK(result.evaluation->cost == Approx(optimum).epsilon(gap));
    CHECK(result.violation_price.has_value() == (least > 0));
    CHECK(result.policy->violation_price == result.violation_price);
    priced += least > 0 ? 1 : 0;
  }
  CHECK(priced > 0);
}

TEST_CASE("a saved policy keeps its price of violation, and a lower one trades violation for cost") {
  const Problem problem = random_lake(seed_with_violation, 9, many_lakes).problem;
  const Result trained = solve(problem, {.gap = 0, .iterations = 12, .simulations = 30});
  const Settings same_sample{.seed = trained.evaluation->seed, .simulations = 30};
  const Result again = simulate(problem, *trained.policy, same_sample);
  REQUIRE(trained.violation_price);
  CHECK(again.violation_price == trained.violation_price);

  SavedPolicy strict = *trained.policy;
  strict.violation_price.reset();
  SavedPolicy lax = *trained.policy;
  lax.violation_price = 1e-3;
  const Evaluation strictly = simulate(problem, strict, same_sample).evaluation.value();
  const Evaluation laxly = simulate(problem, lax, same_sample).evaluation.value();
  CHECK(laxly.tiers.front().expected > strictly.tiers.front().expected);
  CHECK(laxly.cost < strictly.cost);
}

TEST_CASE("under a risk measure, no state value goes far beyond the price of violation") {
  constexpr int stages = 24;
  Problem problem = random_lake(seed_with_violation, stages, many_lakes).problem;
  problem.measure = ViolationMeasure::worst;
  for (Stage& stage : problem.stages) stage.risk = {0.3, 0.9};
  const Result result = solve(problem, {.gap = 0.2, .iterations = 12, .simulations = 20});
  double largest = 0;
  for (const StageStatistics& stage : result.evaluation.value().stages) {
    for (const Spread& value : stage.state_values) largest = std::max({largest, -value.min, value.max});
  }
  CHECK(largest > 0);
  // A unit of water spares at most a unit of each of the two violations.
  CHECK(largest <= 2 * result.violation_price.value());
}

TEST_CASE("with any one acceleration turned off, the bounds still hold") {
  const auto [problem, least, optimum] = random_lake(seed_with_violation, 9, many_lakes);
  for (int k = 0; k < count(acceleration_names); ++k) {
    CAPTURE(acceleration_names[k]);
    const auto turned_off = static_cast<Acceleration>(k);
    const Result result =
        solve(problem, {.gap = 0, .iterations = 3, .simulations = 0, .turned_off = turned_off});
    CHECK(*result.violation_bound() <= least + 1e-6);
    CHECK(*result.violation_bound() > 0);
    CHECK(result.violation_price.has_value() == (turned_off != Acceleration::violation_price));
  }
}

TEST_CASE("on many states too, the number of threads changes no cut") {
  const Problem problem = random_lake(seed_with_violation, 9, 40).problem;
  const auto policy_on = [&](int threads) {
    return solve(problem, {.gap = 0, .iterations = 6, .threads = threads, .simulations = 0}).policy;
  };
  CHECK(policy_on(1) == policy_on(2));
}

TEST_CASE("tilting favours the outcome whose values have been highest, and rules none out") {
  const Problem problem = random_lake(0, 9).problem;
  const engine::PolicyGraph graph = engine::make_graph(problem, {});
  const std::vector<Realization>& outcomes = graph.distribution_at({1, 0});
  std::vector results(outcomes.size(), engine::unsolved(graph.objectives, {}));
  for (engine::StageResult& result : results) result.status = engine::StageResult::Status::solved;
  results[1].value[graph.objectives.cost()] = 10;
  engine::Tilting tilting(graph);
  CHECK(tilting.tilted({1, 0}, 4)[1].probability == Approx(outcomes[1].probability));

  for (int k = 0; k < 100; ++k) tilting.note(1, outcomes, results);
  const std::vector<Realization> tilted = tilting.tilted({1, 0}, 4);
  CHECK(tilted[1].probability > 2 * outcomes[1].probability);
  CHECK(tilted[0].probability > 0);
  CHECK(tilted[0].probability + tilted[1].probability + tilted[2].probability == Approx(1));
  CHECK(tilting.tilted({1, 0}, 0)[1].probability == Approx(outcomes[1].probability));
}

TEST_CASE("a trial point is averaged with those of like future cost, and with no others") {
  const Problem problem = random_lake(0, 9, 2).problem;
  engine::TrainingState training(problem, {.threads = 1}, nullptr);
  const engine::PolicyGraph& graph = training.graph;
  // The future cost depends on the first state alone.
  engine::Affine cut{100, std::vector<double>(first_state_coordinate(graph) + 2)};
  cut.slope[first_state_coordinate(graph)] = -1;
  training.policy.at({1, 0}).pools[graph.objectives.cost()].add(cut);

  engine::NeighbourMeans neighbour_means(graph);
  std::vector<engine::TrialPoint> means;
  for (int k = 0; k < 5; ++k) {
    means = neighbour_means.means_for(training.policy, {trial_point(graph, {1, 0}, {0, 1.0 * k}),
                                                        trial_point(graph, {1, 0}, {50, 10.0 * k})});
  }
  CHECK(means[0].state[0] == 0);
  CHECK(means[0].state[1] == Approx(2));
  CHECK(means[1].state[0] == 50);
  CHECK(means[1].state[1] == Approx(20));
}

}  // namespace
}  // namespace pfsddp::test
