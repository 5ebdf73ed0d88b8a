// `priority`, and the two changes beside each price, as a user meets them.
#include <fmt/format.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using doctest::Approx;

TEST_CASE_FIXTURE(Shell, "a priority holds against any weight, by every method that takes one") {
  for (const char* options : {"", "--violation expected", "--method extensive", "--plain"}) {
    CAPTURE(options);
    const ParsedJson json = run(fmt::format("pfsddp solve cases/ranked.sddp --json {}", options)).json();
    CHECK(json.at("/status") == "converged");
    CHECK(json.at("/tiers/0/priority") == "1");
    CHECK(json.number("/tiers/0/expected") == Approx(0.06));
    CHECK(json.number("/violation/expected") == Approx(0.06));
    CHECK(json.at("/tiers/1/priority") == "2");
    CHECK(json.number("/tiers/1/worst") == Approx(2000));
    CHECK(json.number("/tiers/1/bound") == Approx(2000));
    CHECK(json.number("/cost/value") == Approx(14));
  }
  // In one tier, the farms' weight wins once the jam has set the worst case.
  const ParsedJson one = run("pfsddp solve cases/ranked.sddp --set river_rank=2 --json").json();
  CHECK(one.number("/tiers/0/expected") == Approx(0.062));
  CHECK(one.number("/cost/value") == Approx(28));
}

TEST_CASE_FIXTURE(Shell, "the summary, the tables, the page and the trace name the priorities") {
  const std::string text = run("pfsddp solve cases/ranked.sddp --out o").out;
  CHECK_HAS(text,
            "With priority 2: the weighted violation is 2000 in the worst scenario and 2000 on average.");
  CHECK_HAS(text, "farms: its violation gave way to a higher priority: river.");
  CHECK_HAS(text, "0.002 to river (priority 1, weight 1)");
  CHECK_HAS(read("o/report.html"), "gave way to a higher priority: river");
  CHECK_HAS(read("o/violations.csv"), "search_max,priority\n");
  const ParsedJson json(read("o/summary.json"));
  CHECK(json.number("/explanation/violations/1/outranked") == Approx(2000));
  CHECK(json.at("/explanation/violations/1/gave_way_to/0/name") == "river");

  const std::string trace = run("pfsddp solve cases/ranked.sddp --trace").out;
  CHECK_HAS(trace, "future_mean_violation[priority 1] >= ");
  CHECK_HAS(trace, "priority 2, s*(farms) = 2");
}

TEST_CASE_FIXTURE(Shell, "a policy keeps its tiers, under other numbers for them but not in another order") {
  run("pfsddp solve cases/ranked.sddp --out o");
  CHECK(ParsedJson(read("o/policy.json")).at("/version") == "3");
  const Run simulated = run("pfsddp simulate cases/ranked.sddp --policy o --out s --json");
  CHECK(simulated.json().number("/tiers/1/expected") == Approx(2000));
  CHECK_HAS(read("s/scenarios.csv"), "violation,broken,violation_2\n");
  CHECK(run("pfsddp solve cases/ranked.sddp --resume o --json").json().at("/status") == "converged");
  CHECK(run("sed 's/priority 2/priority 9/' cases/ranked.sddp >m.sddp; pfsddp simulate m.sddp --policy o")
            .exit == 0);
  CHECK_HAS(run("pfsddp simulate cases/ranked.sddp --set river_rank=3 --policy o").err, "E806");
}

TEST_CASE_FIXTURE(Shell, "one priority for all is no priority, down to the policy's bytes") {
  run("sed 's/hard river/& priority 4/' models/reservoir.sddp >m.sddp");
  run("pfsddp solve m.sddp --out a; pfsddp solve models/reservoir.sddp --out b");
  CHECK(read("a/policy.json") == read("b/policy.json"));
  CHECK(ParsedJson(read("a/policy.json")).at("/version") == "1");
  CHECK(ParsedJson(read("b/summary.json")).at("/tiers/0/priority") == "null");
}

TEST_CASE_FIXTURE(Shell, "what has one weighted sum refuses several tiers by name") {
  for (const char* command : {"solve --method paper", "solve --method penalty --penalty 5", "compare",
                              "compile", "compile --extensive", "compile --format sof --penalty 5"}) {
    CAPTURE(command);
    const Run refused = run(fmt::format("pfsddp {} cases/ranked.sddp", command));
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, "ranked.sddp:10:6: error[E809]");
    CHECK_HAS(refused.err, "`priority`");
  }
}

TEST_CASE_FIXTURE(Shell, "a priority is a whole number by index, needed only where its constraint applies") {
  const auto check = [&](const std::string& clauses) {
    write("m.sddp",
          "stages 2; set S = 0..2; var x[S] in [0, 1]; param priority = 3;\n"
          "hard h[s in S] " +
              clauses + ": x[s] >= 2;");
    return run("pfsddp solve m.sddp --json");
  };
  const ParsedJson json = check("when s > 0 priority priority - s").json();
  CHECK(json.at("/tiers/0/priority") == "1");
  CHECK(json.at("/violations/0/indices/0") == "2");
  CHECK_HAS(check("priority s").err, "a priority must be a whole number");
  CHECK_HAS(check("priority 1.5").err, "E308");
  CHECK_HAS(check("priority t").err, "a priority cannot depend on the stage");
  CHECK_HAS(check("priority x[s]").err, "E302");
}

TEST_CASE_FIXTURE(Shell, "the tables give the true changes first, and then the value at a fixed budget") {
  const auto first_line = [&](const std::string& options) {
    return run("pfsddp solve models/lessons/penalties.sddp --out o --quiet " + options +
               " >/dev/null; sed -n 2p o/state_values.csv | awk -F, '{ printf \"%.6g %.6g %.6g\", $4, $5, $6 "
               "}'")
        .out;
  };
  CHECK(first_line("--set opening=3") == "-0.1 -1 -10");
  CHECK(read("o/state_values.csv")
            .starts_with("stage,name,index_1,violation_change,cost_change,mean,min,max,"));
  CHECK(first_line("--set opening=3 --method extensive") == "-0.1 -1 -10");
  CHECK(first_line("--set opening=7") == "0 -10 -10");
  first_line("--set opening=3 --method penalty --penalty 1000");
  CHECK_HAS(read("o/state_values.csv"), "1,volume,,,,-101");
}

}  // namespace
}  // namespace pfsddp::testing
