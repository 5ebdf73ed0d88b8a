#include <cmath>
#include <tuple>

#include "tests/library/support.hpp"
#include "tests/support/scratch.hpp"

namespace pfsddp::testing {
namespace {

using matrices::infinity;
using matrices::Problem;
using Kind = Error::Kind;

// Buy at 1 before the demand of 2 or 6 is known, or at 3 after it.
Problem newsvendor() {
  return {.stages = {{.columns = {{"stock", 0, 10, 1}}, .states = {0}},
                     {.columns = {{"rush", 0, infinity, 3}},
                      .rows = {{"demand"}},
                      .matrix = {{0, 0, 1}},
                      .state_matrix = {{0, 0, 1}},
                      .outcomes = {{.row_lower = {{0, 2}}}, {.row_lower = {{0, 6}}}},
                      .probabilities = {{0.75, 0.25}}}}};
}

double optimum(const Problem& problem) {
  const Training training = trained(Model::build(problem));
  CHECK(training.status == Training::Status::converged);
  return training.cost.value();
}

TEST_CASE("rows that are given priorities form tiers, each with its figures, budget and changes") {
  // 5 units must cover 4 for the town and 4 for the far heavier farms.
  const Problem problem{
      .initial_state = {{"water", 5}},
      .stages = {{.columns = {{"to_town", 0, infinity, 1}, {"to_farms", 0, infinity, 3}},
                  .rows = {{"supply", -infinity, 0}, {"farms", 4, infinity, 100}, {"town", 4, infinity, 1}},
                  .matrix = {{0, 0, 1}, {0, 1, 1}, {1, 1, 1}, {2, 0, 1}},
                  .state_matrix = {{0, 0, -1}}}}};
  const Model model = Model::build(problem, {{"town", 7}});
  CHECK(model.priorities() == std::vector<std::optional<int>>{7, std::nullopt});
  const Training training = trained(model);
  const std::vector<Tier> tiers = tiers_of(training);
  REQUIRE(tiers.size() == 2);
  CHECK(tiers[0].expected == 0);
  CHECK(tiers[1].expected.value() == doctest::Approx(300));
  CHECK(tiers[1].bound.value() == doctest::Approx(300));

  const Policy& policy = training.policy;
  const TieredDecision decision = policy.decide(policy.start(), 0, policy.start_budgets());
  CHECK(decision.tier_violations.at(1) == doctest::Approx(300));
  CHECK(decision.violation_changes.at(0).states.at("water") == 0);
  CHECK(decision.violation_changes.at(1).states.at("water") == doctest::Approx(-100));
  CHECK(decision.cost_changes.states.at("water") == doctest::Approx(3));
  CHECK(policy.decide(policy.start(), 0).values.at("to_town") == doctest::Approx(4));

  CHECK_THROWS_AS(std::ignore = policy.decide(policy.start(), 0, {0}), Error);
  CHECK_THROWS_AS(Model::build(problem, {{"supply", 1}}), Error);
  CHECK_THROWS_AS(Model::build(problem, {{"town", 0}}), Error);
}

TEST_CASE("probabilities, risk, discount and sense give the optimum found by hand") {
  Problem problem = newsvendor();
  matrices::Stage& last = problem.stages[1];
  double expected = 2 + 0.25 * 3 * 4;
  SUBCASE("as given") {}
  SUBCASE("equally likely") {
    last.probabilities.clear();
    expected = 6;
  }
  SUBCASE("the worst outcome") {
    last.risk = {0, 1};
    expected = 6;
  }
  SUBCASE("discounted") {
    problem.discount = 0.25;
    expected = 0.25 * 3 * (0.75 * 2 + 0.25 * 6);
  }
  SUBCASE("maximised") {
    problem.maximize = true;
    problem.stages[0].columns[0].cost = -1;
    last.columns[0].cost = -3;
    expected = -expected;
  }
  SUBCASE("a random cost") {
    last.outcomes[1].cost = {{0, 2}};
    expected = 2 + 0.25 * 2 * 4;
  }
  SUBCASE("a random bound") {
    last.outcomes[1].column_upper = {{0, 1}};
    expected = 5 + 0.25 * 3;
  }
  SUBCASE("entries that only outcomes have") {
    last.matrix.clear();
    last.outcomes[1].matrix = {{0, 0, 2}};
    last.outcomes[0].state_matrix = {{0, 0, 0.5}};
    expected = 4 + 0.25 * 3;
  }
  CHECK(optimum(problem) == near(expected));
}

TEST_CASE("a hard row is violated least, at its outcome's weight") {
  Problem problem = newsvendor();
  problem.stages[0].columns[0].upper = 3;
  problem.stages[1].columns[0].upper = 1;
  problem.stages[1].rows[0].weight = 1;
  problem.stages[1].outcomes[1].weight = {{0, 5}};
  const Training training = trained(Model::build(problem));
  CHECK(training.worst_violation.value() == near(10));
  CHECK(training.expected_violation.value() == near(2.5));
  CHECK(training.cost.value() == near(3.75));
  CHECK_HAS(training.summary, "demand");
  CHECK_HAS(training.json, R"("measure": "worst")");
  problem.expected_violation_only = true;
  CHECK_HAS(trained(Model::build(problem)).json, R"("measure": "expected")");
}

TEST_CASE("Markov nodes have their own cuts, also after saving, and one that is never reached is refused") {
  Problem problem = newsvendor();
  problem.stages[0].outcomes = {{.name = "calm", .node = 2}, {.name = "never", .node = 1}, {.name = "busy"}};
  problem.stages[0].probabilities = {{0.5, 0, 0.5}};
  problem.stages[1].probabilities = {{0.1, 0.9}, {0.5, 0.5}, {1, 0}};
  const Model model = Model::build(problem);
  CHECK(model.probabilities(2, 0) == std::vector<double>{1, 0});
  const Training training = trained(model);
  CHECK(training.cost.value() == near(4));
  const Scratch folder;
  training.policy.save(folder.path());
  const Policy policy = Policy::load(folder.path(), Model::build(problem));
  CHECK(policy.decide(policy.start(), 0).values.at("stock") == near(2));
  CHECK(policy.decide(policy.start(), 2).values.at("stock") == near(6));
  check_refusal(Kind::argument, "outcome 1 of stage 1 leads to a node that the model never reaches",
                [&] { return policy.decide(policy.start(), 1); });
}

TEST_CASE("an outcome of probability 0 is not trained on, but has a decision") {
  Problem problem = newsvendor();
  problem.stages[1].rows[0].weight = 1;
  problem.stages[1].columns[0].upper = 5;
  const Policy policy = trained(Model::build(problem)).policy;
  problem.stages[1].outcomes.push_back({.row_lower = {{0, 40}}});
  problem.stages[1].probabilities[0].push_back(0);
  const Model wider = Model::build(problem);
  CHECK(trained(wider).worst_violation == 0);
  const Decision decision = policy.with(wider).decide({2, {2}}, 2);
  CHECK(decision.values.at("rush") == near(5));
  CHECK(decision.violation == near(33));

  problem.stages[1].columns[0].cost = 4;
  check_refusal(Kind::mismatch, "trained on another model",
                [&] { return policy.with(Model::build(problem)); });
}

TEST_CASE("unnamed and empty parts are legal") {
  const Model model = Model::build({.initial_state = {{.value = 4}},
                                    .stages = {{.columns = {{.cost = 2}},
                                                .rows = {{.lower = 0}, {}},
                                                .matrix = {{0, 0, 1}},
                                                .state_matrix = {{0, 0, -1}}},
                                               {}}});
  CHECK(model.states(1) == std::vector<std::string>{"s0"});
  const Policy policy = trained(model).policy;
  const Decision decision = policy.decide(policy.start(), 0);
  CHECK(decision.values.at("x0") == near(4));
  CHECK(decision.prices.at("r0") == near(2));
  CHECK(decision.state_values.at("s0") == near(2));
  CHECK(policy.decide(decision.next, 0).values.names.empty());
}

TEST_CASE("an infeasible or unbounded problem is an error that names its cause") {
  Problem problem = newsvendor();
  problem.stages[0].columns[0].upper = problem.stages[1].columns[0].upper = 1;
  check_refusal(Kind::infeasible, "`demand`", [&] { return trained(Model::build(problem)); });
  problem = newsvendor();
  problem.stages[1].columns[0].cost = -1;
  check_refusal(Kind::unbounded, "`rush`", [&] { return trained(Model::build(problem)); });
}

TEST_CASE("each mistake in the matrices is named with its place") {
  Problem problem = newsvendor();
  const Problem sound = problem;
  matrices::Stage& first = problem.stages[0];
  matrices::Stage& last = problem.stages[1];
  const auto refused = [&](const std::string& words) {
    check_refusal(Kind::model, words, [&] { return Model::build(problem); });
    problem.initial_state.clear();
    problem.discount = 1;
    first = sound.stages[0];
    last = sound.stages[1];
  };
  check_refusal(Kind::model, "stages: there are 0", [] { return Model::build({}); });
  problem.discount = 0;
  refused("discount: it is 0");
  problem.initial_state = {{"a", infinity}};
  refused("initial_state[0]: the value is inf");
  first.columns[0].cost = std::nan("");
  refused("stages[0].columns[0]: the cost is nan");
  first.columns[0].lower = 11;
  refused("stages[0].columns[0]: the lower bound 11 is above the upper bound 10");
  first.columns.push_back({"stock"});
  refused("stages[0].columns[1]: the name `stock` is used twice");
  first.columns[0].name = "a\x1b";
  refused("is not printable");
  first.states = {1};
  refused("stages[0].states[0]: there is no column 1");
  first.states = {0, 0};
  refused("stages[0].states[1]: column 0 is given twice");
  first.probabilities = {{1}, {1}};
  refused("the first stage follows only one node");
  first.outcomes = {{.node = 1}};
  refused("stages[0].outcomes[0]: its node is 1");
  last.rows[0].lower = infinity;
  refused("stages[1].rows[0]: the lower bound is inf");
  last.rows[0].weight = -1;
  refused("stages[1].rows[0]: the weight -1 is negative");
  last.matrix.push_back({-1, 0, 1});
  refused("stages[1].matrix[1]: there is no row -1");
  last.matrix.push_back({0, 0, 2});
  refused("stages[1].matrix[1]: row 0, column 0 is given twice");
  last.state_matrix = {{0, 1, 1}};
  refused("stages[1].state_matrix[0]: there is no incoming state 1");
  last.outcomes[1].matrix = {{0, 0, 1e30}};
  refused("stages[1].outcomes[1].matrix[0]: the value is 1e+30");
  last.outcomes[1].cost = {{1, 1}};
  refused("stages[1].outcomes[1].cost[0]: there is no column 1");
  last.outcomes[1].row_lower.push_back({0, 7});
  refused("stages[1].outcomes[1].row_lower[1]: row 0 is given twice");
  last.rows[0].upper = 5;
  refused("stages[1].outcomes[1], row 0: the lower bound 6 is above the upper bound 5");
  last.outcomes[0].weight = {{0, 1}};
  refused("a row is hard in all outcomes or in none");
  last.probabilities = {{1}};
  refused("stages[1].probabilities[0]: its size is 1");
  last.probabilities = {{1.5, -0.5}};
  refused("-0.5 is not a probability");
  last.probabilities = {{0.5, 0.25}};
  refused("they add up to 0.75");
  last.risk.share = 2;
  refused("stages[1].risk: the tail is 1 and the share 2");
}

TEST_CASE("a problem from matrices gets integers by their names, and can be relaxed again") {
  matrices::Stage stage;
  stage.columns = {{"trucks", 0, 10, 5}, {"vans", 0, 10, 3}};
  stage.rows = {{"load", 9, matrices::infinity}};
  stage.matrix = {{0, 0, 4}, {0, 1, 2}};
  matrices::Problem problem;
  problem.stages = {stage};
  const Model model = Model::build(problem);
  CHECK(*trained(model.with_integers({"trucks"})).cost == near(11.5));
  const Model whole = model.with_integers({"trucks", "vans"});
  const Policy policy = trained(whole).policy;
  CHECK(policy.decide(policy.start(), 0).values.at("vans") == 1);
  CHECK(*trained(whole).cost == near(13));
  CHECK(*trained(whole.relaxed()).cost == near(11.25));
  check_refusal(Error::Kind::argument, "no stage has a decision `bus`",
                [&] { return model.with_integers({"bus"}); });
}

}  // namespace
}  // namespace pfsddp::testing
