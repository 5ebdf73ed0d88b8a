// Other solvers take the integer columns of an export for integer, and within the same bounds.
#include <fmt/format.h>

#include <CoinLpIO.hpp>
#include <CoinMpsIO.hpp>
#include <algorithm>

#include "tests/formats/support.hpp"
#include "tests/support/needs.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

// Each column is pushed against a bound or a row. B = 1, N = 4, F = -2, M = -3 and C = 0.5 give -10.5. Then
// Y is 1 or 2, which makes the optimum -9.
class IntegerFiles : public Shell {
 protected:
  IntegerFiles() {
    write("a.cor", R"(NAME
ROWS
 N COST
 L CAP
 G FLOOR
 G NEED
COLUMNS
 B COST -1
 N COST -1 CAP 1
 C COST -1
 I 'MARKER' 'INTORG'
 F COST 1 FLOOR 1
 M COST 1
 Y COST 1 NEED 1
 I 'MARKER' 'INTEND'
RHS
 R CAP 4.5 FLOOR -2.5
BOUNDS
 BV S B
 LI S N 0
 UP S C 0.5
 FR S F
 LO S M -3.5
 UP S M -0.5
 PL S Y
ENDATA
)");
    write("a.tim", "TIME\nPERIODS\n B CAP P1\n Y NEED P2\nENDATA\n");
    write("a.sto", "STOCH\nINDEP DISCRETE\n R NEED 0.25 P2 0.5\n R NEED 1.25 P2 0.5\nENDATA\n");
  }
};

TEST_CASE_FIXTURE(IntegerFiles, "GLPK finds the integer optimum of every export" * needs("glpsol")) {
  output_of(*this, "pfsddp compile a.cor --format sof --out a.sof.json");
  CHECK_HAS(read("a.sof.json"), R"("name": "B"}, "set": {"type": "ZeroOne"})");
  CHECK_HAS(read("a.sof.json"), R"("name": "N"}, "set": {"type": "Integer"})");
  for (const std::string model : {"a.cor", "a.sof.json"})
    CHECK(solved(*this, model).number("/cost/value") == close_to(-9));
  for (const std::string format : {"lp", "mps"}) {
    for (const std::string model : {"a.cor", "a.sof.json"}) {
      CHECK_HAS(output_of(*this, fmt::format("pfsddp compile --extensive --format {0} --out whole.{0} {1}",
                                             format, model)),
                "It has 6 integer columns.");
      CHECK(glpk_optimum(*this, "whole." + format) == close_to(-9));
    }
    output_of(*this, "pfsddp compile a.cor --out lps --format " + format);
    CHECK(glpk_optimum(*this, "lps/stage-1-step-2." + format) == close_to(-10.5));
    CHECK(glpk_optimum(*this, "lps/stage-2-step-2." + format) == close_to(1));
  }
}

TEST_CASE_FIXTURE(Shell, "the budgets of an export are those that whole decisions need" * needs("glpsol")) {
  // Two crates fall 1 short, and cost 10. Three would be 2 over, and the relaxation would miss nothing.
  write("a.sddp",
        "stages 1; var crates >= 0 integer; hard order: 3 * crates == 7; minimize cost: 5 * crates;");
  CHECK_HAS(output_of(*this, "pfsddp compile a.sddp --extensive --out a.lp"), "to its least: 1");
  CHECK(glpk_optimum(*this, "a.lp") == close_to(10));
  solved(*this, "a.sddp --out policy");
  output_of(*this, "pfsddp compile a.sddp --policy policy --out lps");
  CHECK(glpk_optimum(*this, "lps/stage-1-step-1.lp") == close_to(1));
  CHECK(glpk_optimum(*this, "lps/stage-1-step-2.lp") == close_to(10));
}

TEST_CASE_FIXTURE(IntegerFiles, "COIN-OR reads the same integer columns and bounds") {
  output_of(*this, "pfsddp compile a.cor --extensive --out a.lp");
  output_of(*this, "pfsddp compile a.cor --extensive --format mps --out whole.mps");
  const auto check = [](const auto& file) {
    const auto check_column = [&](const char* name, bool is_integer, double lower, double upper) {
      CAPTURE(name);
      const int j = file.columnIndex(name);
      REQUIRE(j >= 0);
      CHECK(file.isInteger(j) == is_integer);
      CHECK(std::max(file.getColLower()[j], -1e20) == lower);
      CHECK(std::min(file.getColUpper()[j], 1e20) == upper);
    };
    check_column("B@1.1", true, 0, 1);
    check_column("N@1.1", true, 0, 1e20);
    check_column("C@1.1", false, 0, 0.5);
    check_column("F@1.1", true, -1e20, 1e20);
    check_column("M@1.1", true, -3, -1);
  };
  CoinLpIO lp;
  lp.messageHandler()->setLogLevel(0);
  lp.readLp((path() / "a.lp").c_str());
  check(lp);
  CoinMpsIO mps;
  mps.messageHandler()->setLogLevel(0);
  REQUIRE(mps.readMps((path() / "whole.mps").c_str()) == 0);
  check(mps);
}

}  // namespace
}  // namespace pfsddp::testing
