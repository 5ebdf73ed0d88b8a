// pfsddp values, against finite differences of whole solves; and several policies in one simulation.
#include <fmt/format.h>

#include <algorithm>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

TEST_CASE_FIXTURE(Shell,
                  "the table of values matches finite differences, in every stage and at every level") {
  for (const auto& [settings, training] : std::initializer_list<std::pair<std::string, std::string>>{
           {"", ""}, {"--set least_flow=31.3", ""}, {"--set least_flow=31.3", "--violation expected"}}) {
    CAPTURE(settings + training);
    run(fmt::format("pfsddp solve cases/lake.sddp {} {} --out p", settings, training));
    const ParsedJson table =
        run("pfsddp values cases/lake.sddp --policy p --levels 4 --json " + settings).json();
    CHECK(table.at("/value_table/refinement") == "settled");
    REQUIRE(table.has("/value_table/rows/15/level"));
    for (int k = 0; k < 16; ++k) {
      CAPTURE(k);
      const std::string row = fmt::format("/value_table/rows/{}/", k);
      const auto solved_at = [&, &own = settings, &measure = training](double level) {
        return run(fmt::format("pfsddp solve cases/lake.sddp {} {} --method extensive --explain 0 --json "
                               "--set start={} --set opening={}",
                               own, measure, table.at(row + "stage"), level))
            .json();
      };
      const double level = table.number(row + "level");
      const double step = level < 100 ? 0.01 : -0.01;
      const ParsedJson here = solved_at(level);
      const double slope =
          (solved_at(level + step).number("/cost/value") - here.number("/cost/value")) / step;
      CHECK(table.number(row + "future/cost") == doctest::Approx(here.number("/cost/value")).epsilon(1e-5));
      CHECK(table.number(row + "future/tiers/0/expected") ==
            doctest::Approx(here.number("/violation/expected")));
      CHECK(table.number(row + "marginal_value") == doctest::Approx(-slope).epsilon(1e-3));
    }
  }
}

TEST_CASE_FIXTURE(Shell, "where stages were joined, the table is that of stages that were not") {
  write("m.sddp", R"(stages 4; discount 0.9; param price[Stage] = [10, 40, 20, 30];
state lake in [0, 90] initial 50; var used in [0, 37]; var bought >= 0; var spilled >= 0;
constraint water: lake == prev(lake) + 4 - used - spilled; constraint power: used + bought == 41;
hard river: used + spilled >= 13; minimize fuel: price[t] * bought;)");
  run("pfsddp solve m.sddp --join 4 --out joined; pfsddp solve m.sddp --join 1 --out apart");
  const ParsedJson joined = run("pfsddp values m.sddp --policy joined --json").json();
  const ParsedJson apart = run("pfsddp values m.sddp --policy apart --json").json();
  REQUIRE(joined.has("/value_table/rows/43/level"));
  for (int k = 0; k < 44; ++k) {
    for (const char* key : {"future/cost", "future/tiers/0/expected"}) {
      const std::string place = fmt::format("/value_table/rows/{}/{}", k, key);
      CHECK(joined.number(place) == doctest::Approx(apart.number(place)).epsilon(1e-5));
    }
  }
  CHECK(joined.number("/value_table/rows/13/marginal_value") ==
        doctest::Approx(apart.number("/value_table/rows/13/marginal_value")));
}

TEST_CASE_FIXTURE(
    Shell,
    "the table goes to standard output or to a folder, with the other states held where they are given") {
  const std::string model = " models/weekly/weekly.sddp --set last_week=3 ";
  run("pfsddp solve --out p" + model);
  const std::string values = "pfsddp values --policy p --of 'storage[Upper]' --stage 3 --levels 3" + model;
  const Run printed = run(values);
  CHECK(printed.out.starts_with(
      "stage,node,name,index_1,index_2,index_3,level,marginal_value,future_cost,future_violation,"));
  CHECK_HAS(printed.out, ",1,2027-06-21,hm3\n");
  CHECK(std::ranges::count(printed.out, '\n') == 4);
  CHECK(run(values + "--state 'storage[Lower]=0'").out != printed.out);
  CHECK(run(values + "--out v").exit == 0);
  CHECK(read("v/values.csv") == printed.out);
  CHECK_HAS(read("v/values.svg"), "Marginal value, EUR per hm3");
  CHECK_HAS(run(values + "--of storag").err, "E013");
}

TEST_CASE_FIXTURE(Shell, "several policies run on the same scenarios, and their differences are paired") {
  const std::string model = " cases/lake.sddp --set least_flow=30 ";
  run("pfsddp solve --out strict" + model + "; pfsddp solve --method penalty --penalty 1 --out lax" + model);
  const auto alone = [&](const std::string& options) {
    return run("pfsddp simulate --json " + options + model).json();
  };
  for (const std::string scenarios : {"", " --simulations 300"}) {
    const ParsedJson all = alone("--policy strict --policy lax --policy strict --out s" + scenarios);
    const ParsedJson strict = alone("--policy strict" + scenarios);
    const ParsedJson lax = alone("--policy lax" + scenarios);
    CHECK(all.at("/cost/value") == strict.at("/cost/value"));
    CHECK(all.number("/policies/1/extra_cost/mean") ==
          doctest::Approx(lax.number("/cost/value") - strict.number("/cost/value")));
    CHECK(all.number("/policies/1/extra_violation/mean") ==
          doctest::Approx(lax.number("/violation/expected") - strict.number("/violation/expected")));
    CHECK(all.number("/policies/1/extra_violation/mean") > 0);
    CHECK(all.number("/policies/2/extra_cost/half_width") == 0);
    const double half_width = all.number("/policies/1/extra_cost/half_width");
    CHECK((scenarios.empty() ? half_width == 0
                             : half_width > 0 && half_width < lax.number("/cost/half_width") / 2));
    CHECK(alone("--policy strict --policy lax" + scenarios).at("/cost/value") == lax.at("/cost/value"));
    CHECK_HAS(read("s/policies.csv"), "\nlax,16,");
  }
  run("pfsddp simulate --policy strict --out s" + model);
  CHECK(read("s/policies.csv").empty());
}

}  // namespace
}  // namespace pfsddp::testing
