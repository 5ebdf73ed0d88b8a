#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

const std::string y_bound =
    R"({"function": {"type": "Variable", "name": "y"}, "set": {"type": "GreaterThan", "lower": 0}})";
const std::string y_cost =
    R"("type": "ScalarAffineFunction", "terms": [{"variable": "y", "coefficient": 3}])";

Import shop_with(const std::string& part, const std::string& replacement) {
  return sof(with(shop::graph, part, replacement));
}

Import shop_and(const std::string& constraint) {
  return shop_with(y_bound, y_bound + ", " + constraint);
}

std::string quadratic(const std::string& first, const std::string& second, const std::string& coefficient) {
  return R"("type": "ScalarQuadraticFunction", "quadratic_terms": [{"variable_1": ")" + first +
         R"(", "variable_2": ")" + second + R"(", "coefficient": )" + coefficient +
         R"(}], "affine_terms": [)";
}

// `nodes` stand in for the node `early`.
std::string shop_graph(const std::string& nodes) {
  return with(shop::graph, R"("early": {"subproblem": "buy", "successors": {"late": 1}})", nodes);
}

std::string with_scenarios(const std::string& graph, const std::string& scenarios) {
  return with(graph, R"("nodes")", R"("validation_scenarios": )" + scenarios + R"(, "nodes")");
}

TEST_CASE("SOF: names, origins and states") {
  const Import imported = sof(shop::graph);
  check_optimum(imported, 6);
  CHECK(told(imported).empty());
  const Problem& problem = *imported.problem;
  const Stage& late = problem.stages[1];
  CHECK(problem.initial_state == std::vector{0.0});
  CHECK(name_of(problem, late.columns.front()) == "x");
  CHECK(late.columns.front() == problem.stages[0].columns.front());
  CHECK(late.columns.front() == late.columns[ColumnIndex(1)]);
  REQUIRE(late.rows.size() == 1);
  CHECK(problem.entities[late.rows.front()].indices == std::vector<std::string>{"all"});
  const Symbol& need = symbol_of(problem, late.rows.front());
  CHECK(need.name == "need");
  CHECK(need.origin.line == 19);
  CHECK(need.origin.column == 4);
  CHECK(late.outcomes[1].label == "d = 6");
}

TEST_CASE("SOF: version 0.1, with MathOptFormat 0.4") {
  const Import imported = sof(R"({"version": {"major": 0, "minor": 1}, "licence": "none",
    "root": {"name": "0", "state_variables": {"1": {"initial_value": 5}}},
    "edges": [{"from": "0", "to": "é", "probability": 1}],
    "test_scenarios": [{"probability": 0.2, "scenario": [{"node": "é", "support": {}}]},
                       {"probability": 0.8, "scenario": [{"node": "é", "support": {}}]}],
    "nodes": {"é": {"state_variables": {"1": {"in": "a", "out": "b′"}}, "random_variables": [],
      "realizations": [{"probability": 1, "support": {}}], "subproblem": {
      "version": {"major": 0, "minor": 4}, "variables": [{"name": "a"}, {"name": "b′"}],
      "objective": {"sense": "max", "function": {"head": "SingleVariable", "variable": "b′"}},
      "constraints": [{"set": {"head": "LessThan", "upper": 0}, "function": {"head": "ScalarAffineFunction", "constant": 0,
        "terms": [{"variable": "b′", "coefficient": 1}, {"variable": "a", "coefficient": 1}, {"variable": "a", "coefficient": 1}]}}]}}}})",
                              {.validation = true});
  check_optimum(imported, -10);
  CHECK(imported.scenarios.size() == 2);
  CHECK_HAS(told(imported), "the key `licence` is not read");
  CHECK_HAS(told(imported), "W909");
}

TEST_CASE("SOF: a product with a random variable is a random number") {
  // Y costs d / 8: 0.25 for 2 units, or 0.75 for 6.
  check_optimum(shop_with(y_cost, quadratic("d", "y", "0.125") + "]"), 2.5);
  // The diagonal counts half: Y is free, and the constant is d x d.
  check_optimum(shop_with(y_cost, quadratic("d", "d", "2") + "]"), 20);
  // One unit of X meets all of the demand: d x0 + y >= d.
  check_optimum(
      shop_with(R"("type": "ScalarAffineFunction", "terms": [{"variable": "x0", "coefficient": 1},)",
                quadratic("x0", "d", "1")),
      1);
  CHECK_HAS(refusal(shop_with(y_cost, quadratic("x0", "y", "1") + "]")), "a.sof.json:16:");
  CHECK_HAS(refusal(shop_with(y_cost, quadratic("y", "y", "1") + "]")),
            "nonlinear terms are not supported: `y` times `y`");
}

TEST_CASE("SOF: sets and functions") {
  check_optimum(
      shop_and(R"({"function": {"type": "Variable", "name": "y"}, "set": {"type": "EqualTo", "value": 1}})"),
      8);
  check_optimum(
      shop_and(
          R"({"function": {"type": "Variable", "name": "y"}, "set": {"type": "Parameter", "value": 2}})"),
      10);
  // On an incoming state, a bound is a row.
  check_optimum(
      shop_and(
          R"({"function": {"type": "Variable", "name": "x0"}, "set": {"type": "LessThan", "upper": 4}})"),
      7);
  check_optimum(shop_and(R"({"function": {"type": "VectorOfVariables", "variables": ["y", "x0"]},
    "set": {"type": "HyperRectangle", "lower": [1, 0], "upper": [9, 4]}})"),
                4 + 1.5 + 3);
  check_optimum(
      shop_and(
          R"({"set": {"type": "Nonpositives", "dimension": 2}, "function": {"type": "VectorAffineFunction",
    "constants": [-1, -2], "terms": [{"output_index": 2, "scalar_term": {"variable": "x0", "coefficient": 1}}]}})"),
      8);
  check_optimum(shop_with(R"({"sense": "min", "function": {"type": "Variable", "name": "x"}})",
                          R"({"sense": "feasibility"})"),
                0);
}

TEST_CASE("SOF: an outgoing state may be the incoming one, or a random variable") {
  const std::string twice = shop_graph(R"("early": {"subproblem": "buy", "successors": {"noon": 1}},
    "noon": {"subproblem": "sell", "realizations": [{"probability": 1, "support": {"d": 1}}], "successors": {"late": 1}})");
  check_optimum(sof(with(twice, R"("out": "x"}}, "random)", R"("out": "x0"}}, "random)")), 6);
  // The last stage gets 1, whatever was bought.
  check_optimum(sof(with(twice, R"("out": "x"}}, "random)", R"("out": "d"}}, "random)")), 1 + 3 * 3);
}

TEST_CASE("SOF: nodes of one stage may differ in subproblem and in future") {
  // `idle` buys again, and so has no demand. The chance of 6 is then too small to stock for.
  const Import mixed =
      sof(shop_graph(R"("early": {"subproblem": "buy", "successors": {"idle": 0.5, "late": 0.5}},
    "idle": {"subproblem": "buy"})"));
  check_optimum(mixed, 2 + 0.25 * 12);

  // `late` is reached in two steps, or in three after a second purchase.
  const Import uneven =
      sof(shop_graph(R"("early": {"subproblem": "buy", "successors": {"again": 0.5, "late": 0.5}},
    "again": {"subproblem": "buy", "successors": {"late": 1}})"));
  check_optimum(uneven, 2 + 0.25 * 12 + 0.5 * 6);
  CHECK(uneven.problem->stages[2].distributions.size() == 2);
}

TEST_CASE("SOF: edges that add up to less than 1 discount the future") {
  const Import imported = shop_with(R"({"late": 1})", R"({"late": 0.5})");
  check_optimum(imported, 2 + 0.5 * 0.5 * 12);
  CHECK(imported.problem->stages[1].discount == 0.5);
  check_optimum(shop_with(R"({"early": 1})", R"({"early": 0.5})"), 3);
  const std::string unequal = shop_graph(R"("early": {"subproblem": "buy", "successors": {"late": 0.8}},
    "other": {"subproblem": "buy", "successors": {"late": 0.2}})");
  check_optimum(sof(with(unequal, R"({"early": 1})", R"({"early": 0.5, "other": 0.5})")),
                0.5 * 6 + 0.5 * 0.2 * 12);
}

TEST_CASE("SOF: validation scenarios add outcomes that are in no distribution") {
  const std::string file =
      with_scenarios(shop::graph, R"([[{"node": "early"}, {"node": "late", "support": {"d": 6}}],
    [{"node": "early"}, {"node": "late", "support": {"d": 9}}]])");
  CHECK(sof(file).problem.value().stages[1].outcomes.size() == 2);
  const Import imported = sof(file, {.validation = true});
  const Stage& late = imported.problem.value().stages[1];
  CHECK(imported.scenarios.at(0).outcomes == std::vector{0, 1});
  CHECK(imported.scenarios.at(1).outcomes == std::vector{0, 2});
  CHECK(realize(late, 2).row_lower.front() == 9);
  CHECK(late.distributions.front().size() == 2);

  CHECK_HAS(refusal(sof(shop::graph, {.validation = true})), "no validation scenarios");
  CHECK_HAS(refusal(sof(with_scenarios(shop::graph, R"([[{"node": "late"}]])"), {.validation = true})),
            "E956");
  CHECK_HAS(refusal(sof(with_scenarios(shop::graph, R"([[{"node": "early"}, {"node": "late"}]])"),
                        {.validation = true})),
            "E955");
}

TEST_CASE("SOF: what is not supported is refused by name and place") {
  CHECK_HAS(refusal(shop_with("GreaterThan", "Semicontinuous")),
            "a.sof.json:18:52: error[E921]: the set `Semicontinuous` is not supported");
  CHECK_HAS(refusal(shop_with("GreaterThan", "SecondOrderCone")),
            "the set `SecondOrderCone` is not supported");
  CHECK_HAS(refusal(shop_with("ScalarAffineFunction", "ScalarNonlinearFunction")),
            "the function `ScalarNonlinearFunction`");
  CHECK_HAS(refusal(shop_with(R"("major": 1)", R"("major": 2)")), "version `2.0`");
  CHECK_HAS(refusal(shop_with(R"("successors": {"late")", R"("sucessors": {"late")")), "the key `sucessors`");
  CHECK_HAS(refusal(shop_with(R"("min")", R"("max")")), "E952");
}

TEST_CASE("SOF: inconsistent files") {
  CHECK_HAS(refusal(shop_with(R"({"late": 1})", R"({"later": 1})")), "no node `later`");
  CHECK_HAS(refusal(shop_with(R"({"late": 1})", R"({"late": 0.5, "late": 0.5})")),
            "the key `late` is given twice");
  CHECK_HAS(refusal(shop_with(R"({"early": 1})", R"({"early": 1, "late": 1})")), "add up to 2");
  CHECK_HAS(refusal(shop_with(R"({"stock": 0})", "{}")), "the state `stock` gets no value from `root`");
  CHECK_HAS(refusal(shop_with(R"({"d": 2})", "{}")), "`d` gets no value");
  CHECK_HAS(refusal(shop_with(R"({"d": 2})", R"({"d": "2"})")), "expected a number for `d`, found a string");
  CHECK_HAS(refusal(shop_with(R"({"d": 2})", R"({"d": NaN})")), "a.sof.json:5:58: error[E940]");
  CHECK_HAS(refusal(shop_with(R"({"d": 2})", R"({"d": 1e999})")), "E940");
  CHECK_HAS(refusal(shop_with(R"({"d": 2})", R"({"d": 1e30})")), "a bound of `need[all]` is 1e+30");
  CHECK_HAS(refusal(shop_with(R"("variable": "y")", R"("variable": "w")")), "no variable `w`");
  CHECK_HAS(refusal(shop_with(R"(["d"])", R"(["d", "x0"])")), "E953");
  CHECK_HAS(told(shop_with(R"({"late": 1})", "{}")), "the node `late` is not read");
  for (std::size_t size = 0; size + 1 < shop::graph.size(); ++size)
    CHECK_HAS(refusal(sof(shop::graph.substr(0, size))), "E940");
}

TEST_CASE("JSON past a limit is refused") {
  CHECK_HAS(refusal(sof(std::string(100'000, '['))),
            "too many levels of nesting: at least 101, and the limit is 100");
  CHECK_HAS(refusal(sof(std::string(2'000'000, ' '))), "too many bytes in one value");
}

}  // namespace
}  // namespace pfsddp::testing
