#include "tests/formats/read/support.hpp"

#include <sstream>

#include "engine/run/solve.hpp"

namespace pfsddp::testing {

Import smps(const std::string& core, const std::string& time, const std::string& stoch,
            const ImportOptions& options) {
  std::istringstream a(core), b(time), c(stoch);
  return import_smps({"a.cor", a}, {"a.tim", b}, {"a.sto", c}, options);
}

Import sof(const std::string& file, const ImportOptions& options) {
  std::istringstream a(file);
  return import_sof({"a.sof.json", a}, options);
}

Import msp(const std::string& problem, const std::string& lattice, const ImportOptions& options) {
  std::istringstream a(problem), b(lattice);
  return import_msp({"a.problem.json", a}, {"a.lattice.json", b}, options);
}

std::string told(const Import& imported) {
  std::string text;
  for (const Diagnostic& diagnostic : imported.diagnostics) text += render(diagnostic, false);
  return text;
}

std::string refusal(const Import& imported) {
  CHECK_FALSE(imported.problem);
  return told(imported);
}

void check_optimum(const Import& imported, double optimum) {
  REQUIRE_MESSAGE(imported.problem, told(imported));
  for (const Method method : {Method::pf, Method::extensive}) {
    const Result result = solve(*imported.problem, {.method = method, .gap = 1e-8, .threads = 1});
    REQUIRE(result.evaluation);
    CHECK(result.evaluation->cost == doctest::Approx(optimum).epsilon(1e-6));
    CHECK(result.cost_bound.value() == doctest::Approx(optimum).epsilon(1e-6));
  }
}

std::string with(std::string text, const std::string& part, const std::string& replacement) {
  const std::size_t at = text.find(part);
  REQUIRE_MESSAGE(at != std::string::npos, part);
  return text.replace(at, part.size(), replacement);
}

namespace shop {

const std::string core = R"(NAME          SHOP
ROWS
 N  COST
 L  ROOM
 G  NEED
COLUMNS
    X         COST      1   ROOM      1
    X         NEED      1
    Y         COST      3   NEED      1
RHS
    B         ROOM      10  NEED      4
ENDATA
)";

const std::string time = R"(TIME          SHOP
PERIODS
    X         ROOM      EARLY
    Y         NEED      LATE
ENDATA
)";

const std::string stoch = R"(STOCH         SHOP
INDEP         DISCRETE
    B         NEED      2   LATE      0.5
    B         NEED      6   LATE      0.5
ENDATA
)";

const std::string graph = R"({"version": {"major": 1, "minor": 0},
"root": {"state_variables": {"stock": 0}, "successors": {"early": 1}},
"nodes": {
 "late": {"subproblem": "sell",
  "realizations": [{"probability": 0.5, "support": {"d": 2}}, {"probability": 0.5, "support": {"d": 6}}]},
 "early": {"subproblem": "buy", "successors": {"late": 1}}},
"subproblems": {
 "buy": {"state_variables": {"stock": {"in": "x0", "out": "x"}}, "subproblem": {
  "version": {"major": 1, "minor": 2}, "variables": [{"name": "x0"}, {"name": "x"}],
  "objective": {"sense": "min", "function": {"type": "Variable", "name": "x"}},
  "constraints": [
   {"function": {"type": "Variable", "name": "x"}, "set": {"type": "Interval", "lower": 0, "upper": 10}}]}},
 "sell": {"state_variables": {"stock": {"in": "x0", "out": "x"}}, "random_variables": ["d"], "subproblem": {
  "version": {"major": 1, "minor": 2}, "variables": [{"name": "x0"}, {"name": "x"}, {"name": "y"}, {"name": "d"}],
  "objective": {"sense": "min", "function":
   {"type": "ScalarAffineFunction", "terms": [{"variable": "y", "coefficient": 3}], "constant": 0}},
  "constraints": [
   {"function": {"type": "Variable", "name": "y"}, "set": {"type": "GreaterThan", "lower": 0}},
   {"name": "need[all]", "set": {"type": "GreaterThan", "lower": 1}, "function":
    {"constant": 1, "type": "ScalarAffineFunction", "terms": [{"variable": "x0", "coefficient": 1},
     {"variable": "y", "coefficient": 1}, {"variable": "d", "coefficient": -1}]}}]}}}}
)";

const std::string problem = R"({"version": "MSMLP 1.1", "name": "shop", "maximize": false,
"variables": [
 {"name": "x", "stage": 0, "obj": [1], "lb": [0], "ub": [10], "type": "CONTINUOUS"},
 {"name": "y", "stage": 1, "obj": [3], "lb": [0], "ub": ["inf"], "type": "CONTINUOUS"}],
"constraints": [
 {"name": "", "type": "GEQ", "rhs": ["d"],
  "lhs": [{"name": "x", "stage": 0, "coefficient": [1]}, {"name": "y", "stage": 1, "coefficient": [1.0]}]}]}
)";

const std::string lattice = R"({
"low": {"stage": 1, "state": {"d": 2}, "successors": {}},
"start": {"stage": 0, "state": {}, "successors": {"high": 0.5, "low": 0.5}},
"high": {"successors": {}, "state": {"d": 6}, "stage": 1}}
)";

}  // namespace shop
}  // namespace pfsddp::testing
