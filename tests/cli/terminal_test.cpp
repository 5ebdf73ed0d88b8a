// --terminal: a model that ends in another's policy, or in a table of cuts.
#include <fmt/format.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string season = R"(param months = 5; stages months; discount 0.9;
set Regime = {"wet", "dry"};
random regime in Regime first "wet" probability if regime == prev(regime) then 0.7 else 0.3;
state lake in [0, 30] initial 14; state sent >= 0 initial [1, 2];
var bought in [0, 2] ahead; var rush >= 0;
constraint water: lake <= prev(lake) + (if regime == "wet" then 5 else 1) - sent;
constraint power: prev(sent, 2) + bought + rush >= 6;
constraint never_empty when t == 4: lake >= 3;
hard reserve when t == 5 priority 1: lake >= 12;
hard river priority 2: sent >= 3;
minimize cost: t * bought + 10 * rush;
)";

TEST_CASE_FIXTURE(Shell, "a model that is split keeps the whole's violation and cost, under either measure") {
  write("m.sddp", season);
  for (const std::string measure : {" --violation worst", " --violation expected"}) {
    const ParsedJson whole = run("pfsddp solve m.sddp --json --gap 1e-8 --out whole" + measure).json();
    CHECK(whole.number("/tiers/1/expected") > 0);
    for (int months = 1; months < 5; ++months) {
      CAPTURE(months);
      const std::string head = " m.sddp --json --set months=" + std::to_string(months) +
                               " --terminal whole --terminal-stage " + std::to_string(months + 1);
      const ParsedJson split = run(fmt::format("pfsddp solve --out head{}{}", head, measure)).json();
      const ParsedJson simulated = run("pfsddp simulate --policy head" + head).json();
      for (const char* key : {"/cost/value", "/tiers/0/expected", "/tiers/1/expected"}) {
        CHECK(split.number(key) == doctest::Approx(whole.number(key)).epsilon(1e-5));
        CHECK(simulated.number(key) == doctest::Approx(whole.number(key)).epsilon(1e-5));
      }
      CHECK(split.at("/cost/parts/1/name") == "terminal");
    }
  }
  CHECK_HAS(run("pfsddp solve m.sddp --set months=2 --terminal whole --terminal-stage 3").out,
            "the bound is relative to it");
  CHECK_HAS(run("pfsddp simulate m.sddp --set months=4 --policy head").err, "E806");
  CHECK_HAS(run("pfsddp solve m.sddp --terminal whole --terminal-stage 3 --out whole").err, "policy.json");
  CHECK_HAS(run("pfsddp solve m.sddp --terminal whole --terminal-stage 9").err,
            "it has them before stages 1 to 5");
}

TEST_CASE_FIXTURE(Shell,
                  "the first turn of a repeating model, ending in its policy, costs what the whole does") {
  const std::string rest =
      R"(discount 0.8; random rain in {1, 6}; state lake in [0, 12] initial 7; var gas >= 0;
    constraint water: lake <= prev(lake) + rain - (5 - gas); minimize fuel: t * gas;)";
  write("year.sddp", "stages 2 repeat from 1;" + rest);
  write("head.sddp", "stages 2;" + rest);
  const double whole = run("pfsddp solve year.sddp --json --gap 1e-6 --simulations 50 --out year")
                           .json()
                           .number("/cost/bound");
  for (const std::string stage : {"1", "3"}) {
    CHECK(run("pfsddp solve head.sddp --json --terminal year --terminal-stage " + stage)
              .json()
              .number("/cost/value") == doctest::Approx(whole).epsilon(1e-5));
  }
}

const std::string two_ponds = R"(stages 1; discount 0.5; set Pond = {"north-1", "south"};
state pond[Pond] in [0, 100] initial 50; maximize sales: sum(50 - pond[p] for p in Pond);
constraint no_filling[p in Pond]: pond[p] <= prev(pond[p]);)";

TEST_CASE_FIXTURE(Shell, "states are matched through a linear map, and one without a partner is an error") {
  write("m.sddp", two_ponds);
  write("cuts.csv", "intercept,stored\n0,4000\n100,1000\n");
  const std::string solve = "pfsddp solve m.sddp --json --terminal cuts.csv ";
  // Water is worth 2 a unit up to 100 / 3 units, and then 0.5.
  const double best = 100 - 100.0 / 3 + 200.0 / 3;
  const std::string both = "--terminal-map 'stored=pond[north-1] / 1000 + 1e-3 * pond[\"south\"]'";
  CHECK(run(solve + both).json().number("/cost/value") == doctest::Approx(best));
  write("map.csv", "name,value\nstored,0.002 * pond[south] - 0.001 * pond[south]\n");
  CHECK(run(solve + "--terminal-map map.csv --terminal-free 'pond[north-1]'").json().number("/cost/value") ==
        doctest::Approx(best));
  CHECK(run(solve + "--terminal-map stored=1 --terminal-free pond").json().number("/cost/value") ==
        doctest::Approx(100 + 550));

  for (const auto& [options, code] : {std::pair{"", "E643"},
                                      {"--terminal-map 'stored=pond[south]'", "E644"},
                                      {"--terminal-map 'store=1'", "E645"},
                                      {"--terminal-map 'stored=pond[east]'", "E646"},
                                      {"--terminal-map 'stored=pond[south] * pond[south]'", "E647"},
                                      {"--terminal-map 'stored=2 * (pond[south])'", "E647"},
                                      {"--terminal-map 'stored=pond[south] / 0'", "E647"},
                                      {"--terminal-map 'stored=pond[south] +'", "E647"}}) {
    const Run refused = run(solve + options);
    CHECK(refused.exit == 1);
    CHECK_HAS(refused.err, code);
  }
}

TEST_CASE_FIXTURE(Shell, "a table of cuts may hold several stages, violations and feasibility cuts") {
  write("m.sddp", "stages 1; state x in [0, 10] initial 0; minimize c: x;");
  write("cuts.csv", "stage,kind,intercept,x\n2,cost,8,-0.5\n2,feasibility,3,-1\n3,violation,12,-1\n");
  const std::string solve = "pfsddp solve m.sddp --json --terminal cuts.csv";
  CHECK(run(solve + " --terminal-stage 2").json().number("/cost/value") == doctest::Approx(3 + 6.5));
  const ParsedJson reserved = run(solve + " --terminal-stage 3").json();
  CHECK(reserved.number("/cost/value") == doctest::Approx(10));
  CHECK(reserved.number("/violation/expected") == doctest::Approx(2));
  CHECK_HAS(run(solve).err, "it has them before stage 2, 3");
  for (const auto& [table, code] : {std::pair{"x,y\n1,2\n", "E649"},
                                    {"intercept,x\n1,two\n", "cuts.csv:2:3"},
                                    {"kind,intercept,x\nprice,1,2\n", "E650"}}) {
    write("cuts.csv", table);
    CHECK_HAS(run(solve).err, code);
  }
}

}  // namespace
}  // namespace pfsddp::testing
