// Why a hard constraint is violated, why constraints conflict, and --trace, as a user reads them.
#include <fmt/format.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using doctest::Approx;

TEST_CASE_FIXTURE(Shell, "the summary, the document and the page tell a trade from what is unavoidable") {
  const std::string text = run("pfsddp solve models/cascade/cascade.sddp --out o").out;
  CHECK_HAS(text, "farms: its violation was traded against min_flow[Brook].");
  CHECK_HAS(text, "26 to min_flow[Brook] (weight 2)");
  CHECK_HAS(text, "min_flow[Brook]: its violation is unavoidable in itself.");
  CHECK_HAS(text, "cascade.sddp:32  constraint water[Brook] in stage 8");
  CHECK_HAS(read("o/report.html"), "was traded against min_flow[Brook]");

  const ParsedJson json(read("o/summary.json"));
  CHECK(json.at("/explanation/violations/0/name") == "farms");
  CHECK(json.number("/explanation/violations/0/traded") == Approx(13));
  CHECK(json.number("/explanation/violations/0/traded_against/0/added") == Approx(26));
  CHECK(json.number("/explanation/violations/1/unavoidable") == Approx(6));
  CHECK(json.at("/explanation/violations/1/forced_by/minimal") == "true");
  CHECK(json.at("/explanation/temporary/0/indices/0") == "Plain");
  CHECK(json.at("/explanation/temporary/0/act_from") == "6");

  CHECK_LACKS(run("pfsddp solve models/cascade/cascade.sddp --explain 0").out, "Why");
}

TEST_CASE_FIXTURE(Shell, "a trade between scenarios names the worst one only when that decides") {
  CHECK_HAS(run("pfsddp solve cases/two_sites.sddp").out, "5 to the worst scenario");
  const std::string mean = run("pfsddp solve cases/two_sites.sddp --violation expected").out;
  CHECK_HAS(mean, "9 to relief[town]");
  CHECK_LACKS(mean, "to the worst scenario");
}

TEST_CASE_FIXTURE(
    Shell, "conflicting constraints are cut down to a minimal set, and each conflict gets its remedy") {
  write("m.sddp", R"(stages 3;
state stock >= 0 initial 50;
var sold in [0, 10];
var staff in [0, 2];
constraint balance: stock == prev(stock) - sold;
constraint cleared when t == 3: stock <= 5;
constraint slow_start when t == 1: sold <= 20;
constraint manned when t == 3: staff >= 3;
)");
  for (const std::string method : {"pf", "extensive"}) {
    const Run failed = run("pfsddp solve m.sddp --json --method " + method);
    CHECK(failed.exit == 3);
    CHECK_HAS(failed.err, "the conflict is minimal");
    CHECK(contains(failed.err, "stock <= 5") != contains(failed.err, "staff >= 3"));
    CHECK_LACKS(failed.err, "slow_start");
    CHECK_HAS(failed.err, "`hard`: the other constraints can then be met");
    const ParsedJson json = failed.json();
    CHECK(json.at("/conflict/minimal") == "true");
    const std::string remedy =
        json.at("/explanation/declare_hard/0") + json.at("/explanation/declare_hard/1");
    CHECK((remedy == "clearedmanned" || remedy == "mannedcleared"));
  }
  CHECK_HAS(run("pfsddp solve cases/empty_by_end.sddp --set opening=3500").err,
            "`empty` gives way by 500 in stage 3");
}

TEST_CASE_FIXTURE(Shell, "a trade is found however far apart the weights and chances are") {
  write("m.sddp", R"(stages 3; param heavy = 1; param chance = 0.5;
random need in {0, 8} first 0 probability [1 - chance, chance];
var x in [0, 10];
hard light: x >= need;
hard other weight 2 * heavy: x <= 2;
)");
  for (const auto& [heavy, chance] : {std::pair(1e9, 0.5), std::pair(1e5, 1e-3), std::pair(1.0, 1e-6)}) {
    CAPTURE(heavy);
    const std::string settings = fmt::format(" --set heavy={} --set chance={}", heavy, chance);
    const ParsedJson json = run("pfsddp solve m.sddp --json" + settings).json();
    CHECK(json.number("/explanation/violations/0/unavoidable") == 0);
    CHECK(json.number("/explanation/violations/0/traded") / chance == Approx(12));
    CHECK(json.at("/explanation/violations/0/traded_against/0/name") == "other");
    CHECK(json.number("/explanation/violations/0/traded_against/0/added") / (chance * heavy) ==
          Approx(24).epsilon(1e-4));
  }
}

// One scenario in 2^20, the driest, falls short by 10.
constexpr const char* rare_drought = R"(stages 20;
random rain in {t, t + 20};
state volume >= 0 initial 0;
var release >= 0;
constraint water: volume == prev(volume) + rain - release;
hard reserve when t == T: volume >= 220;
)";

TEST_CASE_FIXTURE(Shell, "a violation that only a stress path shows is in every output, and in no mean") {
  write("m.sddp", rare_drought);
  const std::string text = run("pfsddp solve m.sddp --iterations 20 --simulations 50 --out o").out;
  CHECK_HAS(text, "The search for the worst path found 1 violated");
  CHECK_HAS(text, "  reserve     20           10\n");
  CHECK_HAS(read("o/violations.csv"), "\n20,reserve,,0,0,10,0,1,search,10\n");
  CHECK_HAS(read("o/report.html"), R"("violated":1)");

  const std::string table = run("pfsddp compare m.sddp --iterations 20 --simulations 50 --out c").out;
  CHECK_HAS(table, "1 (1 by search)");
  CHECK_HAS(read("c/comparison_violations.csv"), "\npf,,,reserve,,1,0,0,10,search\n");
  CHECK_HAS(read("c/comparison.svg"), "only on a stress path");
  for (const std::string folder : {"o", "c"}) {
    const ParsedJson json(read(folder + "/summary.json"));
    CHECK(json.at("/violations/0/found_by") == "search");
    CHECK(json.at("/violations/0/stages/0/stage") == "20");
    CHECK(json.number("/violations/0/largest") == Approx(10));
    CHECK(json.number("/violations/0/weighted") == 0);
    CHECK(json.number("/violation/worst") == Approx(10));
    // The control variates of `solve` see the path of chance 2^-20, and the plain mean of `compare` does not.
    CHECK(json.number("/violation/expected") * (1 << 20) == Approx(folder == "o" ? 10 : 0));
  }
}

TEST_CASE_FIXTURE(Shell, "a long list of draws ends in their number and stages") {
  std::string model = rare_drought;
  write("hard.sddp", model);
  const std::string text = run("pfsddp solve hard.sddp --iterations 20 --simulations 50").out;
  CHECK_HAS(text, "  the draw rain = 6 in stage 6\n");
  CHECK_HAS(text, "  14 more draws in stages 7-20\n");
  write("ordinary.sddp", model.replace(model.find("hard"), 4, "constraint"));
  CHECK_HAS(run("pfsddp solve ordinary.sddp").err, "it involves 14 more draws in stages 7-20\n");
}

TEST_CASE_FIXTURE(Shell, "a trade that loses in the one scenario examined is not given as a reason") {
  // Keeping a unit back would cost 1 for certain, and save 1000 in one scenario of 2^20.
  write("m.sddp", R"(stages 20;
random rain in {0, 20};
state volume >= 0 initial 4;
var release >= 0;
constraint water: volume == prev(volume) + rain - release;
hard early when t == 1: release >= 4 + rain;
hard reserve when t == T weight 1000: volume >= 4;
)");
  const std::string solve =
      "pfsddp solve m.sddp --violation expected --iterations 20 --simulations 50 --out o";
  const std::string text = run(solve).out;
  CHECK_HAS(text, "In that scenario, no trade justifies a weighted 4000 of it.");
  CHECK_HAS(text, "4 to early (weight 1)");
  CHECK_LACKS(text, "was traded against");
  const ParsedJson json(read("o/summary.json"));
  CHECK(json.number("/explanation/violations/0/traded") == 0);
  CHECK(json.number("/explanation/violations/0/outweighed/0/added") == Approx(4));
}

TEST_CASE_FIXTURE(Shell, "lags and decisions taken ahead have their part in a conflict and in a trace") {
  write("lag.sddp", "stages 2; state o in [0, 9] initial [5, 1]; hard serve: prev(o, 2) >= 3;");
  CHECK_HAS(run("pfsddp solve lag.sddp").out, "initial value o.lag1 = 1");
  write("ahead.sddp",
        "stages 1; param least = 2; random d in {least, 8}; var x in [0, 10] ahead; constraint meet: d <= x "
        "<= d + 3;");
  CHECK_HAS(run("pfsddp solve ahead.sddp").err, "the timing of x in stage 1");
  CHECK_HAS(run("pfsddp solve ahead.sddp --set least=5 --trace").out, "decide   x.ahead = 8");
  write("start.sddp",
        "stages 1; set S = {\"a\"}; random d in {2, 8}; state v[S] initial 3; var x in [0, 1] ahead; "
        "hard meet: prev(v[\"a\"]) + x >= d;");
  CHECK_HAS(run("pfsddp solve start.sddp").out, "initial value v[a] = 3\n");
}

TEST_CASE_FIXTURE(Shell, "a trace shows each method's steps and cuts in the model's names") {
  const std::string solve = "pfsddp solve cases/tie.sddp --trace";
  for (const std::string method : {"", " --method paper"}) {
    const std::string text = run(solve + method).out;
    CHECK_HAS(text, "s*(min_release) = 10, beta* = 0");
    CHECK_HAS(text,
              "future_violation >= 10 - volume\n             for stage 1, because of min_release in stage 2");
    CHECK_HAS(text, "Bounds: violation >= 10");
  }
  CHECK_HAS(run(solve + " --method penalty --penalty 30").out, "future_cost >= 400 - 40 * volume");
  CHECK_HAS(run(solve + " --method extensive").out, "least violation = 10");
  CHECK_HAS(run("pfsddp solve cases/empty_by_end.sddp --trace").out,
            ") = 500, slope(stock) = 1\n    cut      stock <= 1000\n");
  CHECK_HAS(run("pfsddp solve models/roastery.sddp --trace --iterations 1").out, "future_earnings <= ");
  CHECK_HAS(run("pfsddp solve models/reservoir.sddp --trace").out, "future_mean_violation >= ");
  CHECK_HAS(run("pfsddp solve models/battery.sddp --trace --iterations 2").out, ", after ");
}

TEST_CASE_FIXTURE(Shell, "a trace leaves the document alone, and keeps a label text") {
  write("m.sddp",
        "stages 2; set S = {\"a\x1b[2J\"}; state x[S] >= 0 initial 0; hard r[s in S] when t == 2: prev(x[s]) "
        ">= 1;");
  const Run traced = run("pfsddp solve m.sddp --trace --json");
  CHECK(traced.json().at("/status") == "converged");
  CHECK_HAS(traced.err, "future_violation >= 1 - x[a\\x1b[2J]");
  CHECK_LACKS(traced.err + run("pfsddp solve m.sddp").out, "\x1b");
  CHECK(run("pfsddp solve m.sddp --trace --join 2").exit == 2);
}

}  // namespace
}  // namespace pfsddp::testing
