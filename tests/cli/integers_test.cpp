// Integer decisions, through every command.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

// A load of 3 is missed by 2 with the unit on, and by 3 with it off.
const std::string unit = R"(stages 3; random load in {3, 8} first 3;
state on binary initial 0; var output >= 0; var start >= 0;
constraint range: 5 * on <= output <= 10 * on; constraint starting: start >= on - prev(on);
hard balance: output == load; minimize running: output + 4 * start;)";

TEST_CASE_FIXTURE(Shell,
                  "a violation that only integrality forces is proven, explained, and gone under --relax") {
  write("m.sddp", unit);
  const Run solved = run("pfsddp solve m.sddp --out p");
  CHECK_HAS(solved.out, "That is unavoidable");
  CHECK_HAS(solved.out, "comes from the integer decisions");
  CHECK_HAS(solved.out, "with the integer decisions fixed");
  const ParsedJson summary(read("p/summary.json"));
  CHECK(summary.number("/cost/value") == doctest::Approx(22));
  CHECK(summary.at("/explanation/violations/0/integrality") == "true");
  CHECK(run("pfsddp solve m.sddp --relax --json").json().number("/violation/worst") == 0);
  CHECK(run("pfsddp simulate m.sddp --policy p --json").json().number("/violation/expected") ==
        doctest::Approx(4));
  CHECK_HAS(run("pfsddp simulate m.sddp --policy p --relax").err, "E806");

  const Run decided = run("pfsddp decide m.sddp --policy p --stage 2 --state on=0 --draw load=4.5 --out d");
  CHECK_HAS(decided.out, "with the integer decisions fixed");
  CHECK_HAS(read("d/next_state.csv"), "on,1\n");
  CHECK_HAS(run("pfsddp solve m.sddp --trace").out, "whole, for a strengthened cut");
  // From stage 2 on, the cost is 17 with the unit off, and 13 with it on.
  const ParsedJson values = run("pfsddp values m.sddp --policy p --stage 2 --json").json();
  CHECK(!values.has("/value_table/rows/2"));
  CHECK(values.number("/value_table/rows/0/future/cost") == doctest::Approx(17));
  CHECK(values.number("/value_table/rows/1/marginal_value") == doctest::Approx(4));
  for (const char* command : {"compare m.sddp", "frontier m.sddp", "solve m.sddp --method paper"})
    CHECK_HAS(run(std::string("pfsddp ") + command).err, "E812");
  CHECK(run("pfsddp compare m.sddp --relax").exit == 0);
}

TEST_CASE_FIXTURE(Shell, "a gap that no cut can close ends the run, and is named") {
  write("m.sddp", R"(stages 2; state x in [-1, 0.5] initial 0; var y; var side binary;
    constraint size when t == 1: -y <= x <= y;
    constraint right when t == 2: y >= 1 - prev(x) - 3 * side;
    constraint left when t == 2: y >= 1 + prev(x) - 3 * (1 - side); minimize cost: y;)");
  const ParsedJson result = run("pfsddp solve m.sddp --json").json();
  CHECK(result.at("/status") == "limit");
  CHECK(result.at("/reason") == "integer_gap");
  CHECK(result.number("/cost/bound") < 0.9);
  CHECK(result.number("/cost/value") >= 1);
  CHECK_HAS(run("pfsddp solve m.sddp").out, "the state `x` rules out");
}

TEST_CASE_FIXTURE(Shell,
                  "a big M changes no answer, whether or not other rows show how large it needs to be") {
  write("m.sddp", R"(param M = 100; param spare = 0; stages 1; set F = 1..9;
    var open[F] binary; var x[F, F] >= 0; var dumped[F] in [0, spare];
    constraint big[f in F]: sum(x[f, c] for c in F) <= M * open[f];
    constraint demand[c in F]: sum(x[f, c] for f in F) == 1 + c mod 3 + dumped[c];
    minimize building: sum((20 + (7 * f) mod 11) * open[f] for f in F);
    minimize serving: sum((1 + (13 * f * f + 7 * c * c + 5 * f * c) mod 23) * x[f, c] for f in F, c in F);)");
  const double optimum = run("pfsddp solve m.sddp --json").json().number("/cost/value");
  for (const std::string options :
       {"", " --method extensive", " --set spare=inf", " --set spare=inf --method extensive"}) {
    CAPTURE(options);
    const ParsedJson result = run("pfsddp solve m.sddp --json --set M=1e9" + options).json();
    CHECK(result.number("/cost/value") == doctest::Approx(optimum));
    CHECK(result.number("/cost/bound") == doctest::Approx(optimum));
  }
}

TEST_CASE_FIXTURE(Shell, "nor does a big M on a binary state, over a tree") {
  write("m.sddp", R"(stages 3; random load in {5.5, 7} first 10; set U = 1..2; param least[U] = [3, 7];
    state on[U] binary initial 1; var q[u in U] in [0, 6 + 2 * u]; var up[U] >= 0; var bought >= 0;
    constraint range[u in U]: least[u] * on[u] <= q[u] <= 1e9 * on[u];
    constraint start[u in U]: up[u] >= on[u] - prev(on[u]); constraint stay: on[2] >= prev(on[2]) - prev(on[1]);
    constraint balance: q[1] + q[2] + bought == load;
    minimize cost: 8 * q[1] + 9 * q[2] + 12 * up[1] + 6 * up[2] + 8 * on[1] + 100 * bought;)");
  for (const std::string method : {"pf", "extensive"})
    CHECK(run("pfsddp solve m.sddp --json --method " + method).json().number("/cost/value") ==
          doctest::Approx(211));
}

TEST_CASE_FIXTURE(Shell, "with many binary states on a large tree, exact cuts still come before a stall") {
  // Two switches must agree, which costs 4, though in fractions it does not. The other states never change.
  write(
      "m.sddp",
      R"(stages 7; random noise in 1..4; state on[1..2] binary initial 0; state idle[1..12] binary initial 0;
    var agree >= 0; var side binary;
    constraint still[k in 1..12]: idle[k] == prev(idle[k]);
    constraint both: on[1] == on[2];
    constraint off: agree >= 1 - prev(on[1]) - prev(on[2]) - 2 * side;
    constraint lit: agree >= prev(on[1]) + prev(on[2]) - 1 - 2 * (1 - side);
    constraint which: 2 * side >= prev(on[1]) + prev(on[2]) - 1; constraint other: 2 * side <= prev(on[1]) + prev(on[2]) + 1;
    minimize cost: 4 * agree + noise;)");
  const ParsedJson result = run("pfsddp solve m.sddp --json --simulations 30").json();
  CHECK(result.at("/status") == "converged");
  CHECK(result.number("/cost/bound") == doctest::Approx(7 * 6.5));
}

TEST_CASE_FIXTURE(Shell, "lags of binary states and `ahead` integers keep the cuts exact") {
  write("m.sddp", R"(stages 4; random load in {0, 7} first 7; state on binary initial [0, 1];
    var spare binary ahead; var output >= 0;
    constraint stays: on >= prev(on) - prev(on, 2); constraint range: 5 * on <= output <= 6 * on;
    hard balance: output + 3 * spare == load; violation expected; minimize cost: output + 2 * spare;)");
  const ParsedJson optimum = run("pfsddp solve m.sddp --json --method extensive").json();
  const ParsedJson trained = run("pfsddp solve m.sddp --json --gap 1e-7").json();
  CHECK(trained.at("/status") == "converged");
  for (const char* key : {"/cost/value", "/violation/expected"})
    CHECK(trained.number(key) == doctest::Approx(optimum.number(key)));
}

TEST_CASE_FIXTURE(Shell,
                  "constraints that only fractions can meet are infeasible, and the integers are named") {
  write(
      "m.sddp",
      "stages 2; state n in [0, 9] integer initial 0; constraint odd when t == 2: 2 * n == 7 + 0 * prev(n);");
  for (const std::string method : {"pf", "extensive"}) {
    const Run refused = run("pfsddp solve m.sddp --method " + method);
    CHECK(refused.exit == 3);
    CHECK_HAS(refused.err, "whole values of n");
  }
  write("m.sddp", R"(stages 2; state x in [0, 2] initial 0; var lots in [0, 2] integer;
    constraint most when t == 1: x <= 1.5; constraint use when t == 2: 0 <= prev(x) - lots <= 0.25;
    maximize kept when t == 1: x;)");
  const Run stuck = run("pfsddp solve m.sddp");
  CHECK(stuck.exit == 4);
  CHECK_HAS(stuck.err, "in fractions, but not in whole numbers");
}

}  // namespace
}  // namespace pfsddp::testing
