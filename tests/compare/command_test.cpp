// `pfsddp compare` and the national grid, as a user meets them.
#include <algorithm>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using doctest::Approx;

const std::string reservoir = "pfsddp compare models/reservoir.sddp --threads 1 ";

std::string method(int row, const std::string& key) {
  return "/comparison/methods/" + std::to_string(row) + '/' + key;
}

TEST_CASE_FIXTURE(Shell, "the table has a row for every method, and progress stays out of it") {
  const Run table = run(reservoir);
  CHECK(table.exit == 0);
  CHECK_HAS(table.out, "The methods on all 9 scenarios\n");
  for (const char* part : {"worst violation  expected  violated  price error  iterations  seconds\n",
                           "\n  extensive form ", "\n  penalty 1 (low) ", "\n  penalty 100 (fair) ",
                           "\n  penalty 1,000,000 (huge) ", "\n  paper ", "\n  pf "}) {
    CHECK_HAS(table.out, part);
  }
  CHECK_HAS(table.err, "[6/6] paper\n");
  CHECK(run(reservoir + "--quiet").err.empty());
  CHECK_HAS(run(reservoir + "--iterations 1").out, "  iteration limit, gap ");
}

TEST_CASE_FIXTURE(Shell, "each row is what `solve` finds by that method") {
  const ParsedJson json = run(reservoir + "--penalty 1e6 --penalty 2 --json").json();
  const char* ways[] = {"extensive", "penalty --penalty 2", "penalty --penalty 1e6", "paper", "pf"};
  for (int row = 0; row < 5; ++row) {
    const ParsedJson alone =
        run(std::string("pfsddp solve models/reservoir.sddp --json --method ") + ways[row]).json();
    for (const std::string key : {"method", "status", "iterations", "cost/value", "violation/expected"}) {
      CHECK(json.at(method(row, key)) == alone.at('/' + key));
    }
  }
  CHECK(json.at(method(1, "grade")) == "given");
  CHECK(json.at(method(4, "violated")) == "1");
  CHECK(json.at("/status") == "converged");
  CHECK(json.number("/cost/value") == Approx(8500));
  CHECK(run("pfsddp check models/reservoir.sddp --json").json().at("/comparison") == "null");
}

TEST_CASE_FIXTURE(Shell, "the notes fit the model") {
  const Run without_hard = run("pfsddp compare cases/portfolio.sddp");
  CHECK_HAS(without_hard.out, "no hard constraints");
  CHECK_LACKS(without_hard.out, "\n  paper");
  CHECK_HAS(run("pfsddp compare models/battery.sddp").out, " earnings  ");
  CHECK_HAS(run("pfsddp compare models/heating.sddp").out, "nested risk measure");

  const Run sampled = run("pfsddp compare cases/endless.sddp --iterations 1 --simulations 20 --penalty 1");
  CHECK(sampled.exit == 0);
  for (const char* part :
       {"the same 20 sampled scenarios", "  too large\n", "does not fit", " +/- ", "Difference from pf"}) {
    CHECK_HAS(sampled.out, part);
  }
}

TEST_CASE_FIXTURE(Shell, "a penalty that leaves the earnings unbounded is only a row") {
  write("greedy.sddp", "stages 2; var x >= 0; hard cap: x <= 5; maximize sales: 7 * x;");
  const Run greedy = run("pfsddp compare greedy.sddp --json");
  CHECK(greedy.exit == 0);
  CHECK(greedy.json().at(method(1, "status")) == "unbounded");
  CHECK(greedy.json().number(method(2, "cost/value")) == Approx(70));
}

TEST_CASE_FIXTURE(Shell, "a model without a solution gets the diagnostic of `solve`, and no stale figure") {
  write("stuck.sddp", "stages 2; var x in [0, 1]; constraint need: x >= t; hard cap: x <= 0;");
  REQUIRE(run(reservoir + "--out study").exit == 0);
  const Run stuck = run("pfsddp compare stuck.sddp --quiet --json --out study");
  CHECK(stuck.exit == 3);
  CHECK_HAS(stuck.err, "need");
  CHECK(stuck.json().at("/status") == "infeasible");
  CHECK(stuck.json().at("/comparison") == "null");
  CHECK(run("ls study").out == "summary.json\n");
  CHECK(run(reservoir + "--simulations 0").exit == 2);
}

TEST_CASE_FIXTURE(Shell, "Ctrl-C ends the comparison with what there is") {
  const Run stopped =
      run("pfsddp compare cases/endless.sddp --gap 0 --penalty 1 --json --out study 2>progress &\n"
          "until grep -qs iteration progress || ! kill -0 $!; do sleep 0.02; done\nkill -INT $!; wait $!");
  CHECK(stopped.exit == 130);
  CHECK(stopped.json().at("/status") == "interrupted");
  CHECK(stopped.json().at(method(2, "status")) == "interrupted");
  CHECK_HAS(read("study/comparison.csv"), "\npenalty,1,given,not_run,");
}

TEST_CASE_FIXTURE(Shell, "--out writes tidy tables, and replaces only its own") {
  const std::string command = "pfsddp compare cases/masked.sddp --json --out study";
  const Run first = run(command);
  CHECK(read("study/summary.json") == first.out);
  const std::string methods = read("study/comparison.csv");
  CHECK(std::ranges::count(methods, '\n') == 7);
  CHECK(std::ranges::count(methods, ',') == 7 * 18);
  const std::string violations = read("study/comparison_violations.csv");
  CHECK_HAS(violations, "method,penalty,grade,name,index_1,stages,total,weighted,largest,found_by\n");
  CHECK_HAS(violations, "\npaper,,,supply,,1,2.5,2.5,5,evaluation\n");
  CHECK_LACKS(violations, "\npf,,,supply");
  CHECK_HAS(read("study/comparison_prices.csv"), "\nextensive,,,stock,0\n");
  CHECK(run(command).exit == 0);

  write("study/comparison.csv", "my,own\n");
  CHECK(run(command).exit == 1);
  CHECK(read("study/comparison.csv") == "my,own\n");
}

TEST_CASE_FIXTURE(Shell, "the figure copes with no violation, with hundreds, and with hostile labels") {
  const auto figure = [&](const std::string& set, const std::string& need) {
    write("m.sddp", "stages 1; set S = " + set + "; var x[S] in [0, 1]; hard need[s in S]: x[s] >= " + need +
                        "; minimize c: 0;");
    REQUIRE(run("pfsddp compare m.sddp --out study").exit == 0);
    return read("study/comparison.svg");
  };
  CHECK_HAS(figure("1..3", "0"), "No hard constraint is violated.");

  const std::string crowded = figure("1..300", "1 + s");
  CHECK_HAS(crowded, ">need[300]<");
  CHECK_LACKS(crowded, ">need[271]<");
  CHECK_HAS(crowded, ">271 more, together<");
  CHECK_HAS(crowded, ">36,856<");

  const std::string hostile =
      figure("{\"</text><script>&\", \"=1+1\", \"\xEF\xBF\xBF\", \"" + std::string(99, 'w') + "\"}", "2");
  CHECK_HAS(hostile, "need[&#60;/text&#62;&#60;script&#62;&#38;]");
  CHECK_LACKS(hostile, "\xEF\xBF\xBF");
  CHECK_HAS(hostile, "www…<title>");
  CHECK_HAS(read("study/comparison_violations.csv"), ",need,'=1+1,");
}

TEST_CASE_FIXTURE(Shell, "the national grid has the paper's size, and is what its generator writes") {
  const std::string generate = "'" PFSDDP_BUILD_DIR "/models/national_grid/generate_national_grid' ";
  const Run made = run(generate + "made && diff made models/national_grid/ | grep -v '^Only in models'");
  CHECK(made.out + made.err == "");
  const auto rows = [&](const std::string& table) {
    return std::ranges::count(read("made/" + table), '\n') - 1;
  };
  CHECK(rows("dams.csv") == 75);
  CHECK(rows("thermal.csv") == 109);
  CHECK(rows("renewable.csv") == 32);

  REQUIRE(run(generate + "other 2 && cp models/national_grid/*.sddp other").exit == 0);
  CHECK(read("other/dams.csv") != read("made/dams.csv"));
  for (const std::string folder : {"models/national_grid", "other"}) {
    const ParsedJson json = run("pfsddp check --json " + folder + "/national_grid.sddp").json();
    CHECK(json.at("/diagnostics") == "[]");
    CHECK(json.at("/model/stages") == "66");
    CHECK(json.at("/model/states") == "75");
    CHECK(json.at("/model/hard_constraints") == "662");
  }
  CHECK(run(generate + "other 2x").exit == 2);
  CHECK(run(generate + "made/dams.csv").exit == 1);
}

}  // namespace
}  // namespace pfsddp::testing
