// `compile` on models that repeat for ever, and on models that end in the cuts of another's policy.
#include "tests/formats/support.hpp"
#include "tests/support/needs.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string pond = R"(
state volume in [0, 6] initial 4;
var release >= 0;
var fuel >= 0;
constraint water: volume <= prev(volume) + inflow - release;
constraint power: release + fuel >= 4;
minimize cost: (1 + t) * fuel;
)";

const std::string wet_or_dry =
    "random inflow in {1, 4} first 1 probability if inflow == prev(inflow) then 0.8 else 0.2;\n";

// The river needs 3 and gets 2. The store covers three stages, so the violation is 0.5^3 / (1 - 0.5) = 0.25,
// and the cost is 3 x (1 + 0.5 + 0.25) + 2 x 0.25 = 5.75.
constexpr const char* falling_short = R"(
stages 3 repeat from 2;
discount 0.5;
state volume in [0, 10] initial 3;
var release >= 0;
constraint water: volume == prev(volume) + 2 - release;
hard river: release >= 3;
minimize pumping: release;
)";

double bound_of(const Shell& shell, const std::string& arguments) {
  return shell.run("pfsddp solve --json --threads 1 --gap 0 --iterations 80 --simulations 10 " + arguments)
      .json()
      .number("/cost/bound");
}

TEST_CASE_FIXTURE(Shell, "a repeating model has the same optimum when its graph is read back") {
  const std::string three = "random inflow in {0, 2, 5} first 2;" + pond;
  const std::string chain = wet_or_dry + pond;
  for (const std::string& model :
       {"stages 1 repeat from 1; discount 0.5;" + three,
        "stages 3 repeat from 1; discount 0.5 per cycle;" + chain,
        "stages 3 repeat from 2; discount 0.7;" + chain + "hard low: volume >= 3;",
        "stages 2 repeat from 1; discount 0.7;" + three + "constraint slow: release <= prev(volume, 2);",
        "stages 2 repeat from 1; discount 0.7;" + three +
            "var order >= 0 ahead; constraint bought: fuel <= order; minimize fee: order;"}) {
    CAPTURE(model);
    write("a.sddp", model);
    output_of(*this, "pfsddp compile a.sddp --format sof --penalty 2 --out a.sof.json");
    CHECK(bound_of(*this, "a.sof.json") ==
          doctest::Approx(bound_of(*this, "a.sddp --method penalty --penalty 2")).epsilon(1e-4));
  }
}

TEST_CASE_FIXTURE(Shell, "the graph has the cycle's discount as a probability, and discounts the penalty") {
  write("a.sddp", falling_short);
  CHECK_HAS(output_of(*this, "pfsddp compile a.sddp --format sof --penalty 100 --out a.sof.json"),
            "Its last stage leads back to stage 2 with a probability of 0.25.");
  CHECK(ParsedJson(read("a.sof.json")).number("/nodes/stage 3/successors/stage 2") == 0.25);
  CHECK(solved(*this, "a.sof.json --out policy").number("/cost/value") == close_to(5.75 + 100 * 0.25));
  CHECK_HAS(output_of(*this, "pfsddp simulate a.sof.json --policy policy --validation"), "Mean cost: 5.25 ");

  const Run refused = run("pfsddp compile a.sddp --extensive --out a.lp");
  CHECK(refused.exit == 1);
  CHECK_HAS(refused.err, "error[E705]: --extensive cannot take a model with `repeat`");
}

TEST_CASE_FIXTURE(Shell, "the listings of a repeating model count all later turns" * needs("glpsol")) {
  write("a.sddp", falling_short);
  CHECK_HAS(output_of(*this, "pfsddp compile a.sddp --stage 3"),
            "violation: 0.25 under(river) + future_violation");
  solved(*this, "a.sddp --join 1 --out policy");
  output_of(*this, "pfsddp compile a.sddp --policy policy --out lps");
  CHECK(glpk_optimum(*this, "lps/stage-1-step-1.lp") == close_to(0.25));
  CHECK(glpk_optimum(*this, "lps/stage-1-step-2.lp") == close_to(5.75));

  // With no store, every stage starts from the state that it has in a run, and misses 1 for ever.
  std::string empty = falling_short;
  write("a.sddp", empty.replace(empty.find("initial 3"), 9, "initial 0"));
  solved(*this, "a.sddp --join 1 --out empty");
  output_of(*this, "pfsddp compile a.sddp --policy empty --out lps");
  for (const auto& [stage, share] : {std::pair("1", 1.0), std::pair("2", 0.5), std::pair("3", 0.25)}) {
    CHECK(glpk_optimum(*this, "lps/stage-" + std::string(stage) + "-step-1.lp") == close_to(2 * share));
    CHECK(glpk_optimum(*this, "lps/stage-" + std::string(stage) + "-step-2.lp") == close_to(4 * share));
  }
}

TEST_CASE_FIXTURE(Shell,
                  "the worst path's excess after the last stage is no part of a mean" * needs("glpsol")) {
  const std::string rest = "random inflow in {0, 2, 5} first 2;" + pond + "hard river: release >= 3;";
  write("long.sddp", "stages 4;" + rest);
  write("short.sddp", "stages 2;" + rest);
  write("one.sddp", "stages 1;" + rest);
  const ParsedJson whole = solved(*this, "long.sddp --out long");
  const std::string ended = " short.sddp --terminal long --terminal-stage 3";
  for (const std::string option : {"", " --violation expected"}) {
    const std::string arguments = ended + option;
    output_of(*this, "pfsddp compile --extensive --out a.lp" + arguments);
    CHECK(glpk_optimum(*this, "a.lp") ==
          close_to(solved(*this, "--method extensive" + arguments).number("/cost/value")));
  }

  const std::string first = " one.sddp --terminal long --terminal-stage 2";
  solved(*this, "--out one" + first);
  output_of(*this, "pfsddp compile --policy one --out lps" + first);
  CHECK(glpk_optimum(*this, "lps/stage-1-step-1.lp") == close_to(whole.number("/violation/worst")));
  CHECK(glpk_optimum(*this, "lps/stage-1-step-2.lp") == close_to(whole.number("/violation/expected")));
  CHECK(glpk_optimum(*this, "lps/stage-1-step-3.lp") == close_to(whole.number("/cost/value")));
}

}  // namespace
}  // namespace pfsddp::testing
