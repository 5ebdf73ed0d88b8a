// --samples in every command, and the policies that are trained on a sample.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

// 2^40 outcomes. A sample of an even size has each draw's mean, so the cost is 20 whatever the seed.
struct Outages : Shell {
  Outages() {
    write("m.sddp",
          "stages 2; random out[1..40] in {0, 1} first 0; state spare >= 0 initial 0;"
          "constraint cover: spare >= sum(out[k] for k in 1..40); minimize cost: spare;");
  }
};

TEST_CASE_FIXTURE(Outages, "every command takes a sample, and says so") {
  CHECK_HAS(run("pfsddp check m.sddp").err, "--samples N");
  for (const std::string command :
       {"check", "compare", "compile --extensive --out m.lp", "compile --format sof --out m.json"})
    CHECK_HAS(run("pfsddp " + command + " m.sddp --samples 10 --seed 7").out,
              "a sample of the model's outcomes: --samples 10 --seed 7");
  const std::string summary = run("pfsddp solve m.sddp --samples 10").out;
  CHECK_HAS(summary, "the sample's optimum is at least 20");
  CHECK_HAS(summary, "all figures are the sample's");
  const ParsedJson document = run("pfsddp solve m.sddp --samples 10 --seed 7 --json").json();
  CHECK(document.number("/cost/value") == doctest::Approx(20));
  CHECK(document.number("/model/sample/size") == 10);
  CHECK(document.number("/model/sample/seed") == 7);
  CHECK(run("pfsddp check models/reservoir.sddp --samples 3 --json").json().at("/model/sample") == "null");
  CHECK(run("pfsddp check m.sddp --samples 0").exit == 2);
}

TEST_CASE_FIXTURE(Outages, "a policy brings its sample, and --seed then picks only paths") {
  REQUIRE(run("pfsddp solve m.sddp --samples 10 --seed 18446744073709551615 --out trained").exit == 0);
  for (const std::string command :
       {"simulate --policy trained", "simulate --policy trained --samples 10 --seed 3",
        "solve --resume trained --seed 4"}) {
    const std::string summary = run("pfsddp " + command + " m.sddp").out;
    CHECK_HAS(summary, "--samples 10 --seed 18446744073709551615");
    CHECK_HAS(summary, "Expected cost: 20\n");
  }
  CHECK(run("pfsddp compile m.sddp --policy trained").exit == 0);
  const Run other = run("pfsddp simulate m.sddp --policy trained --samples 12");
  CHECK(other.exit == 1);
  CHECK_HAS(other.err,
            "it was trained on the sample of --samples 10 --seed 18446744073709551615, and this run has");
}

}  // namespace
}  // namespace pfsddp::testing
