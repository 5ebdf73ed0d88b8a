// Statements -> columns, rows and costs.
#include <doctest/doctest.h>

#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

std::string row_of(const std::string& statement) {
  return rows(compiled("stages 1; var x; var y; var z;" + statement), 0);
}

TEST_CASE("a state comes in first, and goes out as its own column") {
  const Problem problem = compiled(R"(stages 2; discount 0.5; violation expected;
      var release <= 9; state volume[d in 1..2] in [0, 10 * t] initial 100 * d;
      constraint water: volume[1] == prev(volume[1]) - release + 3;
      maximize sales: 2 * release + prev(volume[2]);)");
  CHECK(columns(problem, 1) ==
        "<volume[1] | <volume[2] | release in [-inf, 9] | volume[1] in [0, 20] | volume[2] in [0, 20]");
  CHECK(rows(problem, 1) == "water: 1 volume[1] + -1 <volume[1] + 1 release in [3, 3]");
  CHECK(costs(problem, 1) == "sales: 2 release + 1 <volume[2]");
  CHECK(problem.initial_state == std::vector<double>{100, 200});
  CHECK(problem.stages[0].outgoing == std::vector{ColumnIndex(3), ColumnIndex(4)});
  CHECK(problem.stages[0].discount == 1);
  CHECK(problem.stages[1].discount == 0.5);
  CHECK(problem.sense == Sense::maximize);
  CHECK(problem.measure == ViolationMeasure::expected);
  CHECK(symbol_of(problem, problem.stages[0].rows.front()).origin.line == 3);
}

TEST_CASE("a row is left minus right, with its constant in the bounds") {
  CHECK(row_of("constraint c: 2 * (x + 1) <= y / 4 - 3 + x;") == "c: 1 x + -0.25 y in [-inf, -5]");
  CHECK(row_of("constraint c: 5 >= -x * 3;") == "c: 3 x in [-5, inf]");
  CHECK(row_of("constraint c: 5 mod 3 * x + 0.1 * y + 0.2 * y - 0.3 * y == 0;") == "c: 2 x in [0, 0]");
  CHECK(row_of("constraint c: x + if t > 1 then y else z + 1 <= 3;") == "c: 1 x + 1 z in [-inf, 2]");
  CHECK(row_of("constraint c: x <= inf;") == "c: 1 x in [-inf, inf]");
  CHECK(row_of("constraint c: 2 <= 1;") == "c:  in [-inf, -1]");
}

TEST_CASE("numbers that cancel but for rounding leave nothing") {
  const Problem problem = compiled(R"(stages 1; random r in {0.3}; var x; expr e = 0.1 + 0.2 + 0 * x;
constraint sides: sum(0.1 for k in 1..10) == 1;
constraint named: e >= r;
constraint chain: 0.3 <= e <= 0.3;
constraint factor: 0.1 * x + 0.2 * x <= r * x;
constraint real: 1 + 1e-12 <= 1;)");
  CHECK(rows(problem, 0) ==
        "sides:  in [0, 0] | named:  in [0, inf] | chain:  in [0, 0] | factor:  in [-inf, 0] | "
        "real:  in [-inf, -1.00009e-12]");
}

TEST_CASE("a chain is one row, or two if an end holds a decision") {
  CHECK(row_of("constraint c: 1 <= x + 1 <= 5;") == "c: 1 x in [0, 4]");
  CHECK(row_of("hard c weight 2: inf >= x >= 1;") == "c: 1 x in [1, inf] weight 2");
  CHECK(row_of("hard c: x <= y <= 4;") ==
        "c[left]: 1 x + -1 y in [-inf, 0] weight 1 | c[right]: 1 y in [-inf, 4] weight 1");
  CHECK(row_of("hard c: 1000 * x == 5;") == "c: 1000 x in [5, 5] weight 1");
  CHECK(row_of("constraint c: 0.1 + 0.2 <= x <= 0.3;") == "c: 1 x in [0.3, 0.3]");
}

TEST_CASE("an expr is substituted, and reported") {
  const Problem problem = compiled(R"(stages 1; var x; var y; random w in {1, 2};
      expr e[k in 1..2] = k * x + w; expr rate = 3; constraint c: e[1] + 2 * e[2] + rate * y <= 10;)");
  CHECK(rows(problem, 0, 0) == "c: 3 y + 5 x in [-inf, 7]");
  CHECK(rows(problem, 0, 1) == "c: 3 y + 5 x in [-inf, 4]");
  CHECK(expressions(problem, 0, 1) == "e[1]: 1 x + 2 | e[2]: 2 x + 2 | rate: 3");
}

TEST_CASE("`when` leaves a line out of a stage, or frees it in an outcome") {
  const Problem problem = compiled(R"(stages 2; random w in 0..2 first 0; var x;
      hard h when w == 1 weight 3 / w: x / w >= 4; constraint c when w != 1: x <= w;
      minimize m when w == 1: 2 * x + 5;)");
  CHECK(rows(problem, 0) == "c: 1 x in [-inf, 0]");
  CHECK(costs(problem, 0).empty());
  CHECK(rows(problem, 1, 0) == "h: 0 x in [-inf, inf] weight 1 | c: 1 x in [-inf, 0]");
  CHECK(rows(problem, 1, 1) == "h: 1 x in [4, inf] weight 3 | c: 1 x in [-inf, inf]");
  CHECK(rows(problem, 1, 2) == "h: 0 x in [-inf, inf] weight 1 | c: 1 x in [-inf, 2]");
  CHECK(costs(problem, 1, 0) == "m: 0 x");
  CHECK(costs(problem, 1, 1) == "m: 2 x + 5");
  CHECK(costs(problem, 1, 2) == "m: 0 x");
}

TEST_CASE("a draw may stand wherever data may") {
  const Problem problem = compiled(R"(stages 1; random w in 1..2; param twice = 2 * w;
      state s initial 0; var x[1..2] in [-w, twice];
      hard h weight w: x[1] + x[w] + w * prev(s) >= twice; minimize m: twice * s + w;)");
  CHECK(columns(problem, 0, 1) == "<s | s | x[1] in [-2, 4] | x[2] in [-2, 4]");
  CHECK(rows(problem, 0, 0) == "h: 2 x[1] + 1 <s + 0 x[2] in [2, inf] weight 1");
  CHECK(rows(problem, 0, 1) == "h: 1 x[1] + 2 <s + 1 x[2] in [4, inf] weight 2");
  CHECK(costs(problem, 0, 1) == "m: 4 s + 2");
}

TEST_CASE("an outcome stores only its differences") {
  const Problem problem =
      compiled("stages 1; random w in 1..2; var x[1..50]; constraint c: sum(x[k] for k in 1..50) >= w;");
  CHECK(problem.stages[0].outcomes[0].changes.empty());
  CHECK(problem.stages[0].outcomes[1].changes.size() == 1);
}

TEST_CASE("a check holds in every stage and outcome") {
  CHECK(codes_of("stages 2; random w in 1..2; check [k in 1..2]: w * t * k <= 8;").empty());
  CHECK(codes_of("stages 2; random w in 1..2; check [k in 1..2]: w * t * k < 8;") == "E411");
}

TEST_CASE("a lag passes through internal states") {
  const Problem problem = compiled(R"(stages 2; state x[k in 1..2] initial [k, 20, 30, 40];
      constraint c: x[2] == prev(x[1], 3) + prev(x[1], 0) + prev(x[2], 1);)");
  CHECK(problem.initial_state == std::vector<double>{1, 20, 30, 2});
  CHECK(columns(problem, 0) ==
        "<x[1] | <x.lag1[1] | <x.lag2[1] | <x[2] | x[1] | x[2] | x.lag1[1] | x.lag2[1]");
  CHECK(rows(problem, 0) ==
        "c: 1 x[2] + -1 <x.lag2[1] + -1 x[1] + -1 <x[2] in [0, 0] | x.shift1[1]: 1 x.lag1[1] + -1 <x[1] in "
        "[0, 0] | "
        "x.shift2[1]: 1 x.lag2[1] + -1 <x.lag1[1] in [0, 0]");
  CHECK(problem.stages[0].outgoing ==
        std::vector{ColumnIndex(4), ColumnIndex(6), ColumnIndex(7), ColumnIndex(5)});
  const Symbol& internal = symbol_of(problem, problem.stages[0].columns.back());
  CHECK(internal.kind == SymbolKind::internal);
  CHECK(internal.origin.column == 17);
}

TEST_CASE("the deepest lag of any stage counts, and one initial value fills it") {
  const Problem problem =
      compiled("stages 3; state x initial 7; constraint c: x == sum(prev(x, k) for k in 1..t);");
  CHECK(problem.initial_state == std::vector<double>{7, 7, 7});
  CHECK(
      compiled(
          R"(stages 1; state x[{"a", "b"}] initial {"b": [1, 2], "a": 3}; constraint c: prev(x["b"], 2) >= 0;)")
          .initial_state == std::vector<double>{3, 1, 2});
}

TEST_CASE("an `initial` list need not hold values that no stage reads") {
  const auto from_stage = [](const std::string& first) {
    return "stages 4; state x initial [7]; constraint c when t >= " + first + ": x == prev(x, 3);";
  };
  CHECK(compiled(from_stage("3")).initial_state == std::vector{7.0, 0.0, 0.0});
  CHECK(codes_of(from_stage("2")) == "E305");
}

TEST_CASE("an `ahead` decision is made in the stage before") {
  const std::string rest =
      "; state s initial 5; var x in [0, t] ahead; constraint c: x + prev(s) >= w; minimize m: x;";
  const Problem known = compiled("stages 2; random w in 1..2 first 1" + rest);
  CHECK(known.stages.front().number == 1);
  CHECK(columns(known, 0) == "<s | s | x in [0, 1] | x.ahead in [0, 2]");
  CHECK(columns(known, 1) == "<s | <x.ahead | s | x in [0, 2]");
  CHECK(rows(known, 1, 1) == "c: 1 x + 1 <s in [2, inf] | x.committed: 1 x + -1 <x.ahead in [0, 0]");
  CHECK(costs(known, 0) == "m: 1 x");

  const Problem random = compiled("stages 2; discount 0.9; random w in 1..2" + rest);
  CHECK(random.stages.front().number == 0);
  CHECK(random.stages[1].discount == 1);
  CHECK(columns(random, 0) == "s.initial in [5, 5] | x.ahead in [0, 1]");
  CHECK(columns(random, 1) == "<s | <x.ahead | s | x in [0, 1] | x.ahead in [0, 2]");
}

}  // namespace
}  // namespace pfsddp::test
