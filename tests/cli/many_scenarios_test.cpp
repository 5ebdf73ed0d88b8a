// Given scenarios that fill several batches.
#include <fmt/core.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

TEST_CASE_FIXTURE(Shell, "the batches of a simulation add up to the whole") {
  // Each new outcome changes 5000 numbers, so 500 scenarios take several batches. Only the last scenario has
  // the constraint `flood`, which it violates by 7.
  write("m.sddp",
        R"(stages 2; random w in {1, 2}  first 1; state s in [0, w] initial 0; var early in [0, 1] ahead;
      expr shown[k in 1..5000] = w * k; hard flood when w >= 503: s >= w + 7;
      constraint full: s + prev(s) >= w + prev(s); minimize cost: s + early;)");
  std::string scenarios = "scenario,stage,w\n";
  for (int k = 1; k <= 500; ++k) scenarios += fmt::format("s{},2,{}\n", k, k + 3);
  write("s.csv", scenarios);
  REQUIRE(run("pfsddp solve m.sddp --out trained").exit == 0);
  const ParsedJson document =
      run("pfsddp simulate m.sddp --policy trained --scenarios s.csv --json --out all").json();
  CHECK(document.number("/scenarios") == 500);
  CHECK(document.number("/cost/value") == doctest::Approx(1 + 253.5));
  CHECK(document.number("/cost/parts/0/value") == doctest::Approx(1 + 253.5));
  CHECK(document.number("/violation/worst") == doctest::Approx(7));
  CHECK(document.number("/violation/expected") == doctest::Approx(7.0 / 500));
  CHECK(document.number("/violations/0/stages/0/probability") == doctest::Approx(1.0 / 500));
  CHECK_HAS(read("all/scenarios.csv"), "s300,0.002,304,0,0\n");
  CHECK_HAS(read("all/scenario_draws.csv"), "s499,2,w,,502\n");
}

}  // namespace
}  // namespace pfsddp::testing
