// Models that repeat, through every command.
#include <fmt/format.h>

#include <cmath>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string seam = " cases/seam.sddp ";

TEST_CASE_FIXTURE(Shell, "`first` applies once, and a discount acts per stage or per cycle") {
  const auto cost = [&](const std::string& horizon) {
    write("m.sddp", horizon + "random rent in {2} first 100;\nminimize paid: t * rent;\n");
    return run("pfsddp solve m.sddp --json").json().number("/cost/value");
  };
  CHECK(cost("stages 2 repeat from 1; discount 0.5;") == doctest::Approx(98 + (2 + 0.5 * 4) / (1 - 0.25)));
  CHECK(cost("stages 2 repeat from 1; discount 0.5 per cycle;") == doctest::Approx(98 + (2 + 4) / (1 - 0.5)));
  CHECK(cost("stages 3 repeat from 2; discount 0.5 per cycle;") ==
        doctest::Approx(100 + (4 + 6) / (1 - 0.5)));
}

TEST_CASE_FIXTURE(
    Shell, "lags, `ahead`, Markov draws and priorities agree with a long finite model across the seam") {
  for (const int back : {1, 2}) {
    CAPTURE(back);
    const std::string set = " --gap 1e-4 --simulations 200 --json --set back=" + std::to_string(back);
    run(R"(sed -e 's/^stages.*/stages 20; param place = if t < back then t else back + (t - back) mod (4 - back);/' )"
        R"(-e 's/t \* bought/place * bought/; s/\(priority .\)/\1 weight 0.6^(t - 1)/' cases/seam.sddp > long.sddp)");
    const ParsedJson finite =
        run("pfsddp solve long.sddp --violation expected --iterations 120" + set).json();
    const ParsedJson repeating = run(fmt::format("pfsddp solve --iterations 200{}{}", seam, set)).json();
    CHECK(repeating.number("/model/repeat_from") == back);
    CHECK(repeating.number("/cost/value") == doctest::Approx(finite.number("/cost/value")).epsilon(2e-3));
    CHECK(repeating.number("/tiers/1/expected") ==
          doctest::Approx(finite.number("/tiers/1/expected")).epsilon(2e-3));
  }
}

TEST_CASE_FIXTURE(
    Shell, "a repeating policy runs as long as asked, replays a long scenario, and decides in any stage") {
  const ParsedJson trained = run("pfsddp solve --json --simulations 50 --out p" + seam).json();
  CHECK(trained.at("/status") == "converged");
  CHECK(trained.number("/cost/parts/0/value") == doctest::Approx(trained.number("/cost/value")));

  const Run sampled = run("pfsddp simulate --policy p --stages 40 --simulations 3 --out s" + seam);
  CHECK_HAS(sampled.out, "the scenarios stop after stage 40");
  CHECK_HAS(read("s/variables.csv"), "\n40,");
  const ParsedJson whole = run("pfsddp simulate --json --policy p" + seam).json();
  CHECK(std::abs(whole.number("/cost/value") - trained.number("/cost/value")) <
        2 * whole.number("/cost/half_width") + 0.05);

  // The stages of the replay, decided one by one, cost the same.
  write("dry.csv", "scenario,stage,regime\na,1,\na,2,dry\na,3,dry\na,4,dry\na,5,wet\n");
  const ParsedJson replay = run("pfsddp simulate --json --policy p --scenarios dry.csv" + seam).json();
  double cost = 0;
  int stage = 1;
  for (const std::string regime : {"wet", "dry", "dry", "dry", "wet"}) {
    const std::string from = stage == 1 ? "" : " --state d" + std::to_string(stage - 1) + "/next_state.csv";
    const ParsedJson decided =
        run(fmt::format("pfsddp decide --json --policy p --stage {0} --out d{0} --draw regime={1}{2}{3}",
                        stage, regime, from, seam))
            .json();
    cost += std::pow(0.6, stage++ - 1) * decided.number("/decision/cost");
  }
  CHECK(cost == doctest::Approx(replay.number("/cost/value")));

  CHECK_HAS(run("pfsddp values --policy p --of lake --levels 2 --simulations 10" + seam).out,
            "again, regime");
  write("today.csv", "name,value\nlake,15\n");
  const ParsedJson resumed =
      run("pfsddp solve --json --resume p --initial today.csv --simulations 50" + seam).json();
  const ParsedJson afresh = run("pfsddp solve --json --initial today.csv --simulations 50" + seam).json();
  CHECK(resumed.number("/policy/reused/cuts") > 0);
  CHECK(resumed.number("/cost/value") == doctest::Approx(afresh.number("/cost/value")).epsilon(0.01));
  CHECK_HAS(run("pfsddp simulate --policy p --set back=2" + seam).err, "E806");
}

TEST_CASE_FIXTURE(Shell, "what has no meaning for an endless horizon is refused by name") {
  CHECK_HAS(run("pfsddp solve --method extensive" + seam).err,
            "--method extensive cannot take a model with `repeat`");
  CHECK_HAS(run("pfsddp solve --violation worst" + seam).err, "no worst scenario");
  run("pfsddp solve models/reservoir.sddp --out p");
  CHECK_HAS(run("pfsddp simulate models/reservoir.sddp --policy p --stages 9").err,
            "--stages is for a model that repeats");
  CHECK_HAS(run("pfsddp solve --terminal p --terminal-stage 2" + seam).err, "E641");
}

TEST_CASE_FIXTURE(
    Shell,
    "a cycle whose earnings only a hard constraint limits gets a bound, and one without is unbounded") {
  const std::string model = "stages 1 repeat from 1; discount 0.9; var sold >= 0; maximize sales: 3 * sold;";
  write("m.sddp", model + "hard market: sold <= 10;");
  CHECK(run("pfsddp solve m.sddp --json").json().number("/cost/bound") == doctest::Approx(300));
  write("m.sddp", model);
  CHECK(run("pfsddp solve m.sddp --json").json().at("/status") == "unbounded");
}

TEST_CASE_FIXTURE(Shell, "a state that grows for ever is followed only as far as numbers reach") {
  const auto grown = [&](const std::string& rest) {
    write("m.sddp", "stages 1 repeat from 1; discount 0.9;" + rest);
    return run("pfsddp solve m.sddp --json --out p").json();
  };
  const ParsedJson savings =
      grown("state w initial 0; var u in [0, 1]; constraint g: w == 1.2 * prev(w) - u; maximize c: u;");
  CHECK(savings.at("/status") == "converged");
  CHECK(savings.number("/cost/value") == doctest::Approx(10));
  const std::string growth = "state x >= 0 initial 1; maximize c: x; constraint g: x == prev(x) * ";
  const ParsedJson slow = grown(growth + "1.1;");
  CHECK(slow.at("/status") == "limit");
  CHECK(slow.number("/cost/bound") == doctest::Approx(110));
  CHECK_HAS(run("pfsddp solve m.sddp").out, "a state grows past what can be computed");
  CHECK(grown(growth + "1.2;").at("/status") != "converged");
}

TEST_CASE_FIXTURE(Shell,
                  "under a risk measure, a hard constraint that can be met costs what an ordinary one does") {
  write("m.sddp", R"(param opening = 3; stages 1 repeat from 1; discount 0.8; random inflow in {1, 5} first 1;
    state x in [0, 4] initial opening; var u >= 0; var g >= 0; risk cvar(0.3, 1);
    constraint water: x == prev(x) + inflow - u; constraint demand: u + g >= 4;
    hard reserve: x >= 2; minimize fuel: 5 * g;)");
  const std::string options = " --json --simulations 30 --iterations 60 --gap 1e-5";
  const ParsedJson met = run("pfsddp solve m.sddp --out p" + options).json();
  CHECK(met.number("/cost/bound") == doctest::Approx(70).epsilon(1e-4));
  CHECK(met.at("/violation/measure") == "expected");
  CHECK(run("pfsddp simulate m.sddp --policy p --json --simulations 9").json().number("/cost/bound") ==
        doctest::Approx(70).epsilon(1e-4));

  // The reserve is now missed by 1.5 in the first stage, and by 0.5 in a dry second one.
  for (const std::string start : {"", " --resume p"}) {
    const ParsedJson missed =
        run(fmt::format("pfsddp solve m.sddp --set opening=-0.5{}{}", options, start)).json();
    CHECK(missed.number("/violation/bound") == doctest::Approx(1.5 + 0.8 * 0.5 * 0.5));
  }
}

TEST_CASE_FIXTURE(Shell, "the trace, the comparison and the frontier take a repeating model") {
  write("m.sddp",
        R"(stages 1 repeat from 1; discount 0.5; state volume in [0, 10] initial 2; var release >= 0;
    constraint water: volume == prev(volume) + 2 - release; hard river: release >= 3; minimize pumping: release;)");
  CHECK_HAS(run("pfsddp solve m.sddp --trace").out, "discounted by 0.5");
  CHECK_HAS(run("pfsddp compare m.sddp").out, "An endless horizon has no extensive form");
  const ParsedJson frontier = run("pfsddp frontier m.sddp --json").json();
  CHECK(frontier.number("/frontier/0/cost") == doctest::Approx(5.5));
  CHECK(frontier.number("/frontier/0/violation") == doctest::Approx(0.5));
}

}  // namespace
}  // namespace pfsddp::testing
