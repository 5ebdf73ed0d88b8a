// `compile --policy`: another solver, given a stage's listing, finds the value that the policy has there.
#include "tests/formats/support.hpp"
#include "tests/support/needs.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

// Two rivers that share nothing but the demand, each with a flow that it cannot keep up.
constexpr const char* two_rivers = R"(
stages 4;
set River = {"a", "b"};
param inflow[River] = [1, 2];
state lake[River] in [0, 20] initial 6;
var release[River] >= 0;
var fuel >= 0;
constraint water[r in River]: lake[r] == prev(lake[r]) + inflow[r] - release[r];
constraint power: sum(release[r] for r in River) + fuel >= 9;
hard flow[r in River]: release[r] >= 4;
minimize cost: t * fuel;
)";

class Listings : public Shell {
 protected:
  // Trains a policy, and writes its listings to lps/.
  ParsedJson train(const std::string& model, const std::string& options = "") {
    ParsedJson trained = solved(*this, model + " --out policy " + options);
    output_of(*this, "pfsddp compile --policy policy --out lps " + model);
    return trained;
  }

  [[nodiscard]] double value(int stage, int step) const {
    return glpk_optimum(*this,
                        "lps/stage-" + std::to_string(stage) + "-step-" + std::to_string(step) + ".lp");
  }

  [[nodiscard]] int steps_of(int stage) const {
    return std::stoi(run("ls lps | grep -c stage-" + std::to_string(stage) + "-").out);
  }
};

TEST_CASE_FIXTURE(Listings, "the first stage's last step has the policy's cost, and its first the violation" *
                                needs("glpsol")) {
  for (const std::string& model : exportable_gallery()) {
    if (is_large(model)) continue;
    CAPTURE(model);
    run("rm -r lps");
    const ParsedJson trained = train("models/" + model);
    const int first = steps_of(0) > 0 ? 0 : 1;
    const std::string listing = read("lps/stage-" + std::to_string(first) + "-step-1.lp");
    if (contains(listing, "Outcome") && !contains(listing, "Outcome 1 of 1:")) continue;
    CHECK(value(first, 1) == close_to(trained.number("/violation/bound")));
    CHECK(value(first, steps_of(first)) == close_to(trained.number("/cost/bound")));
  }
}

TEST_CASE_FIXTURE(Listings, "each method and measure has its own steps, which replace those of the last" *
                                needs("glpsol")) {
  const std::string model = "models/reservoir.sddp";
  const ParsedJson both = train(model);
  CHECK(steps_of(1) == 3);
  CHECK(value(1, 2) == close_to(both.number("/violation/expected")));

  const ParsedJson mean = train(model, "--violation expected");
  CHECK(steps_of(1) == 2);
  CHECK(value(1, 1) == close_to(mean.number("/violation/expected")));
  CHECK(value(1, 2) == close_to(mean.number("/cost/value")));

  const ParsedJson paper = train(model + " --set opening=100", "--method paper");
  CHECK(steps_of(1) == 2);
  CHECK(value(1, 2) == close_to(paper.number("/cost/bound")));
  CHECK_HAS(read("lps/stage-1-step-2.lp"), " under(river) = 0\n");
  CHECK_LACKS(read("lps/stage-1-step-2.lp"), "budget");

  const ParsedJson capped = train("cases/two_sites.sddp", "--method paper");
  CHECK(value(1, 1) == close_to(5));
  CHECK(value(1, 2) == close_to(capped.number("/cost/bound")));
  CHECK_HAS(read("lps/stage-1-step-2.lp"), " 0 <= future_violation <= 5\n");

  for (const char* priced : {"models/reservoir.sddp", "models/roastery.sddp"}) {
    const ParsedJson penalised = train(priced, "--method penalty --penalty 3");
    CHECK(steps_of(1) == 1);
    CHECK(value(1, 1) == close_to(penalised.number("/cost/bound")));
  }
}

TEST_CASE_FIXTURE(Listings, "the future violation of independent parts adds up" * needs("glpsol")) {
  write("rivers.sddp", two_rivers);
  const ParsedJson trained = train("rivers.sddp");
  CHECK_HAS(read("lps/stage-1-step-1.lp"),
            " all_blocks: future_violation - future_block_1 - future_block_2 >= 0\n");
  CHECK(value(1, 1) == close_to(8));
  CHECK(value(1, 2) == close_to(trained.number("/cost/value")));
}

TEST_CASE_FIXTURE(Listings, "the cuts are those of the node that the outcome leads to" * needs("glpsol")) {
  write("stuck.sddp", R"(
stages 3;
random need in {1, 5} first 1 probability if t == 2 then 0.5 else (need == prev(need));
var bought >= need;
minimize cost: bought;
)");
  train("stuck.sddp");
  CHECK(value(2, 2) == close_to(2));
  output_of(*this, "pfsddp compile stuck.sddp --policy policy --stage 2 --outcome 2 --out lps");
  CHECK(value(2, 2) == close_to(10));
  CHECK_HAS(read("lps/stage-2-step-2.lp"), "node 2 of 2: need = 5");
}

// Nothing is stored, so from stage t on the cost is 64 x (2^-(t-1) + ... + 2^-5).
TEST_CASE_FIXTURE(Listings,
                  "cuts are discounted like the stage, and joined stages have none" * needs("glpsol")) {
  write("halving.sddp", R"(
stages 6;
discount 0.5;
state stock in [0, 10] initial 0;
var bought >= 0;
constraint shelf: stock == prev(stock) + bought - 8;
minimize cost: 8 * bought;
)");
  for (const char* join : {"--join 1", "--join 2"}) {
    train("halving.sddp", join);
    CHECK(value(2, 2) == close_to(62));
    CHECK(value(4, 2) == close_to(14));
    CHECK(value(6, 2) == close_to(2));
  }
  CHECK(steps_of(3) == 0);
  const Run all = run("pfsddp compile halving.sddp --policy policy");
  CHECK(all.exit == 0);
  CHECK_HAS(all.err, "left out: 1, 3, 5");
  const Run one = run("pfsddp compile halving.sddp --policy policy --stage 3");
  CHECK(one.exit == 2);
  CHECK_HAS(one.err, "stage 3 has no cuts");
  CHECK_HAS(one.err, "use --stage 4, or train with --join 1");
}

TEST_CASE_FIXTURE(Listings, "a budget stays open where the initial state violates an induced constraint") {
  train("models/take_or_pay.sddp --set summer_quantity=1500");
  CHECK_HAS(read("lps/stage-2-step-2.lp"), "so budget is left open");
  CHECK_HAS(read("lps/stage-2-step-2.lp"), " budget >= 0\n");
  CHECK_HAS(run("pfsddp compile models/take_or_pay.sddp --policy policy").err, "E806");
}

TEST_CASE_FIXTURE(Shell, "a stage 0 does not hide the initial state from the listings") {
  CHECK_HAS(output_of(*this, "pfsddp compile models/heating.sddp --stage 2"), " prev(stored) = 10\n");
}

}  // namespace
}  // namespace pfsddp::testing
