// pfsddp decide, and scenarios that stop early.
#include <fmt/format.h>

#include <sstream>
#include <vector>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using Cells = std::vector<std::string>;

// The lines of one scenario. No cell of these tables has quotes.
std::vector<Cells> lines_of_scenario(const std::string& csv, int scenario) {
  std::vector<Cells> lines;
  std::istringstream text(csv);
  for (std::string line; std::getline(text, line);) {
    if (!line.starts_with(fmt::format("{},", scenario))) continue;
    std::istringstream cells(line);
    Cells& own = lines.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) own.push_back(cell);
  }
  return lines;
}

// Of a line `scenario,stage,name,index_1,...,value`.
std::string name_in(const Cells& line) {
  std::string indices;
  for (std::size_t k = 3; k + 1 < line.size() && !line[k].empty(); ++k)
    indices += (k == 3 ? '[' : ',') + line[k];
  return line[2] + (indices.empty() ? "" : indices + ']');
}

TEST_CASE_FIXTURE(Shell, "stepping with decide reproduces simulate") {
  for (const auto& [model, training] : std::initializer_list<std::pair<std::string, std::string>>{
           {"models/reservoir.sddp", ""},
           {"models/weekly/weekly.sddp --set last_week=4", "--iterations 6"},
           {"models/battery.sddp", ""},
           {"models/heating.sddp", ""},
           {"models/autoregressive.sddp", "--iterations 10"},
           {"cases/two_sites.sddp", ""},
           {"models/carbon_budget.sddp", "--join 3"}}) {
    CAPTURE(model);
    REQUIRE(run(fmt::format(
                    "pfsddp solve {0} {1} --out p && pfsddp simulate {0} --policy p --simulations 2 --out s",
                    model, training))
                .exit == 0);
    for (int scenario = 1; scenario <= 2; ++scenario) {
      const std::vector<Cells> draws = lines_of_scenario(read("s/scenario_draws.csv"), scenario);
      const std::vector<Cells> values = lines_of_scenario(read("s/scenario_variables.csv"), scenario);
      for (int stage = 1; stage <= std::stoi(values.back()[1]); ++stage) {
        CAPTURE(stage);
        std::string command =
            fmt::format("pfsddp decide {} --policy p --json --stage {} --out d{}", model, stage, stage);
        if (stage > 1) command += fmt::format(" --state d{}/next_state.csv", stage - 1);
        for (const Cells& draw : draws) {
          if (std::stoi(draw[1]) == stage)
            command += fmt::format(" --draw '{}={}'", name_in(draw), draw.back());
        }
        const Run decided = run(command);
        REQUIRE_MESSAGE(decided.exit == 0, decided.err);
        const ParsedJson json = decided.json();
        for (const Cells& line : values) {
          if (std::stoi(line[1]) == stage)
            CHECK(json.number("/values/" + name_in(line)) ==
                  doctest::Approx(std::stod(line.back())).epsilon(1e-6));
        }
      }
    }
  }
}

TEST_CASE_FIXTURE(Shell, "a decision takes untrained values, and says what lies ahead") {
  run("pfsddp solve models/reservoir.sddp --out p");
  const std::string decide = "pfsddp decide models/reservoir.sddp --policy p --stage 2 ";
  // 50 must flow now. The 7 that stay and a dry stage's 10 then fall 33 short, in one scenario of three.
  const ParsedJson json = run(decide + "--state volume=44 --draw inflow=13 --json").json();
  CHECK(json.number("/values/release") + json.number("/values/volume") == doctest::Approx(57));
  CHECK(json.number("/violations/river") + json.number("/decision/ahead/tiers/0/worst") ==
        doctest::Approx(33));
  CHECK(json.number("/decision/next/volume") == json.number("/values/volume"));
  CHECK(json.at("/decision/outcome") == "inflow = 13");
  const ParsedJson broken = run(decide + "--state volume=5 --draw inflow=-20 --json").json();
  CHECK(broken.at("/decision/constraints") == "broken");
  CHECK(broken.number("/violations/water") == doctest::Approx(15));

  write("seen.csv", "name,value\ninflow,13\n");
  CHECK(run(decide + "--state volume=44 --draw seen.csv --json").json().without_times() ==
        json.without_times());
  for (const auto& [options, said] : std::initializer_list<std::pair<std::string, std::string>>{
           {"--draw inflow=13", "stage 2 needs a value for volume"},
           {"--state volume=44", "needs the value of `inflow`"},
           {"--state volum=44 --draw inflow=1", "did you mean `volume`?"},
           {"--state volume=nan --draw inflow=1", "E011"},
           {"--state volume=1 --draw inflow=wet", "E402"},
           {"--state volume=1 --draw opening=3", "change it with --set"},
           {"--state volume=1 --state violation.budget=-1 --outcome 1", "0 or more"},
           {"--state volume=1 --outcome 4", "no outcome 4"},
           {"--stage 4", "its stages are 1 to 3"}}) {
    const Run refused = run(decide + options);
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, said);
  }
}

TEST_CASE_FIXTURE(
    Shell, "--draw sets a param that depends on a draw, also where the stage does not read that draw") {
  write("m.sddp", R"(stages 2; set Dam = {"a", "b"}; random year in {1, 2} first 0;
param inflow[d in Dam] = if t == 1 then 3 else 10 * year; param twice[d in Dam] = 2 * inflow[d];
var used[Dam]; constraint water[d in Dam]: used[d] == twice[d];)");
  run("pfsddp solve m.sddp --out p");
  const auto used = [&](const std::string& options) {
    const ParsedJson json = run("pfsddp decide m.sddp --policy p --json " + options).json();
    return std::pair(json.number("/values/used[a]"), json.number("/values/used[b]"));
  };
  CHECK(used("--draw 'inflow[a]=7'") == std::pair(14.0, 6.0));
  CHECK(used("--stage 2 --draw 'inflow[a]=7' --draw 'inflow[b]=1'") == std::pair(14.0, 2.0));
  CHECK(used("--stage 2 --draw 'inflow[a]=7' --draw year=2") == std::pair(14.0, 40.0));
  CHECK_HAS(run("pfsddp decide m.sddp --policy p --stage 2 --draw 'inflow[a]=7'").err,
            "needs the value of `year`");
}

TEST_CASE_FIXTURE(Shell, "inside joined stages, a discount weighs the stages and the cuts after them alike") {
  // A unit earns 10 in stage 2, or 30 x 0.5 x 0.5 later, in the same money.
  write("m.sddp", R"(stages 4; discount 0.5; param price[Stage] = [0, 10, 0, 30];
state stock >= 0 initial 1; var sold in [0, 5];
constraint keep: stock == prev(stock) - sold; maximize sales: price[t] * sold;)");
  run("pfsddp solve m.sddp --join 2 --out p");
  const ParsedJson json = run("pfsddp decide m.sddp --policy p --stage 2 --state stock=2 --json").json();
  CHECK(json.number("/values/sold") == doctest::Approx(2));
  CHECK(json.number("/decision/state_values/stock") == doctest::Approx(10));
  CHECK(run("pfsddp decide m.sddp --policy p --json").json().number("/decision/ahead/cost") ==
        doctest::Approx(5));
}

TEST_CASE_FIXTURE(Shell, "a scenario file may stop early, and then decides as a whole one does") {
  run("pfsddp solve models/reservoir.sddp --out p");
  write("short.csv", "scenario,stage,inflow\ndry,2,12\nwet,2,80\n");
  write("long.csv", "scenario,stage,inflow\ndry,2,12\nwet,2,80\ndry,3,10\nwet,3,10\n");
  const std::string simulate = "pfsddp simulate models/reservoir.sddp --policy p --scenarios ";
  CHECK_HAS(run(simulate + "short.csv --out a").out, "the scenarios stop after stage 2");
  run(simulate + "long.csv --out b");
  for (const char* table : {"scenario_variables.csv", "scenario_costs.csv", "scenario_draws.csv"})
    CHECK(read(fmt::format("a/{}", table)) == run(fmt::format("grep -v '^[a-z]*,3,' b/{}", table)).out);
  CHECK(ParsedJson(read("a/summary.json")).number("/cost/value") ==
        doctest::Approx(
            std::stod(run("awk -F, 'NR > 1 { sum += $5 } END { print sum / 2 }' a/scenario_costs.csv").out)));
  CHECK_HAS(run("head -n 4 long.csv >cut.csv; " + simulate + "cut.csv").err,
            "scenario `wet` has no row for stage 3");
}

}  // namespace
}  // namespace pfsddp::testing
