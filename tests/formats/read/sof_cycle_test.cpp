// Cyclic policy graphs, against the linear equations that their costs obey.
#include <fmt/format.h>

#include <map>
#include <random>

#include "engine/run/solve.hpp"
#include "problem/cycle.hpp"
#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

using Edges = std::map<int, double>;

// Node n needs `need` units of y, at 1 each. The first of a list is the root, and needs nothing.
struct Place {
  double need = 0;
  Edges edges{};
};

std::string edges_json(const Edges& edges) {
  std::vector<std::string> members;
  for (const auto& [to, probability] : edges) members.push_back(fmt::format(R"("{}": {})", to, probability));
  return fmt::format(R"("successors": {{{}}})", fmt::join(members, ", "));
}

std::string graph_of(const std::vector<Place>& places, const std::string& scenarios = "[]") {
  std::vector<std::string> nodes;
  for (int n = 1; n < count(places); ++n) {
    nodes.push_back(fmt::format(
        R"("{}": {{"subproblem": "s", "realizations": [{{"probability": 1, "support": {{"d": {}}}}}], {}}})",
        n, places[n].need, edges_json(places[n].edges)));
  }
  return fmt::format(R"({{"version": {{"major": 1, "minor": 0}}, "root": {{{}}}, "validation_scenarios": {},
"nodes": {{{}}},)",
                     edges_json(places.front().edges), scenarios, fmt::join(nodes, ",\n")) +
         R"("subproblems": {"s": {"random_variables": ["d"], "subproblem": {
  "variables": [{"name": "y"}, {"name": "d"}],
  "objective": {"sense": "min", "function": {"type": "Variable", "name": "y"}},
  "constraints": [{"name": "need", "set": {"type": "GreaterThan", "lower": 0}, "function":
    {"constant": 0, "type": "ScalarAffineFunction",
     "terms": [{"variable": "y", "coefficient": 1}, {"variable": "d", "coefficient": -1}]}}]}}}})";
}

double expected_need(const std::vector<Place>& places) {
  std::vector<double> value(places.size());
  for (double before = -1; std::abs(value.front() - before) > 1e-14 || before == 0;) {
    before = value.front();
    for (int sweep = 0; sweep < 100; ++sweep) {
      for (int n = 0; n < count(places); ++n) {
        double sum = places[n].need;
        for (const auto& [to, probability] : places[n].edges) sum += probability * value[to];
        value[n] = sum;
      }
    }
  }
  return value.front();
}

// The expected discounted sum of the need, times the cost of y or the weight of the row.
double expected_need(const Problem& problem, Field price) {
  double sum = 0;
  std::map<int, double> nodes{{0, 1}};
  for (int step = 0; discount_at(problem, step) > 1e-13; ++step) {
    const Stage& stage = problem.stages[stage_at(problem, step)];
    std::map<int, double> next;
    for (const auto& [node, chance] : nodes) {
      for (const auto& [outcome, probability] : stage.distributions.at(node)) {
        const StageValues values = realize(stage, outcome);
        next[stage.outcomes[outcome].node] += chance * probability;
        if (applies(values, RowIndex(0)))
          sum += discount_at(problem, step) * chance * probability * values.row_lower.front() *
                 field_of(values, price).front();
      }
    }
    nodes = std::move(next);
  }
  return sum;
}

Import checked(const std::vector<Place>& places) {
  Import imported = sof(graph_of(places), {.hard = {"need"}});
  REQUIRE_MESSAGE(imported.problem, told(imported));
  const Problem& problem = *imported.problem;
  REQUIRE(problem.cycle);
  REQUIRE(problem.cycle->discount < 1);
  CHECK(problem.measure == ViolationMeasure::expected);
  for (const Field price : {Field::cost_coefficient, Field::weight})
    CHECK(expected_need(problem, price) == doctest::Approx(expected_need(places)).epsilon(1e-8));
  return imported;
}

double bound_of(const Import& imported) {
  REQUIRE_MESSAGE(imported.problem, told(imported));
  return solve(*imported.problem, {.gap = 0, .iterations = 60, .threads = 1}).cost_bound.value();
}

TEST_CASE("SOF: a cycle becomes stages that repeat") {
  const Problem loop = *checked({{0, {{1, 1}}}, {2, {{1, 0.9}}}}).problem;
  CHECK(loop.stages.size() == 1);
  CHECK(loop.cycle->discount == 0.9);

  // A lead-in, and a discount on an edge in the middle of the cycle.
  const Problem seasons =
      *checked({{0, {{1, 0.5}}}, {1, {{2, 0.8}}}, {2, {{3, 0.6}}}, {3, {{4, 1}}}, {4, {{2, 1}}}}).problem;
  CHECK(seasons.stages.size() == 4);
  CHECK(seasons.cycle->first == 1);
  CHECK(seasons.cycle->discount == 0.6);

  // The first turn reaches one node of the two.
  const Problem chain =
      *checked({{0, {{1, 1}}}, {1, {{1, 0.6}, {2, 0.2}}}, {5, {{1, 0.4}, {2, 0.4}}}}).problem;
  CHECK(chain.stages.size() == 1);
  CHECK(chain.stages.front().distributions.size() == 3);
}

TEST_CASE("SOF: the nodes of a cycle merge just if their futures are the same") {
  const Edges any{{1, 0.3}, {2, 0.6}};
  CHECK(checked({{0, {{1, 1}}}, {1, any}, {5, any}}).problem->stages.front().distributions.size() == 2);
  // A ring of equal nodes, but for one. It takes a pass for each node to tell them apart.
  for (const int size : {6, 70}) {
    std::vector<Place> ring{{}};
    for (int n = 1; n <= size; ++n) {
      ring.front().edges[n] = 1.0 / size;
      ring.push_back({n == 1 ? 9.0 : 1.0, {{n % size + 1, 0.7}}});
    }
    CHECK(count(checked(ring).problem->stages.front().distributions) == size + 1);
    ring[1].need = 1;
    CHECK(checked(ring).problem->stages.front().distributions.size() == 2);
  }
}

TEST_CASE("SOF: cycles of different lengths") {
  const auto rings = [](const std::vector<int>& lengths) {
    std::vector<Place> places{{}};
    for (const int length : lengths) {
      const int first = count(places);
      places.front().edges[first] = 1.0 / count(lengths);
      for (int k = 0; k < length; ++k) places.push_back({1.0 + first + k, {{first + (k + 1) % length, 0.7}}});
    }
    return places;
  };
  CHECK(checked(rings({2, 3})).problem->stages.size() == 6);
  CHECK(checked(rings({5, 7, 9, 11})).problem->stages.size() == 1);
}

TEST_CASE("SOF: chances of going on that differ between nodes") {
  const std::vector<Place> unequal{{0, {{1, 1}}}, {1, {{1, 0.3}, {2, 0.3}}}, {5, {{1, 0.2}}}};
  CHECK(told(checked(unequal)).empty());
  CHECK(bound_of(sof(graph_of(unequal))) == doctest::Approx(expected_need(unequal)).epsilon(1e-5));

  // Node 1 always goes on, so no discount is common to the two.
  const std::vector<Place> until_over{{0, {{1, 1}}}, {1, {{1, 0.5}, {2, 0.5}}}, {5}};
  CHECK_HAS(told(checked(until_over)), "W916");
  CHECK(bound_of(sof(graph_of(until_over))) == doctest::Approx(7).epsilon(1e-5));
}

TEST_CASE("SOF: random cyclic graphs") {
  std::mt19937 random(7);
  const auto below = [&](int end) { return static_cast<int>(random() % end); };
  int cyclic = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const int size = 1 + below(6);
    std::vector<Place> places(size + 1);
    for (int n = 0; n <= size; ++n) {
      places[n].need = n == 0 ? 0 : 1 + below(3);
      const int edges = 1 + below(2);
      const double going_on = below(2) == 0 ? 1 : 0.25 * (1 + below(3));
      for (int k = 0; k < edges; ++k) places[n].edges[1 + below(size)] += going_on / edges;
    }
    CAPTURE(graph_of(places));
    if (contains(told(sof(graph_of(places))), "is never left")) continue;
    checked(places);
    ++cyclic;
  }
  CHECK(cyclic > 75);
}

TEST_CASE("SOF: a cycle that is never left is refused") {
  CHECK_HAS(refusal(sof(graph_of({{0, {{1, 1}}}, {1, {{1, 0.5}, {2, 0.4}}}, {1, {{3, 1}}}, {1, {{2, 1}}}}))),
            "a.sof.json:4:100: error[E950]: this cycle is never left: `3` leads back to `2`");
  CHECK(sof(graph_of({{0, {{1, 1}}}, {1, {{1, 0.5}}}, {1, {{2, 1}}}})).problem);  // Nor is it reached.
}

TEST_CASE("SOF: states round a cycle") {
  // Each purchase serves one demand, and is worth its price up to 6.
  const std::string again = with(shop::graph, R"("sell",)", R"("sell", "successors": {"early": 0.5},)");
  CHECK(bound_of(sof(again)) == doctest::Approx(12));
  CHECK(bound_of(sof(with(again, R"({"stock": 0})", R"({"stock": 0, "unused": 3})"))) == doctest::Approx(12));

  // `buy` reads no stock, so the root needs none. But the cycle's first stage also has `late`, which does.
  std::string mixed = with(shop::graph, R"("successors": {"late": 1})", R"("successors": {"late": 0.5})");
  mixed = with(mixed, R"("nodes": {)",
               R"("nodes": {"idle": {"subproblem": "wait", "successors": {"idle": 0.5}},)");
  mixed = with(mixed, R"("subproblems": {)", R"("subproblems": {"wait": {"subproblem":
    {"variables": [], "objective": {"sense": "feasibility"}}},)");
  mixed = with(mixed, R"("sell",)", R"("sell", "successors": {"idle": 0.5},)");
  CHECK(bound_of(sof(mixed)) == doctest::Approx(5));

  // The stock keeps, under another name. It is bought once, and serves a demand of weight 1 + 0.5 + ...
  std::string kept = with(shop::graph, R"("sell",)", R"("sell", "successors": {"late": 0.5},)");
  kept = with(kept, R"("out": "x"}}, "random)", R"("out": "x0"}}, "random)");
  const Import imported = sof(kept);
  CHECK(bound_of(imported) == doctest::Approx(6));
  const std::vector<Stage>& stages = imported.problem->stages;
  CHECK(stages[0].columns[stages[0].outgoing.at(0)] == stages[1].columns[stages[1].outgoing.at(0)]);
}

TEST_CASE("SOF: validation scenarios and samples in a cycle") {
  const std::vector<Place> places{{0, {{1, 1}}}, {1, {{2, 1}}}, {2, {{2, 0.25}, {3, 0.25}}}, {3, {{2, 0.5}}}};
  const std::string file = graph_of(places, R"([[{"node": "1"}, {"node": "2"}],
    [{"node": "1"}, {"node": "2", "support": {"d": 2}}, {"node": "3", "support": {"d": 8}}, {"node": "2"}]])");
  const Import imported = sof(file, {.validation = true});
  const Problem& problem = imported.problem.value();
  REQUIRE(problem.stages.size() == 2);
  const auto needs = [&](const Scenario& scenario) {
    std::vector<double> all;
    all.reserve(scenario.outcomes.size());
    for (const int outcome : scenario.outcomes)
      all.push_back(realize(problem.stages[stage_at(problem, count(all))], outcome).row_lower.front());
    return all;
  };
  CHECK(needs(imported.scenarios.at(0)) == std::vector<double>{1, 2, -infinity, -infinity});
  CHECK(needs(imported.scenarios.at(1)) == std::vector<double>{1, 2, 8, 2});
  CHECK(problem.stages[1].distributions.size() == sof(file).problem.value().stages[1].distributions.size());
  CHECK_HAS(refusal(sof(graph_of(places, R"([[{"node": "1"}, {"node": "2"}, {"node": "1"}]])"),
                        {.validation = true})),
            "the graph does not reach the node `1` in step 3");

  const Problem sampled = sof(file, {.sampling = Sampling{1}}).problem.value();
  CHECK(sampled.sampling);
  CHECK(is_deterministic(sampled));
  CHECK(sampled.cycle->discount == 0.5);
}

}  // namespace
}  // namespace pfsddp::testing
