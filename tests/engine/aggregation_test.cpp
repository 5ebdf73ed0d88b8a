// From given minorants of two outcomes to the cuts of their node, worked out by hand.
#include "engine/policy/aggregation.hpp"

#include <doctest/doctest.h>

#include "examples.hpp"

namespace pfsddp::test {
namespace {

using engine::Affine;
using engine::NewCut;
using engine::OutcomeValue;

// The second stage of a reservoir, with outcomes of probability 1/4 and 3/4, solved at the state x = 2.
struct TwoOutcomes {
  static constexpr int constraints = 0, worst = 1, expected = 2, cost = 3;

  explicit TwoOutcomes(Risk risk = {}, double discount = 1)
      : problem(Reservoir{.fuel_costs = {1, 1}, .inflows = {0, 1}, .discount = discount}.problem()),
        graph(engine::make_graph(problem, {})),
        safeguards(engine::initial_safeguards(graph, true, false)) {
    graph.subproblems[1].risk = risk;
    for (OutcomeValue* outcome : {&dry, &wet}) {
      outcome->status = OutcomeValue::Status::solved;
      outcome->value.resize(graph.objectives.size());
      outcome->minorant.resize(graph.objectives.size());
    }
  }

  // intercept + on_state x + on_budget B, where B is the budget of the expected violation.
  static Affine affine(double intercept, double on_state, double on_budget = 0) {
    return {intercept, {0, 0, on_budget, 0, on_state}};
  }

  static void give(OutcomeValue& outcome, int level, const Affine& minorant) {
    outcome.minorant[level] = minorant;
    outcome.value[level] = minorant.at(std::vector{0.0, 0.0, outcome.value[expected], 0.0, 2.0});
  }

  // Dry: violation 12 - 2x, cost 200 - 10x - 8B.  Wet: violation 4 - x, cost 40 - 6x - 2B.
  void give_violation_and_cost() {
    give(dry, expected, affine(12, -2));
    give(wet, expected, affine(4, -1));
    give(dry, cost, affine(200, -10, -8));
    give(wet, cost, affine(40, -6, -2));
  }

  [[nodiscard]] std::vector<NewCut> cuts() const {
    const std::vector<engine::Child> children{{{0, 0.25}, &dry}, {{1, 0.75}, &wet}};
    return aggregate_cuts(graph, {1}, std::vector{2.0}, children, safeguards);
  }

  Problem problem;
  engine::PolicyGraph graph;
  engine::Safeguards safeguards;
  OutcomeValue dry, wet;
};

void check_cut(const NewCut& cut, int coordinate, const Affine& right) {
  CHECK(cut.coordinate == coordinate);
  CHECK(cut.affine.intercept == right.intercept);
  CHECK(cut.affine.slope == right.slope);
}

TEST_CASE_FIXTURE(TwoOutcomes, "without violation, the optimality cut is the mean of the minorants") {
  give(dry, cost, affine(200, -10));
  give(wet, cost, affine(40, -6));
  REQUIRE(cuts().size() == 1);
  check_cut(cuts()[0], cost, affine(80, -7));
}

TEST_CASE_FIXTURE(TwoOutcomes, "the worst path's cut is that of the outcome that violates most") {
  give(dry, worst, affine(12, -5));
  give(wet, worst, affine(5, -1));
  REQUIRE(cuts().size() == 1);
  check_cut(cuts()[0], worst, affine(5, -1));
  CHECK(cuts()[0].outcome == 1);
}

TEST_CASE_FIXTURE(TwoOutcomes, "outcomes are raised to one multiplier by their violation's minorant") {
  give_violation_and_cost();
  REQUIRE(cuts().size() == 2);
  check_cut(cuts()[0], expected, affine(6, -1.25));
  // L = 8. The mean cost 80 - 7x gains 3/4 (8 - 2)(4 - x).
  check_cut(cuts()[1], cost, affine(98, -11.5, -8));
  // At x = 2 and B = 3.5 it touches the mean of the two costs, 116 and 24.
  CHECK(cuts()[1].affine.at(std::vector{0.0, 0.0, 3.5, 0.0, 2.0}) == 47);
}

TEST_CASE("the discount scales the optimality cut, but not the feasibility cut") {
  TwoOutcomes node({}, 0.5);
  node.give_violation_and_cost();
  check_cut(node.cuts()[0], TwoOutcomes::expected, TwoOutcomes::affine(6, -1.25));
  check_cut(node.cuts()[1], TwoOutcomes::cost, TwoOutcomes::affine(49, -5.75, -4));
}

TEST_CASE("risk weights go to the dear outcome, and are held down by the ceiling on the multiplier") {
  TwoOutcomes node({.tail = 0.5, .share = 1});
  node.give_violation_and_cost();
  // r = (1/2, 1/2), so L = 16. The cost 120 - 8x gains (16 x 3/4 - 1)(4 - x).
  const Affine cut = node.cuts()[1].affine;
  CHECK(cut.intercept == doctest::Approx(164));
  CHECK(cut.slope[4] == doctest::Approx(-19));
  CHECK(cut.slope[TwoOutcomes::expected] == -16);
  // With L at most 8, the dry outcome keeps its probability, and the cut is the risk-neutral one.
  node.safeguards.ceiling[TwoOutcomes::cost][TwoOutcomes::expected] = 8;
  check_cut(node.cuts()[1], TwoOutcomes::cost, TwoOutcomes::affine(98, -11.5, -8));
}

TEST_CASE_FIXTURE(TwoOutcomes, "an infeasible outcome gives an induced constraint, and nothing else") {
  give_violation_and_cost();
  wet.status = OutcomeValue::Status::infeasible;
  give(wet, constraints, affine(1.25, -0.25));
  REQUIRE(cuts().size() == 1);
  check_cut(cuts()[0], constraints, affine(5, -1));  // x >= 5, scaled to a slope of 1.
  CHECK(cuts()[0].outcome == 1);
}

TEST_CASE_FIXTURE(TwoOutcomes, "an objective gives no cut while an outcome lacks its minorant") {
  give_violation_and_cost();
  wet.minorant[cost].reset();
  REQUIRE(cuts().size() == 1);
  CHECK(cuts()[0].coordinate == expected);
  wet.minorant[expected].reset();
  CHECK(cuts().empty());
}

}  // namespace
}  // namespace pfsddp::test
