// Saved policies: --resume, checkpoints, and what survives a failure, Ctrl-C and kill -9.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string endless = "pfsddp solve cases/endless.sddp --set months=8 --gap 0 --simulations 0 ";

// Waits for a condition, or for the end of the job in the background.
std::string await(const std::string& condition) {
  return "\nuntil " + condition + " || ! kill -0 $!; do sleep 0.02; done\n";
}

double iterations_in(const Shell& shell, const std::string& policy) {
  return ParsedJson(shell.read(policy)).number("/iterations");
}

TEST_CASE_FIXTURE(Shell, "a saved policy gives the same bound and the same cost, under every method") {
  for (const std::string model :
       {"models/reservoir.sddp", "models/cascade/cascade.sddp", "cases/portfolio.sddp",
        "cases/empty_by_end.sddp", "cases/two_sites.sddp"}) {
    for (const char* options :
         {"", " --violation expected", " --method paper", " --method penalty --penalty 900"}) {
      CAPTURE(model + options);
      const ParsedJson solved = run("pfsddp solve --json --gap 1e-7 --out p " + model + options).json();
      const ParsedJson simulated = run("pfsddp simulate --json --policy p/policy.json " + model).json();
      CHECK(solved.at("/policy/saved") == "p/policy.json");
      CHECK(simulated.at("/status") == "ok");
      for (const char* key :
           {"/method", "/violation/measure", "/exact", "/scenarios", "/policy/iterations"}) {
        CHECK(simulated.at(key) == solved.at(key));
      }
      for (const char* key : {"/cost/bound", "/cost/value", "/violation/worst", "/violation/expected"}) {
        CHECK(simulated.number(key) == doctest::Approx(solved.number(key)).epsilon(1e-6));
      }
    }
  }
}

TEST_CASE_FIXTURE(Shell, "training goes on from a policy, in its own folder") {
  const ParsedJson first = run(endless + "--iterations 4 --json --out p").json();
  const ParsedJson second = run(endless + "--iterations 2 --json --resume p --out p").json();
  CHECK(second.number("/iterations") == 2);
  CHECK(second.number("/policy/iterations") == 6);
  CHECK(second.number("/history/0/cost_bound") >= first.number("/cost/bound") * (1 - 1e-9));
  CHECK(iterations_in(*this, "p/policy.json") == 6);
}

TEST_CASE_FIXTURE(Shell, "a resumed policy brings its method, and refuses options that contradict it") {
  const std::string solve = "pfsddp solve cases/tie.sddp ";
  run(solve + "--method penalty --penalty 70 --join 2 --out p");
  const std::string resume = solve + "--resume p/policy.json ";
  for (const char* options : {"", "--method penalty", "--penalty 70", "--violation worst --join 2"}) {
    CHECK(run(resume + options + " --json").json().number("/cost/penalized") == doctest::Approx(800));
  }
  for (const std::string options :
       {"--method pf", "--method extensive", "--penalty 71", "--violation expected", "--join 1", "--plain"}) {
    const Run refused = run(resume + options);
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, options + " contradicts");
  }
}

TEST_CASE_FIXTURE(Shell,
                  "a foreign, damaged or missing policy exits with 1, and the folder stays as it was") {
  run("pfsddp solve models/reservoir.sddp --out p; head -c 300 p/policy.json >cut.json\n"
      R"(sed 's/"version": 1/"version": 99/' p/policy.json >new.json)");
  const std::string before = run("cat p/*").out;
  for (const auto& [arguments, named] : std::initializer_list<std::pair<std::string, std::string>>{
           {"p --set 'fuel_price[3]=80'", "this run has --set fuel_price[3]=80"},
           {"cut.json", "truncated"},
           {"new.json", "newer pfsddp"},
           {"p/summary.json", "not a policy"},
           {"p/costs.csv", "not valid JSON"},
           {"cases", "cases/policy.json: No such file"}}) {
    for (const std::string command : {"solve --resume ", "simulate --policy "}) {
      const Run refused = run("pfsddp " + (command + arguments) + " models/reservoir.sddp --out p --json");
      CHECK(refused.exit == 1);
      CHECK(refused.json().at("/status") == "error");
      CHECK_HAS(refused.err, named);
    }
  }
  CHECK(run("cat p/*").out == before);
}

TEST_CASE_FIXTURE(Shell, "the extensive form says that it has no policy, and leaves no stale one") {
  run("pfsddp solve cases/tie.sddp --out p");
  REQUIRE_FALSE(read("p/policy.json").empty());
  CHECK_HAS(run("pfsddp solve cases/tie.sddp --method extensive --out p").out, "There is no policy.json");
  CHECK_LACKS(run("ls p").out, "policy.json");
}

TEST_CASE_FIXTURE(Shell, "a policy.json that is the user's own is not overwritten") {
  write("policy.json", "{}");
  CHECK(run("pfsddp solve cases/tie.sddp --out .").exit == 1);
  CHECK(read("policy.json") == "{}");
}

TEST_CASE_FIXTURE(Shell, "failed checkpoints warn once, training goes on, and the old policy stays") {
  run(endless + "--iterations 2 --out p");
  const std::string before = read("p/policy.json");
  const Run failed = run("(ulimit -f 1; " + endless +
                         "--iterations 4 --checkpoint 0 --quiet --json --resume p --out p) | cat");
  CHECK(failed.json().number("/iterations") == 4);
  CHECK(failed.json().at("/diagnostics/0/code") == "W801");
  CHECK(failed.json().at("/diagnostics/1/code") == "E802");
  CHECK(read("p/policy.json") == before);
  CHECK_LACKS(run("ls -A p").out, ".part");
}

TEST_CASE_FIXTURE(Shell, "a resumed run that proves the model infeasible keeps the policy it began with") {
  const std::string solve = "pfsddp solve cases/empty_by_end.sddp --set opening=3500 --join 1 --out p ";
  REQUIRE(run(solve + "--time-limit 0 --simulations 0").exit == 0);
  const std::string before = read("p/policy.json");
  REQUIRE_FALSE(before.empty());
  CHECK(run(solve + "--resume p").exit == 3);
  CHECK(read("p/policy.json") == before);
}

TEST_CASE_FIXTURE(Shell, "the first Ctrl-C saves all that was learned") {
  const Run stopped = run(endless + "--checkpoint 1e6 --json --out p 2>progress &" +
                          await("[ -s progress ]") + "kill -INT $!; wait $!");
  CHECK(stopped.exit == 130);
  CHECK(iterations_in(*this, "p/policy.json") == stopped.json().number("/iterations"));
  CHECK(run(endless + "--iterations 1 --resume p").exit == 0);
}

TEST_CASE_FIXTURE(Shell, "kill -9 leaves a checkpoint, and a folder that the next run can use") {
  const Run killed = run(endless + "--checkpoint 0 --out p &" + await("[ -e p/policy.json ]") +
                         "kill -9 $!; wait $!; code=$?; touch p/.pfsddp-$!-policy.json.part; exit $code");
  CHECK(killed.exit == 137);
  const double saved = iterations_in(*this, "p/policy.json");
  CHECK(saved >= 1);
  CHECK(run(endless + "--iterations 1 --resume p --out p").exit == 0);
  CHECK(iterations_in(*this, "p/policy.json") == saved + 1);
  CHECK(run("LC_ALL=C ls -A p").out == ".pfsddp-manifest\npolicy.json\nreport.html\nsummary.json\n");
}

// Never regenerate this file once it is released: add one for each new version.
TEST_CASE_FIXTURE(Shell, "a policy saved in format version 1 still runs and resumes") {
  const std::string saved = "cases/saved/version-1.json cases/saved/version-1.sddp --json";
  const ParsedJson single = run("pfsddp solve cases/saved/version-1.sddp --method extensive --json").json();
  for (const std::string command : {"pfsddp simulate --policy ", "pfsddp solve --gap 1e-7 --resume "}) {
    const Run loaded = run(command + saved);
    REQUIRE_MESSAGE(loaded.exit == 0, loaded.err);
    for (const char* key : {"/cost/bound", "/cost/value", "/violation/bound", "/violation/expected"}) {
      CHECK(loaded.json().number(key) == doctest::Approx(single.number(key)).epsilon(1e-6));
    }
  }
}

}  // namespace
}  // namespace pfsddp::testing
