// Which columns each format makes integer, and within which bounds.
#include <fmt/format.h>

#include <algorithm>

#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

// As in `1 X 0..1`: the stage, the name and the bounds under the stage's last outcome.
std::string integers_of(const Import& imported) {
  REQUIRE_MESSAGE(imported.problem, told(imported));
  std::vector<std::string> found;
  for (const Stage& stage : imported.problem->stages) {
    const StageValues values = realize(stage, count(stage.outcomes) - 1);
    CHECK(std::ranges::is_sorted(stage.integers));
    for (const ColumnIndex j : stage.integers) {
      CHECK(j.value >= stage.incoming);
      found.push_back(fmt::format("{} {} {}..{}", stage.number, name_of(*imported.problem, stage.columns[j]),
                                  values.column_lower[j], values.column_upper[j]));
    }
  }
  return fmt::format("{}", fmt::join(found, ", "));
}

Import under_bounds(const std::string& core, const std::string& bounds,
                    const std::string& stoch = shop::stoch) {
  return smps(with(core, "ENDATA", "BOUNDS\n" + bounds + "ENDATA"), shop::time, stoch);
}

TEST_CASE("SMPS: a column between markers is binary unless a bound names it") {
  const std::string marked_core = with(with(shop::core, "    X ", "    M 'MARKER' 'INTORG'\n    X "),
                                       "    Y ", "    M 'MARKER' 'INTEND'\n    Y ");
  CHECK(integers_of(under_bounds(marked_core, "")) == "1 X 0..1");
  CHECK_HAS(told(under_bounds(marked_core, "")),
            "a.cor:8:5: warning[W917]: the integer column `X` has no bounds");
  CHECK(integers_of(under_bounds(marked_core, " UP S X 7\n")) == "1 X 0..7");
  CHECK(integers_of(under_bounds(marked_core, " LO S X 2\n")) == "1 X 2..inf");
  CHECK(integers_of(under_bounds(marked_core, " PL S X\n")) == "1 X 0..inf");
  CHECK(integers_of(under_bounds(marked_core, " FR S X\n")) == "1 X -inf..inf");
  CHECK(told(under_bounds(marked_core, " PL S X\n")).empty());
  CHECK(integers_of(under_bounds(with(marked_core, "    M 'MARKER' 'INTEND'\n", ""), "")) ==
        "1 X 0..1, 2 Y 0..1");
  CHECK_HAS(refusal(under_bounds(with(marked_core, "INTORG", "SOSORG"), "")),
            "the marker `'SOSORG'` is not supported");
  CHECK_HAS(refusal(under_bounds(with(marked_core, "M 'MARKER' 'INTORG'", "S1 M 'MARKER' 'SOSORG'"), "")),
            "the marker `'SOSORG'`");
  CHECK_HAS(refusal(under_bounds(with(marked_core, " 'INTORG'", ""), "")), "E961");
}

TEST_CASE("SMPS: the bounds BV, LI and UI") {
  for (const char* record : {" BV S Y\n", " BV Y\n", " BV S Y 1\n", " BV Y 1\n"})
    CHECK(integers_of(under_bounds(shop::core, record)) == "2 Y 0..1");
  CHECK(integers_of(under_bounds(shop::core, " LI S X -2\n UI S Y 9\n")) == "1 X -2..inf, 2 Y 0..9");
  CHECK(integers_of(under_bounds(shop::core, " UP S X 5\n BV T Y\n")).empty());

  const std::string stoch = with(shop::stoch, "ENDATA", " UI S Y 7 LATE 0.5\n UI S Y 8 LATE 0.5\nENDATA");
  CHECK(integers_of(under_bounds(shop::core, " LI S Y 1\n", stoch)) == "2 Y 1..8");
  CHECK_HAS(refusal(under_bounds(shop::core, " LO S Y 1\n", stoch)),
            "a.sto:5:2: error[E920]: the bound type `UI` would make `Y` integer in only some outcomes");
}

TEST_CASE("MSP: integer and binary variables") {
  const auto typed = [](const std::string& problem, const std::string& type) {
    return msp(with(with(problem, "CONTINUOUS", type), "CONTINUOUS", type), shop::lattice);
  };
  CHECK(integers_of(typed(shop::problem, "INTEGER")) == "1 x 0..10, 2 y 0..inf");
  CHECK(integers_of(typed(with(shop::problem, R"("lb": [0])", R"("lb": ["-inf"])"), "BINARY")) ==
        "1 x 0..1, 2 y 0..1");
  CHECK(integers_of(typed(with(shop::problem, R"(["inf"])", R"(["d"])"), "BINARY")) == "1 x 0..1, 2 y 0..1");
  CHECK_HAS(refusal(typed(shop::problem, "SEMI")), "a.problem.json:3:63: error[E921]: the type `SEMI`");
}

// Puts a variable of the subproblem that follows `part` in a set.
std::string in_set(const std::string& graph, const std::string& part, const std::string& variable,
                   const std::string& set) {
  const std::string first = R"({"function": {"type": "Variable", "name": ")" + part + R"("}, "set")";
  return with(graph, first,
              R"({"name": "kind", "function": {"type": "Variable", "name": ")" + variable +
                  R"("}, "set": {"type": ")" + set + "\"}}, " + first);
}

TEST_CASE("SOF: the sets Integer and ZeroOne") {
  CHECK(integers_of(sof(in_set(in_set(shop::graph, "x", "x", "Integer"), "y", "y", "ZeroOne"))) ==
        "1 x 0..10, 2 y 0..1");
  CHECK_HAS(refusal(sof(in_set(shop::graph, "y", "y", "Semiinteger"))),
            "the set `Semiinteger` is not supported");

  // An incoming state is no decision, so it must equal one.
  Import incoming = sof(in_set(shop::graph, "y", "x0", "ZeroOne"));
  CHECK(integers_of(incoming) == "2 kind.whole 0..1");
  incoming.problem = relaxed(*incoming.problem);
  check_optimum(incoming, 1 + 3 * 3);
}

TEST_CASE("SOF: a variable that is integer in only some nodes of a stage") {
  const std::string graph =
      with(shop::graph, R"({"late": 1}})", R"({"late": 0.5, "idle": 0.5}}, "idle": {"subproblem": "buy"})");
  const Import imported = sof(in_set(graph, "x", "x", "Integer"));
  CHECK(integers_of(imported) == "1 x 0..10, 2 x.whole 0..10");
  const Stage& stage = imported.problem->stages[1];
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    CHECK(name_of(*imported.problem, stage.rows.back()) == "x.integer");
    CHECK(applies(realize(stage, outcome), RowIndex(count(stage.rows) - 1)) ==
          contains(stage.outcomes[outcome].label, "idle"));
  }
}

}  // namespace
}  // namespace pfsddp::testing
