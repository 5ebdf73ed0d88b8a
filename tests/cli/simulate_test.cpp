// pfsddp simulate: on the tree, on a sample and on given scenarios, and the files it writes.
#include <algorithm>
#include <cstdlib>
#include <vector>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string simulate = "pfsddp simulate cases/dry_spell.sddp --policy p ";

struct Trained : Shell {
  Trained() { REQUIRE(run("pfsddp solve cases/dry_spell.sddp --gap 1e-7 --out p").exit == 0); }

  // The cells after the first line that starts so.
  [[nodiscard]] std::vector<double> cells(const std::string& file, const std::string& opening) const {
    const std::string text = read(file);
    std::size_t at = text.find('\n' + opening);
    REQUIRE_MESSAGE(at != std::string::npos, text);
    std::vector<double> numbers;
    for (at += opening.size(); text[at] != '\n'; at = text.find_first_of(",\n", at + 1)) {
      numbers.push_back(std::strtod(&text[at + 1], nullptr));
    }
    return numbers;
  }
};

TEST_CASE_FIXTURE(Trained, "a small tree is run whole, and the files agree with the summary") {
  const ParsedJson json = run(simulate + "--json --out s").json();
  CHECK(json.at("/source") == "tree");
  CHECK_HAS(run(simulate).err, "4 scenarios (100%)");
  CHECK(json.at("/exact") == "true");
  CHECK(json.number("/gap") < 1e-6);
  CHECK(
      run("LC_ALL=C ls -A s").out ==
      ".pfsddp-manifest\ncosts.csv\nduals.csv\nreport.html\nresults.xlsx\nscenario_costs.csv\nscenario_draws."
      "csv\nscenario_duals.csv\n"
      "scenario_state_values.csv\nscenario_variables.csv\nscenario_violations.csv\nscenarios.csv\n"
      "state_values.csv\nsummary.json\nvariables.csv\nviolations.csv\n");
  double mean = 0;
  for (const std::string scenario : {"1,", "2,", "3,", "4,"}) {
    const std::vector<double> line = cells("s/scenarios.csv", scenario);
    mean += line[0] * line[1];
  }
  CHECK(mean == doctest::Approx(json.number("/cost/value")));
  CHECK(read("s/variables.csv").starts_with("stage,name,index_1,mean,min,max,p05,p25,p50,p75,p95,kind\n"));
  // Half of the scenarios end stage 2 low, and half high.
  const std::vector<double> tank = cells("s/variables.csv", "2,tank,,");
  CHECK(tank[1] < tank[2]);
  CHECK(std::vector(tank.begin() + 3, tank.begin() + 8) ==
        std::vector{tank[1], tank[1], tank[1], tank[2], tank[2]});
}

TEST_CASE_FIXTURE(Trained, "under one seed any policy meets the same draws, on any number of threads") {
  run("pfsddp solve cases/dry_spell.sddp --method penalty --penalty 0.1 --out other");
  const std::string sample = "--simulations 40 --json --out ";
  const ParsedJson json = run(simulate + sample + "a --threads 1").json();
  CHECK(json.at("/source") == "sample");
  CHECK(json.number("/cost/half_width") >= 0);
  run(simulate + sample + "b --threads 3;" + simulate + sample + "c --policy other;" + simulate + sample +
      "d --seed 2");
  CHECK(run("cat a/*.csv").out == run("cat b/*.csv").out);
  CHECK(read("a/scenario_draws.csv") == read("c/scenario_draws.csv"));
  CHECK(read("a/scenarios.csv") != read("c/scenarios.csv"));
  CHECK(read("a/scenario_draws.csv") != read("d/scenario_draws.csv"));
}

TEST_CASE_FIXTURE(Trained, "a given scenario that makes the constraints impossible is flagged, and runs on") {
  write("years.csv",
        "scenario,stage,rain\nusual,1,6\nusual,2,8\nusual,3,4\ndrought,1,6\ndrought,2,-20\ndrought,3,8\n");
  const Run text = run(simulate + "--scenarios years.csv --out s");
  CHECK(text.exit == 0);
  CHECK_HAS(text.out, "Constraints: BROKEN in 1 of 2 given scenarios: drought\n");
  const ParsedJson json(read("s/summary.json"));
  CHECK(json.at("/source") == "given");
  for (const char* key : {"/gap", "/cost/half_width", "/violation/half_width"}) CHECK(json.at(key) == "null");
  CHECK(json.at("/model/outcomes") == "2");
  CHECK(json.at("/broken/scenarios") == "1");
  CHECK(json.at("/broken/constraints/0/name") == "water");
  CHECK(json.at("/broken/constraints/0/stages/0/stage") == "2");
  CHECK(cells("s/scenarios.csv", "usual,").back() == 0);
  CHECK(cells("s/scenarios.csv", "drought,").back() == 1);
  CHECK(cells("s/scenario_draws.csv", "drought,2,rain,,").front() == -20);
  const double before = cells("s/scenario_variables.csv", "drought,1,tank,,").front();
  const std::vector<double> broken = cells("s/scenario_violations.csv", "drought,2,water,,");
  CHECK(broken.front() == doctest::Approx(20 + 6 - 3 - before));
  CHECK(broken.back() == 1);
  CHECK(cells("s/scenario_variables.csv", "drought,3,tank,,").front() >= 1);
}

TEST_CASE_FIXTURE(Trained, "a faulty file of scenarios exits with 1") {
  write("short.csv", "scenario,stage\na,1\n");
  const std::string command = simulate + "--scenarios ";
  for (const std::string file : {"short.csv", "absent.csv"}) {
    const Run refused = run(command + file);
    CHECK(refused.exit == 1);
    CHECK_HAS(refused.err, file);
  }
}

TEST_CASE_FIXTURE(Trained, "a simulation spares the policy and the user's scenarios in its own folder") {
  const std::string policy = read("p/policy.json");
  CHECK(run(simulate + "--out p").exit == 0);
  CHECK(run(simulate + "--out p").exit == 0);
  CHECK(read("p/policy.json") == policy);
  run("pfsddp solve cases/dry_spell.sddp --out p");
  CHECK_LACKS(run("ls p").out, "scenario");

  const std::string mine = "scenario,stage,rain\na,1,6\na,2,4\na,3,4\n";
  write("p/scenarios.csv", mine);
  CHECK_HAS(run(simulate + "--scenarios p/scenarios.csv --out p").err, "an input of this run");
  CHECK_HAS(run(simulate + "--out p").err, "not a result of pfsddp");
  CHECK(run("pfsddp solve cases/dry_spell.sddp --out p").exit == 0);
  CHECK(read("p/scenarios.csv") == mine);
}

TEST_CASE_FIXTURE(Trained, "a disk that fills up ends the simulation, and leaves the earlier results") {
  run(simulate + "--out p");
  const std::string before = run("ls -A p; cat p/*").out;
  const Run failed = run("(ulimit -f 16; " + simulate + "--simulations 5000 --quiet --json --out p) | cat");
  CHECK(failed.json().at("/status") == "error");
  CHECK(failed.json().at("/diagnostics/0/code") == "E802");
  CHECK(run("ls -A p; cat p/*").out == before);
}

TEST_CASE_FIXTURE(Trained, "Ctrl-C keeps the scenarios that are finished") {
  const Run stopped =
      run(simulate + "--simulations 1000000000 --json --out s 2>progress &\n" +
          "until [ -s progress ] || ! kill -0 $!; do sleep 0.02; done; kill -INT $!; wait $!");
  CHECK(stopped.exit == 130);
  CHECK(stopped.json().at("/status") == "interrupted");
  CHECK(std::ranges::count(read("s/scenarios.csv"), '\n') == stopped.json().number("/scenarios") + 1);
}

}  // namespace
}  // namespace pfsddp::testing
