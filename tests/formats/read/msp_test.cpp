#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

Import shop_problem(const std::string& part, const std::string& replacement) {
  return msp(with(shop::problem, part, replacement), shop::lattice);
}

Import shop_lattice(const std::string& part, const std::string& replacement) {
  return msp(shop::problem, with(shop::lattice, part, replacement));
}

TEST_CASE("MSP: names, origins and states") {
  const Import imported = msp(shop::problem, shop::lattice);
  check_optimum(imported, 6);
  CHECK(told(imported).empty());
  const Problem& problem = *imported.problem;
  const Stage& late = problem.stages[1];
  CHECK(late.number == 2);
  CHECK(symbol_of(problem, late.columns.front()).kind == SymbolKind::state);
  CHECK(name_of(problem, late.rows.front()) == "c1");
  CHECK(symbol_of(problem, late.rows.front()).origin.line == 6);
  CHECK(late.outcomes[0].label == "d = 2");
}

TEST_CASE("MSP: a chain works from left to right, and may hold lists") {
  // (d + 1) x 2 - 5 is 1 or 9.
  check_optimum(
      shop_problem(R"(["d"])",
                   R"([{"ADD": "d"}, {"ADD": 1}, {"MUL": [2]}, {"ADD": [{"MUL": -1}, {"MUL": 5}]}])"),
      9);
  check_optimum(shop_problem(R"("obj": [3])", R"("obj": [{"MUL": "d"}, {"MUL": 0.125}])"), 2.5);
  // Y is at least 1 or 3.
  check_optimum(
      shop_problem(R"("lb": [0], "ub": ["inf"])", R"("lb": [{"ADD": "d"}, {"MUL": 0.5}], "ub": [1e10])"), 9);
  CHECK(shop_problem(R"("lb": [0])", R"("lb": ["-Infinity"])")
            .problem.value()
            .stages[0]
            .base.column_lower.front() == -infinity);
  check_optimum(
      msp(with(with(with(shop::problem, "false", "true"), "[1],", "[-1],"), "[3]", "[-3]"), shop::lattice),
      -6);
}

TEST_CASE("MSP: a random variable may have a name that looks like infinity") {
  const std::string problem = with(shop::problem, R"(["inf"])", R"(["Inf"])");
  const Import unlimited = msp(with(problem, "[3]", "[0.5]"), shop::lattice);
  check_optimum(unlimited, 2);
  CHECK(told(unlimited).empty());
  // Y is at most 1, so X = 5.
  check_optimum(
      msp(with(problem, "[3]", "[0.5]"),
          with(with(shop::lattice, R"("d": 2)", R"("d": 2, "Inf": 1)"), R"("d": 6)", R"("d": 6, "Inf": 1)")),
      5.25);
}

TEST_CASE("MSP: a coefficient on an earlier variable takes the later node's value") {
  check_optimum(shop_problem(R"("coefficient": [1])", R"("coefficient": ["d"])"), 1);
  // A variable that a row names twice adds up.
  check_optimum(shop_problem(R"("lhs": [)", R"("lhs": [{"name": "x", "stage": 0, "coefficient": [2]}, )"), 2);
}

TEST_CASE("MSP: the nodes of stage 0 are equally likely, and seen before deciding") {
  const Import imported = shop_lattice(
      R"("high": {)", R"("calm": {"stage": 0, "state": {}, "successors": {"low": 1, "high": 0}}, "high": {)");
  check_optimum(imported, (6 + 2) / 2.0);
  CHECK(imported.problem->stages[1].distributions.size() == 2);
}

TEST_CASE("MSP: equal lists of successors are stagewise independence") {
  const std::string problem = with(shop::problem, R"("obj": [1])", R"("obj": ["price"])");
  const std::string lattice = with(
      with(shop::lattice, R"("state": {})", R"("state": {"price": 1})"), R"("high": {)",
      R"("dear": {"stage": 0, "state": {"price": 2}, "successors": {"low": 0.5, "high": 0.5}}, "high": {)");
  const Import imported = msp(problem, lattice);
  check_optimum(imported, (6 + 10) / 2.0);
  CHECK(imported.problem->stages[0].outcomes.size() == 2);
  CHECK(imported.problem->stages[1].distributions.size() == 1);
}

TEST_CASE("MSP: a lag of two stages, and rows that repeat") {
  const std::string row =
      R"({"name": "need", "type": "EQ", "rhs": ["d"], "lhs": [{"name": "x", "stage": 0, "coefficient": [1]},
    {"name": "x", "stage": 2, "coefficient": [1]}]})";
  const Import imported = msp(
      R"({"maximize": false, "variables": [{"name": "x", "stage": 0, "obj": [1], "lb": [0], "ub": ["inf"]},
    {"name": "x", "stage": 2, "obj": [3], "lb": [0], "ub": ["inf"]}], "constraints": [)" +
          row + "," + row + "]}",
      R"({"0": {"stage": 0, "successors": {"1": 1}}, "1": {"stage": 1, "successors": {"2": 0.5, "3": 0.5}},
    "2": {"stage": 2, "state": {"d": 2}}, "3": {"stage": 2, "state": {"d": 6}}})");
  check_optimum(imported, 8);
  const Problem& problem = *imported.problem;
  CHECK(problem.stages[2].columns.back() == problem.stages[0].columns.front());
  CHECK(name_of(problem, problem.stages[2].columns.front()) == "x.lag1");
  CHECK(name_of(problem, problem.stages[2].rows.back()) == "need#2");
}

TEST_CASE("MSP: doubtful lattices get a warning") {
  const Import missing = shop_lattice(R"({"d": 6})", "{}");
  check_optimum(missing, 2);
  CHECK_HAS(told(missing), "a.lattice.json:4:1: warning[W908]: the node `high` has no value for `d`");
  const Import rescaled = shop_lattice(R"("high": 0.5, "low": 0.5)", R"("high": 0.198, "low": 0.792)");
  check_optimum(rescaled, 4.4);
  CHECK_HAS(told(rescaled), "W901");
  const Import extra = shop_lattice(R"("stage": 1,)", R"("stage": 1, "notes": {"stage": [{"a": 1}]},)");
  check_optimum(extra, 6);
  CHECK_HAS(told(extra), "the key `notes` is not read");
}

TEST_CASE("MSP: refusals") {
  CHECK_HAS(refusal(shop_problem(R"(["d"])", R"([{"POW": 2}])")), "the key `POW` is not supported");
  CHECK_HAS(refusal(shop_problem(R"(["d"])", "[]")), "found an empty list");
  CHECK_HAS(refusal(shop_problem(R"("obj": [3])", R"("obj": [{"ADD": "inf"}, {"MUL": 0}])")),
            "a cost of `y` is");
  CHECK_HAS(refusal(shop_problem(R"("stage": 1, "coefficient")", R"("stage": 0, "coefficient")")),
            "no stage-0 variable `y`");
  CHECK_HAS(refusal(shop_problem(R"("stage": 1)", R"("stage": 1000000)")),
            "too many stages: 1000001, and the limit is 100000");
  CHECK_HAS(refusal(shop_problem(R"("stage": 1)", R"("stage": -1)")), "expected a whole number");
  CHECK_HAS(refusal(shop_lattice(R"("high": 0.5)", R"("huge": 0.5)")),
            "a.lattice.json:3:51: error[E922]: there is no node `huge`");
  CHECK_HAS(refusal(shop_lattice(R"("high": 0.5)", R"("low": 0.5)")), "the key `low` is given twice");
  CHECK_HAS(refusal(shop_lattice(R"("high": {)", R"("low": {)")), "the node `low` is given twice");
  CHECK_HAS(refusal(shop_lattice(R"("successors": {})", R"("successors": {"start": 1})")),
            "for a cycle, use StochOptFormat");
  CHECK_HAS(refusal(shop_lattice(R"("high": 0.5, "low": 0.5)", "")), "E981");
  CHECK_HAS(refusal(shop_lattice(R"("stage": 1,)", "")), "lacks the key `stage`");
  CHECK_HAS(refusal(msp(shop::problem, "{}")), "no node of stage 0");
  for (std::size_t size = 0; size + 1 < shop::lattice.size(); ++size)
    CHECK_HAS(refusal(msp(shop::problem, shop::lattice.substr(0, size))), "E940");
}

}  // namespace
}  // namespace pfsddp::testing
