// No command removes or replaces a file that it read, or one that it cannot prove it wrote.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

class OwnFiles : public Shell {
 public:
  const std::string solve = "pfsddp solve cases/dry_spell.sddp --quiet ";
  const std::string simulate = "pfsddp simulate cases/dry_spell.sddp --quiet ";
  const std::string compare = "pfsddp compare cases/dry_spell.sddp --quiet ";
  const std::string compile = "pfsddp compile cases/dry_spell.sddp --quiet ";

  void must(const std::string& script) const {
    const Run done = run("set -e; " + script);
    REQUIRE_MESSAGE(done.exit == 0, script, "\n", done.err);
  }

  // It is refused before any work, and every file stays as it is.
  void check_refused(const std::string& command, const std::string& words) const {
    const std::string all_files = "find . -type f -exec cksum {} + -o -type l -print | sort";
    const std::string before = run(all_files).out;
    const Run refused = run(command + " --json");
    INFO(command);
    CHECK(refused.exit == 1);
    CHECK(refused.json().at("/iterations") == "null");
    CHECK_HAS(refused.err, words);
    CHECK_HAS(refused.err, "help: ");
    CHECK(run(all_files).out == before);
  }

  // Runs the `action` while the command, which would never end, is at work.
  Run interrupted_after(const std::string& command, const std::string& action) const {
    return run(command + " 2>progress &\nuntil [ -s progress ] || ! kill -0 $!; do sleep 0.02; done\n" +
               "kill -STOP $!; " + action + "; kill -CONT $!; kill -INT $!; wait $!");
  }
};

TEST_CASE_FIXTURE(OwnFiles, "a model's own table stays, whatever its name and its header") {
  const std::string table = "scenario,probability,cost,violation,broken\nlow,0.5,10,0,0\nhigh,0.5,20,0,0\n";
  write("scenarios.csv", table);
  write("m.sddp",
        "stages 2; table s[scenario] from \"scenarios.csv\"; random k in keys(s) first \"low\";"
        "var x >= 1; minimize f: s[k].cost * x;");
  must("pfsddp solve m.sddp --out .; pfsddp solve m.sddp --out .; " + solve + "--out .");
  CHECK(read("scenarios.csv") == table);
  check_refused(simulate + "--policy . --out .", "scenarios.csv: it exists");
}

TEST_CASE_FIXTURE(OwnFiles, "a result that the model reads is an input, under any link") {
  must(solve + "--out o; " + simulate +
       "--policy o --out o; ln -s o/costs.csv soft.csv; ln o/costs.csv hard.csv");
  for (const std::string file : {"o/../o/costs.csv", "soft.csv", "hard.csv"}) {
    write("m.sddp", "stages 1; table c[stage, name] from \"" + file + "\"; minimize f: card(keys(c));");
    check_refused("pfsddp solve m.sddp --out o", "o/costs.csv: it is an input");
  }
  write("m.sddp", "stages 1; table s[scenario] from \"o/scenarios.csv\"; minimize f: card(keys(s));");
  must("pfsddp solve m.sddp --out o");
  CHECK(run("ls o/scenario*").out == "o/scenarios.csv\n");
}

TEST_CASE_FIXTURE(OwnFiles, "an export spares every file of an SMPS set") {
  write("a.mps",
        "NAME a\nROWS\n N f\n G r\n G s\nCOLUMNS\n x f 1 r 1\n y f 1 s 1\nRHS\n b r 1 s 1\nENDATA\n");
  write("a.tim", "TIME a\nPERIODS\n x r one\n y s two\nENDATA\n");
  write("a.sto", "STOCH a\nINDEP DISCRETE\n b s 1 two 0.5\n b s 2 two 0.5\nENDATA\n");
  must("ln -s a.mps soft.mps; ln a.tim hard.mps");
  for (const std::string name : {"a.mps", "a.tim", "soft.mps", "hard.mps"})
    check_refused("pfsddp compile a.sto --extensive --format mps --out " + name, name + ": it is an input");
}

TEST_CASE_FIXTURE(OwnFiles, "a policy given to simulate or compile is an input") {
  must(solve + "--out p; mkdir o; cp p/policy.json o/summary.json; cp p/policy.json o/stage-1-step-1.lp");
  check_refused(simulate + "--policy o/summary.json --out o", "an input");
  check_refused(compile + "--policy o/stage-1-step-1.lp --out o", "an input");
}

TEST_CASE_FIXTURE(OwnFiles, "a result that was edited is the user's") {
  must(solve + "--out all; " + compare + "--out all; " + simulate + "--policy all --out all");
  const auto check_edit = [&](const std::string& command, const std::string& name, const std::string& edit) {
    must("rm -rf o; cp -r all o; sed -i '" + edit + "' o/" + name);
    check_refused(command + "--out o", "o/" + name + ": it exists");
  };
  for (const char* name : {"summary.json", "report.html", "variables.csv", "duals.csv", "policy.json"})
    check_edit(solve, name, "2,$s/1/2/");
  check_edit(solve, "policy.json", R"(2a\  "note": "the good one",)");
  check_edit(solve, ".pfsddp-manifest", "1d");
  check_edit(simulate + "--policy all ", "scenario_duals.csv", "$d");
  check_edit(compare, "comparison.csv", "$d");
  check_edit(compare, "comparison.svg", "s/Helvetica/Times/");
}

TEST_CASE_FIXTURE(OwnFiles, "a stale file is removed only if it is proven") {
  must(solve + "--out o; " + simulate + "--policy o --out o; sed -i '$d' o/scenario_costs.csv");
  write("o/policy.json", "{}");
  must(solve + "--method extensive --out o");
  CHECK(run("ls o/scenario* o/policy*").out == "o/policy.json\no/scenario_costs.csv\n");

  must("pfsddp compile cases/portfolio.sddp --out lps; echo '\\ mine' >>lps/stage-4-step-2.lp");
  write("lps/stage-1-step-3.lp", "mine");
  must("pfsddp compile cases/tie.sddp --out lps");
  CHECK(run("ls lps | grep -v '[12]-step-[12]'").out == "stage-1-step-3.lp\nstage-4-step-2.lp\n");
}

TEST_CASE_FIXTURE(OwnFiles, "a link that leads nowhere, or a pipe, is not replaced") {
  must("mkdir a b; ln -s unmounted/costs.csv a/costs.csv; mkfifo b/summary.json; ln -s absent a.lp");
  check_refused(solve + "--out a", "a/costs.csv");
  check_refused(solve + "--out b", "b/summary.json");
  check_refused(compile + "--extensive --out a.lp", "a.lp");
}

TEST_CASE_FIXTURE(OwnFiles, "an export or a listing replaces only an unchanged one") {
  for (const auto& [options, name] : std::initializer_list<std::pair<std::string, std::string>>{
           {"--extensive --out a.lp", "a.lp"},
           {"--extensive --format mps --out a.mps", "a.mps"},
           {"--format sof --penalty 9 --out a.json", "a.json"},
           {"--out .", "stage-2-step-2.lp"},
           {"--format mps --out .", "stage-1-step-1.mps"}}) {
    const std::string command = compile + options;
    must(command);
    must(command);
    must("sed -i '9,${/checksum/!s/[0-9]/7/}' " + name);
    check_refused(command, name + ": it exists");
    write(name, "mine\n");
    check_refused(command, name + ": it exists");
  }
  must(compile + "--extensive --out $(mktemp -p .)");
  must(compile + "--extensive >b.lp; " + compile + "--extensive --out b.lp");
}

TEST_CASE_FIXTURE(OwnFiles,
                  "a folder that was moved or copied, even without its manifest, takes new results") {
  must(solve + "--out a; " + compare + "--out a; " + simulate + "--policy a --out a");
  must("cp -r a copied; mkdir bare; cp a/* bare; mv a moved");
  for (const std::string folder : {"copied", "bare", "moved"}) {
    must("cd " + folder + "; ln -s ../cases .; " + solve + "--resume . --out .; " + compare + "--out .");
    CHECK_LACKS(run("ls " + folder).out, "scenario");
  }
}

TEST_CASE_FIXTURE(OwnFiles, "a kill between two renames leaves a folder that takes new results") {
  must(solve + "--out o; pfsddp solve cases/tie.sddp --out next");
  must("tail -n +2 next/.pfsddp-manifest >>o/.pfsddp-manifest; cp next/variables.csv next/costs.csv o");
  must(solve + "--out o");
  CHECK(run("grep -c costs.csv o/.pfsddp-manifest").out == "1\n");
}

TEST_CASE_FIXTURE(OwnFiles, "a file that appears during a run stays, and so does the run's work") {
  const std::string endless =
      "pfsddp solve cases/endless.sddp --gap 0 --simulations 5 --checkpoint 1e6 --json --out o";
  const std::string resume = "pfsddp solve cases/endless.sddp --iterations 1 --simulations 0 --resume ";
  SUBCASE("in the place of the policy") {
    const Run ended = interrupted_after(endless, "echo mine >o/policy.json");
    CHECK(ended.exit == 1);
    CHECK_HAS(ended.out, "o/policy-1.json");
    CHECK(read("o/policy.json") == "mine\n");
    must(resume + "o/policy-1.json");
  }
  SUBCASE("in the place of the report") {
    const Run ended = interrupted_after(endless, "echo mine >o/report.html");
    CHECK(ended.exit == 1);
    CHECK_HAS(ended.out, "o/results-1");
    CHECK(read("o/report.html") == "mine\n");
    CHECK(ParsedJson(read("o/results-1/summary.json")).at("/status") == "interrupted");
    must(resume + "o");
  }
  SUBCASE("as an edit of a table that was proven at the start") {
    must(solve + "--out o");
    const Run ended =
        interrupted_after("pfsddp simulate cases/dry_spell.sddp --policy o --simulations 1000000000 --out o",
                          "echo mine >>o/costs.csv");
    CHECK(ended.exit == 1);
    CHECK(read("o/costs.csv").ends_with("\nmine\n"));
    CHECK_HAS(read("o/results-1/scenarios.csv"), "\n1,");
  }
}

}  // namespace
}  // namespace pfsddp::testing
