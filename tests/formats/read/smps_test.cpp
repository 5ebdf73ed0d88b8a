#include <fmt/core.h>

#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

std::string stoch_of(const std::string& sections) {
  return "STOCH\n" + sections + "ENDATA\n";
}

Import shop_core(const std::string& part, const std::string& replacement) {
  return smps(with(shop::core, part, replacement), shop::time, shop::stoch);
}

Import shop_under(const std::string& sections, const std::string& core = shop::core) {
  return smps(core, shop::time, stoch_of(sections));
}

Import shop_in(const std::string& time) {
  return smps(shop::core, time, shop::stoch);
}

// X costs 1 and is at most 1. Y costs 2, and Z costs 5. R2 is Y >= 1, and R3 is X + Y + Z >= 4, so X is read
// two stages later.
Import three_under(const std::string& sections) {
  return smps(
      "NAME\nROWS\n N C\n L R1\n G R2\n G R3\nCOLUMNS\n X C 1 R1 1\n X R3 1\n Y C 2 R2 1\n Y R3 1\n Z C 5 R3 "
      "1\n"
      "RHS\n B R1 1 R2 1\n B R3 4\nENDATA\n",
      "TIME\nPERIODS\n X R1 P1\n Y R2 P2\n Z R3 P3\nENDATA\n", stoch_of(sections));
}

TEST_CASE("SMPS: names, origins and states") {
  const Import imported = shop_in(shop::time);
  check_optimum(imported, 6);
  CHECK(told(imported).empty());
  const Problem& problem = *imported.problem;
  const Stage& late = problem.stages[1];
  REQUIRE(late.incoming == 1);
  CHECK(late.columns.front() == problem.stages[0].columns.front());
  CHECK(symbol_of(problem, late.columns.front()).kind == SymbolKind::state);
  CHECK(symbol_of(problem, late.columns.back()).kind == SymbolKind::variable);
  const Symbol& need = symbol_of(problem, late.rows.front());
  CHECK(need.name == "NEED");
  CHECK(need.origin.file == "a.cor");
  CHECK(need.origin.line == 5);
  CHECK(need.origin.column == 5);
  CHECK(late.outcomes[1].label == "NEED = 6");
}

TEST_CASE("SMPS: the spellings of real files") {
  check_optimum(shop_core("RHS\n", " RHS   \r\n* caf\xe9\r\n\r\n"), 6);
  check_optimum(shop_core("ENDATA\n", " ENDATA\n\x1a"), 6);
  check_optimum(shop_core("RHS\n", "RHS           B\n"), 6);
  check_optimum(shop_core("    X         NEED      1", "X\tNEED\t.1D+01 $ a remark"), 6);
  check_optimum(shop_core("B         ROOM      10  NEED      4", "B ROOM 5."), 6.5);
  check_optimum(shop_core(" L  ROOM", " N  SPARE\n L  ROOM"), 6);
  check_optimum(shop_in("NAME OTHER\nPERIODS LP\n X COST EARLY\n Y NEED LATE\nENDATA"), 6);
  check_optimum(shop_in("TIME\nPERIODS EXPLICIT\n EARLY\n LATE\nROWS\n NEED LATE\n ROOM EARLY\nCOLUMNS\n Y "
                        "LATE\n X EARLY\nENDATA"),
                6);
  check_optimum(shop_under("INDEP\n b NEED 2 0.5\n*\n RHS NEED 6 0.5\n"), 6);
  check_optimum(shop_under("SCENARIOS\n SC 1 'ROOT' .5 EARLY\n B NEED 2\n SC 2 1 .5 late\n B NEED 6\n"), 6);

  const Import no_rows = shop_in(with(shop::time, "NEED", "ROOM"));
  check_optimum(no_rows, 6);
  CHECK(no_rows.problem->stages[0].rows.empty());

  const Import no_rhs =
      smps(with(with(shop::core, "    B         ROOM      10  NEED      4\n", ""), " L ", " G "), shop::time,
           shop::stoch);
  check_optimum(no_rhs, 6);
  CHECK_HAS(told(no_rhs), "W910");
}

TEST_CASE("SMPS: in fixed columns, a name may hold spaces") {
  const std::string core = R"(NAME          A SHOP
ROWS
 N  THE COST
 L  ROOM 1
 G  ROOM 2
COLUMNS
    X 1       THE COST  1              ROOM 1    1
    X 1       ROOM 2    1              $ a remark
    X  1      THE COST             3   ROOM 2    1
RHS
    RHS 1     ROOM 1    10
BOUNDS
 UP SET 1     X 1       5
ENDATA
)";
  const std::string time =
      "TIME\nPERIODS\n    X 1       ROOM 1                   YEAR 1\n"
      "    X  1      ROOM 2                   YEAR 2\nENDATA\n";
  const std::string stoch = stoch_of(
      "INDEP         DISCRETE\n    RHS 1     ROOM 2    2              YEAR 2    0.5\n"
      "    RHS 1     ROOM 2    6              YEAR 2    0.5\n");
  const Import imported = smps(core, time, stoch);
  check_optimum(imported, 5 + 0.5 * 3);
  CHECK(told(imported).empty());
  CHECK(name_of(*imported.problem, imported.problem->stages[1].columns.back()) == "X  1");
  CHECK_HAS(refusal(smps(with(core, "RHS 1     ROOM 1", "RHS 1 ROOM 1"), time, stoch)), "E961");
  // Short records in free format fit the columns of one name, and stay apart.
  const std::string aligned =
      "ROWS\n N  COST\n L  ROOM\n G  NEED\nCOLUMNS\n    X         COST      1              NEED      1\n"
      "    Y         COST      3              NEED      1\nRHS\n    B         NEED      4\nBOUNDS\n";
  check_optimum(smps(aligned + " UP S X 5\nENDATA", shop::time, shop::stoch), 6.5);
  check_optimum(smps(aligned + " FR S X\nENDATA", shop::time, shop::stoch), 6);
}

TEST_CASE("SMPS: past the first column, a star may begin a name") {
  check_optimum(shop_core("RHS\n", "    *Z COST 0.5 NEED 1\nRHS\n"), 2);
  check_optimum(shop_core("RHS\n", "*Z COST 0.5 NEED 1\n * Z 1\n  *** part 2\n  *the right sides\nRHS\n"), 6);
}

TEST_CASE("SMPS: the second of two periods may go by another name") {
  for (const char* sections :
       {"BLOCKS DISCRETE\n BL K PERIOD2 0.5\n B NEED 2\n BL K PERIOD2 0.5\n B NEED 6\n",
        "INDEP DISCRETE\n B NEED 2 2 0.5\n B NEED 6 2 0.5\n",
        "SCENARIOS\n SC A ROOT 0.5 T1\n B NEED 2\n SC C A 0.5 T2\n B NEED 6\n"}) {
    const Import imported = shop_under(sections);
    check_optimum(imported, 6);
    CHECK_HAS(told(imported), "so the second, `LATE`, is taken");
  }
}

TEST_CASE("SMPS: what could be meant otherwise gets a warning") {
  const std::string body = shop::core.substr(shop::core.find("ROWS"));
  for (const std::string head : {"*SENSE:Maximize\nNAME SHOP\n", "NAME SHOP (MAX)\n"}) {
    const Import imported = smps(head + body, shop::time, shop::stoch);
    check_optimum(imported, 6);
    CHECK_HAS(told(imported), "warning[W912]");
    CHECK(told(smps(head + with(body, "ROWS", "OBJSENSE MIN\nROWS"), shop::time, shop::stoch)).empty());
  }
  CHECK_HAS(told(shop_core("RHS\n", "    B COST 9\nRHS\n")), "warning[W913]: `B` names a column");
}

TEST_CASE("SMPS: numbers of very different sizes get a warning") {
  CHECK_HAS(told(shop_core("COST      3", "COST 3e10")),
            "a.cor:9:5: warning[W002]: the cost coefficients range from 1 to 3e+10");
  CHECK_HAS(told(shop_under("INDEP DISCRETE\n X NEED 1 0.5\n X NEED 1e-12 0.5\n")),
            "the coefficients of the constraints range from 1e-12 to 1");
  CHECK_HAS(told(shop_core("ENDATA", "BOUNDS\n UP S Y 1e15\nENDATA")),
            "warning[W914]: `Y` has a bound of size 1e+15");
  CHECK(told(shop_core("ENDATA", "BOUNDS\n UP S X 1e10\n UP S Y 1e30\nENDATA")).empty());
}

TEST_CASE("SMPS: the sense, a constant, ranges and bounds") {
  check_optimum(shop_core("ENDATA", " B COST -7\nENDATA"), 13);
  const std::string profit = with(with(shop::core, "COST      1", "COST -1"), "COST      3", "COST -3");
  check_optimum(smps(with(profit, "ROWS", "OBJSENSE\nMAX\nROWS"), shop::time, shop::stoch), -6);
  check_optimum(smps("OBJSENSE\n MAX\n" + profit, shop::time, shop::stoch), -6);
  check_optimum(shop_core("ROWS\n", "OBJNAME COST\nROWS\n N OTHER\n"), 6);

  struct Range {
    const char* type;
    double range, lower, upper;
  };
  for (const Range& row : {Range{"L", -3, 7, 10}, {"G", -3, 10, 13}, {"E", 3, 10, 13}, {"E", -3, 7, 10}}) {
    const std::string core = with(with(shop::core, " L ", fmt::format(" {} ", row.type)), "ENDATA",
                                  fmt::format("RANGES\n R ROOM {}\nENDATA", row.range));
    const StageValues values = smps(core, shop::time, shop::stoch).problem.value().stages[0].base;
    CHECK(values.row_lower.front() == row.lower);
    CHECK(values.row_upper.front() == row.upper);
  }

  struct Bounds {
    const char* records;
    double lower, upper;
  };
  for (const Bounds& column : {Bounds{" UP S X 4\n", 0, 4},
                               {" LO X -1\n", -1, infinity},
                               {" FX S X 2\n", 2, 2},
                               {" FR S X\n", -infinity, infinity},
                               {" MI S X\n UP S X 3\n", -infinity, 3},
                               {" UP S X -2\n", -infinity, -2},
                               {" UP S X -2\n LO S X -5\n", -5, -2},
                               {" UP S X 1e30\n", 0, infinity},
                               {" UP S X 4\n UP T X 9\n", 0, 4}}) {
    const StageValues values =
        shop_core("ENDATA", fmt::format("BOUNDS\n{}ENDATA", column.records)).problem.value().stages[0].base;
    CHECK(values.column_lower.front() == column.lower);
    CHECK(values.column_upper.front() == column.upper);
  }
}

TEST_CASE("SMPS: every kind of number may be random") {
  // The demand is 4. Y costs 0.8 on average, which beats X.
  check_optimum(shop_under("INDEP DISCRETE\n Y COST 0.2 LATE 0.5\n Y COST 1.4 LATE 0.5\n"), 3.2);
  // X = 4 leaves 2 units short half of the time: 4 + 3. X = 8 costs 8.
  const std::string yield = "INDEP DISCRETE\n X NEED 1 LATE 0.5\n X NEED 0.5 LATE 0.5\n";
  check_optimum(shop_under(yield), 7);
  check_optimum(shop_under(yield, with(shop::core, "    X         NEED      1\n", "")), 7);
  // Y is at least 1 or 3, for 6 on average, and X = 3 does the rest.
  check_optimum(shop_under("INDEP DISCRETE\n LO S Y 1 LATE 0.5\n LO S Y 3 LATE 0.5\n"), 9);
  check_optimum(shop_under("BLOCKS DISCRETE\n BL K LATE 0.5\n FX S Y 1\n BL K LATE 0.5\n FX S Y 3\n"), 9);
  check_optimum(shop_under("INDEP DISCRETE\n B COST -1 LATE 0.5\n B COST -3 LATE 0.5\n"), 6);
  // X + Y is at most 2 + 1 at the tightest, so X = 3, and Y = 3 half of the time.
  check_optimum(shop_under("INDEP DISCRETE\n B NEED 2 0.5\n B NEED 6 0.5\n R NEED 1 0.5\n R NEED 9 0.5\n",
                           with(shop::core, "ENDATA", "RANGES\n R NEED 5\nENDATA")),
                7.5);
}

TEST_CASE("SMPS: ADD and MULTIPLY work on the core's value") {
  check_optimum(shop_under("INDEP DISCRETE ADD\n B NEED -2 LATE 0.5\n B NEED 3 LATE 0.5\n"), 7);
  check_optimum(shop_under("INDEP DISCRETE MULTIPLY\n B NEED 0.5 LATE 0.5\n B NEED 2 LATE 0.5\n"), 8);
  check_optimum(
      shop_under("SCENARIOS DISCRETE ADD\n SC A ROOT 0.5 LATE\n B NEED -2\n SC B A 0.5 LATE\n B NEED 3\n"),
      7);
  check_optimum(shop_under("INDEP DISCRETE ADD\n B NEED 1 1\nBLOCKS DISCRETE ADD\n BL K LATE 1\n B NEED 2\n"),
                7);
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n B NEED 1 1\nBLOCKS DISCRETE\n BL K LATE 1\n B NEED 2\n")),
            "a.sto:6:4: error[E967]");
}

TEST_CASE("SMPS: blocks inherit from their first case, and combine with other draws") {
  // Y costs 0.5 in both cases, so it meets all of the mean demand.
  check_optimum(
      shop_under("BLOCKS DISCRETE\n BL K LATE 0.25\n B NEED 2\n Y COST 0.5\n BL K LATE 0.75\n B NEED 6\n"),
      2.5);
  const Import both = shop_under(
      "INDEP DISCRETE\n Y COST 0.2 0.5\n Y COST 0.6 0.5\nBLOCKS DISCRETE\n BL K LATE 0.25\n B NEED 2\n BL K "
      "LATE 0.75\n B NEED 6\n");
  check_optimum(both, 2);
  CHECK(both.problem->stages[1].outcomes.at(3).label == "Y[COST] = 0.6, K = 2");
}

TEST_CASE("SMPS: probabilities are rescaled, with a warning") {
  const Import imported = shop_under("INDEP DISCRETE\n B NEED 2 0.792\n B NEED 6 0.198\n B NEED 99 0\n");
  check_optimum(imported, 2 + 0.2 * 12);
  CHECK_HAS(told(imported), "a.sto:3:4: warning[W901]: the probabilities of `NEED` add up to 0.99,");
  CHECK(imported.problem->stages[1].outcomes.size() == 2);
}

TEST_CASE("SMPS: a row that reaches back two stages gets an internal state") {
  const Import imported = three_under("INDEP DISCRETE\n B R3 2 P3 0.75\n B R3 6 P3 0.25\n");
  check_optimum(imported, 1 + 2 + 0.25 * 5 * 4);
  const Problem& problem = *imported.problem;
  const Stage& middle = problem.stages[1];
  CHECK(problem.stages[2].incoming == 2);
  CHECK(name_of(problem, middle.columns[middle.outgoing[0]]) == "X.lag1");
  CHECK(symbol_of(problem, middle.columns[middle.outgoing[0]]).kind == SymbolKind::internal);
  CHECK(symbol_of(problem, middle.rows.back()).kind == SymbolKind::internal);
}

TEST_CASE("SMPS: a number becomes known in the period that the file names") {
  // Known in time, the demand of 6 is met by Y.
  const Import early = three_under("INDEP DISCRETE\n B R3 2 P2 0.75\n B R3 6 P2 0.25\n");
  check_optimum(early, 1 + 2 + 0.25 * 2 * 4);
  CHECK(early.problem->stages[2].distributions.size() == 2);
  CHECK_HAS(told(early), "W905");
  // A block that spans two periods: Y = 1 at 2, or Y = 5 at 1.
  check_optimum(
      three_under("BLOCKS DISCRETE\n BL K P2 0.5\n Y C 2\n B R3 2\n BL K P2 0.5\n Y C 1.5\n B R3 6\n"),
      1 + 1 + 3.75);
  // Known too late, R2 must hold for the larger value.
  check_optimum(three_under("INDEP DISCRETE\n B R2 1 P3 0.5\n B R2 5 P3 0.5\n"), 10);
  check_optimum(shop_under("INDEP DISCRETE\n X COST 0 LATE 0.5\n X COST 4 LATE 0.5\n"), 8);
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n UP S X 1 LATE 1\n")), "E966");
  // The first period is never let in on the second's draw.
  check_optimum(shop_under("INDEP DISCRETE\n B NEED 2 EARLY 0.5\n B NEED 6 EARLY 0.5\n"), 6);
  check_optimum(shop_under("SCENARIOS\n SC A ROOT 0.5 EARLY\n B NEED 2\n SC B ROOT 0.5 EARLY\n B NEED 6\n"),
                6);
}

TEST_CASE("SMPS: scenario trees") {
  // B keeps A's R3 of 2. With the core's 4, it would cost more. C shares A's second stage.
  const Import tree = three_under(
      "SCENARIOS DISCRETE\n SC A ROOT 0.4 P1\n X C 0.5\n B R3 2\n SC B A 0.5 P2\n Y C 3\n SC C A 0.1 P3\n B "
      "R3 3\n");
  check_optimum(tree, 0.5 + 0.5 * 2 + 0.5 * 3 + 0.1 * 5);
  CHECK(tree.problem->stages[2].distributions.size() == 2);
  CHECK(tree_nodes(*tree.problem) == 6);

  // The first scenario lists nothing, and both share the core's second stage.
  check_optimum(three_under("SCENARIOS\n SC A ROOT 0.9 P3\n SC B ROOT 0.1 P3\n B R3 6\n"), 1 + 6 + 0.1 * 10);
  // A scenario may repeat what it shares, but not change it.
  const std::string repeats = "SCENARIOS\n SC A ROOT 0.5 P2\n B R1 0 R2 2\n SC B A 0.5 P3\n B R2 2\n";
  check_optimum(three_under(repeats), 8);
  CHECK_HAS(refusal(three_under(with(repeats, " B R2 2", " B R2 3"))),
            "a.sto:6:4: error[E966]: `R2` is needed in period `P2`");
  // With a distribution beside it: Z costs 1 on average.
  check_optimum(
      three_under(
          "SCENARIOS\n SC A ROOT 0.5 P2\n SC B A 0.5 P2\n B R2 2\nINDEP DISCRETE\n Z C 0 0.5\n Z C 1 0.5\n"),
      3 + 2.5 * 0.5);
}

TEST_CASE("SMPS: a tree whose branches all look alike is stagewise independent") {
  const Import imported = three_under(
      "SCENARIOS\n SC A ROOT 0.03 P2\n B R2 1 R3 2\n SC B A 0.07 P3\n B R3 6\n SC C A 0.27 P2\n B R2 2\n SC "
      "D C 0.63 P3\n B R3 6\n");
  check_optimum(imported, 11);
  CHECK(imported.problem->stages[2].distributions.size() == 1);
  CHECK(imported.problem->stages[2].outcomes.size() == 2);
}

TEST_CASE("SMPS: what is not supported is refused by name and place") {
  CHECK_HAS(refusal(shop_core("ENDATA", "BOUNDS\n SC S X 4\nENDATA")),
            "the bound type `SC` is not supported");
  CHECK_HAS(refusal(shop_core("ENDATA", "QUADOBJ\n X X 1\nENDATA")),
            "a.cor:12:1: error[E921]: the section `QUADOBJ`");
  CHECK_HAS(refusal(shop_core("ENDATA", "ENDATA\nNAME\nQSECTION\n X X 1\nENDATA")), "the section `QSECTION`");
  CHECK_HAS(refusal(shop_core("ENDATA", "WISHES\nENDATA")), "the section `WISHES`");
  CHECK_HAS(refusal(shop_core("COST      3", "ROOM 3")), "a.cor:9:15: error[E965]");
  CHECK_HAS(refusal(shop_under("CHANCE INDIV\n G C1 NEED 0.9\n")),
            "a.sto:2:1: error[E921]: the section of chance constraints `CHANCE`");
  CHECK_HAS(refusal(shop_under(" ICC\n")), "`ICC`");
  CHECK_HAS(refusal(shop_under("INDEP NORMAL\n B NEED 4 LATE 1\n")), "the distribution `NORMAL`");
  CHECK_HAS(refusal(shop_under("BLOCKS LINTR\n")), "the distribution `LINTR`");
}

TEST_CASE("SMPS: inconsistent files") {
  CHECK_HAS(refusal(shop_core("NEED      1", "NEAD 1")), "a.cor:8:15: error[E922]: there is no row `NEAD`");
  CHECK_HAS(refusal(shop_core("NEED      1", "ROOM 2")), "the coefficient `X[ROOM]` is given twice");
  CHECK_HAS(refusal(shop_core("NEED      1", "NEED nan")), "a.cor:8:20: error[E962]");
  CHECK_HAS(refusal(shop_core("NEED      1", "NEED 1e25")),
            "a.cor:8:20: error[E924]: this coefficient is 1e+25");
  CHECK_HAS(refusal(shop_core("ENDATA", "BOUNDS\n LO S X 3\n UP S X 2\nENDATA")),
            "the bounds of `X`: from 3 to 2");
  CHECK_HAS(refusal(shop_core(" N ", " E ")), "no objective");
  CHECK_HAS(refusal(shop_in("TIME\nPERIODS\n Y NEED EARLY\n X ROOM LATE\nENDATA")), "a.tim:4:9: error[E963]");
  CHECK_HAS(refusal(shop_in("TIME\nPERIODS EXPLICIT\n EARLY\n LATE\nENDATA")),
            "the row `ROOM` is in no period");
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n B NEED 1e30 1\n")), "a bound of `NEED` is 1e+30");
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n W NEED 2 1\n")), "no column or vector `W`");
  CHECK_HAS(refusal(three_under("INDEP DISCRETE\n B R3 2 NEVER 1\n")), "no period `NEVER`");
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n B NEED 2 0.5 1\n")), "no period `0.5`");
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n B NEED 2 -0.5\n")), "E926");
  CHECK_HAS(refusal(shop_under("INDEP DISCRETE\n B NEED 2 0\n")), "E927");
  CHECK_HAS(refusal(shop_under("BLOCKS DISCRETE\n B NEED 2\n")), "expected a `BL` record");
  CHECK_HAS(refusal(shop_under("SCENARIOS\n SC A A 1 LATE\n")), "no earlier scenario `A`");
}

TEST_CASE("SMPS: a file that is cut anywhere but after its last record is refused") {
  const auto cuts_of = [](const std::string& file) {
    std::vector<std::string> cuts;
    const std::size_t whole = file.find("\nENDATA");
    for (std::size_t size = 0; size + 1 < file.size(); ++size) {
      if (size != whole && size != whole + 1) cuts.push_back(file.substr(0, size));
    }
    return cuts;
  };
  const auto check_refusal = [](const Compilation& imported, const std::string& cut, const char* name) {
    INFO(cut);
    const std::string message = refusal(imported);
    CHECK_HAS(message, name);
  };
  for (const std::string& cut : cuts_of(shop::core))
    check_refusal(smps(cut, shop::time, shop::stoch), cut, "a.cor");
  for (const std::string& cut : cuts_of(shop::time)) check_refusal(shop_in(cut), cut, "a.tim");
  for (const std::string& cut : cuts_of(shop::stoch))
    check_refusal(smps(shop::core, shop::time, cut), cut, "a.sto");
}

TEST_CASE("SMPS: forty independent draws are refused before they are multiplied out") {
  std::string columns;
  std::string draws = "INDEP DISCRETE\n";
  for (int k = 0; k < 40; ++k) {
    columns += fmt::format(" Y{} NEED 1\n", k);
    draws += fmt::format(" Y{0} COST 1 0.5\n Y{0} COST 2 0.5\n", k);
  }
  CHECK_HAS(refusal(shop_under(draws, with(shop::core, "RHS\n", columns + "RHS\n"))),
            "too many outcomes in one stage: 1099511627776, and the limit is 100000");
}

}  // namespace
}  // namespace pfsddp::testing
