// A policy on a model that has changed: --resume, simulate and --warm-start; and --set and --initial, which
// change it.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string lake = " cases/lake.sddp --set least_flow=30 ";

void check_same_answer(const ParsedJson& found, const ParsedJson& optimum) {
  for (const char* key : {"/cost/value", "/cost/bound", "/violation/worst", "/violation/expected"})
    CHECK(found.number(key) == doctest::Approx(optimum.number(key)).epsilon(1e-6));
}

TEST_CASE_FIXTURE(Shell, "a policy serves other initial values, other early data and a shorter horizon") {
  run("pfsddp solve --out p" + lake);
  write("today.csv", "name,value\nlake,54\n");
  struct Case {
    const char* change;
    int first_stage, shift;
  };
  for (const auto& [change, first_stage, shift] :
       {Case{"--set opening=54", 2, 0}, Case{"--initial today.csv", 2, 0}, Case{"--set 'price[1]=150'", 2, 0},
        Case{"--set 'price[3]=10'", 4, 0}, Case{"--set start=3 --set opening=20", 2, 2}}) {
    INFO(std::string(change));
    const ParsedJson optimum = run("pfsddp solve --json --method extensive" + lake + change).json();
    const ParsedJson resumed = run("pfsddp solve --json --resume p" + lake + change).json();
    check_same_answer(resumed, optimum);
    const ParsedJson simulated = run("pfsddp simulate --json --policy p" + lake + change).json();
    CHECK(simulated.number("/violation/bound") <= optimum.number("/violation/bound") + 1e-6);
    CHECK(simulated.number("/cost/value") == doctest::Approx(optimum.number("/cost/value")).epsilon(0.1));
    for (const ParsedJson* document : {&resumed, &simulated}) {
      CHECK(document->number("/policy/reused/first_stage") == first_stage);
      CHECK(document->number("/policy/reused/shift") == shift);
      CHECK(document->number("/policy/reused/cuts") > 0);
    }
  }
  CHECK_HAS(run("pfsddp simulate --policy p --set start=2" + lake).out,
            "kept the cuts of stages 2-3 (once stages 3-4), and made new ones for stage 1");
  CHECK(run("pfsddp simulate --policy p --json" + lake).json().at("/policy/reused") == "null");
}

TEST_CASE_FIXTURE(Shell, "a change that reaches the last stage is refused, and a warm start takes it") {
  run("pfsddp solve --set start=2 --out p" + lake);
  for (const std::string change : {"--set 'price[4]=20'", "--set rain_odds=0.3", "--set least_flow=40"}) {
    CAPTURE(change);
    const std::string changed = lake + change;
    for (const std::string command : {"solve --resume p", "simulate --policy p", "decide --policy p"}) {
      const Run refused = run(("pfsddp " + command).append(changed));
      CHECK(refused.exit == 1);
      CHECK_HAS(refused.err, "--warm-start");
    }
    const ParsedJson warm = run("pfsddp solve --json --warm-start p" + changed).json();
    check_same_answer(warm, run("pfsddp solve --json --method extensive" + changed).json());
    CHECK(warm.number("/policy/warm_start/paths") > 0);
    CHECK(warm.at("/policy/iterations") == warm.at("/iterations"));
  }
  CHECK_HAS(run("pfsddp solve models/pension.sddp --warm-start p").err, "some of its states");
  CHECK(run("pfsddp solve --warm-start p --resume p" + lake).exit == 2);
  CHECK(run("pfsddp solve --warm-start p --method extensive" + lake).exit == 2);
}

TEST_CASE_FIXTURE(
    Shell, "cuts that rest on a limit of the cost are lowered when the initial state moves that limit") {
  // The first stage's cuts know only that the second earns no more than the opening wealth allows.
  write("m.sddp", R"(param opening = 1; stages 3;
state wealth >= 0 initial opening; var spent >= 0;
constraint grow: wealth + spent == 2 * prev(wealth);
maximize joy when t == T: spent;)");
  run("pfsddp solve m.sddp --join 1 --out p");
  const ParsedJson resumed = run("pfsddp solve m.sddp --set opening=50 --resume p --json").json();
  CHECK(resumed.number("/cost/value") == doctest::Approx(400));
  CHECK(resumed.number("/cost/bound") == doctest::Approx(400));

  // So they are for a state that the model itself cannot reach.
  const ParsedJson decided = run("pfsddp decide m.sddp --policy p --state wealth=50 --json").json();
  CHECK(decided.number("/decision/ahead/cost") >= 400 - 1e-6);
  const ParsedJson table = run("pfsddp values m.sddp --policy p --stage 1 --levels 2 --json").json();
  CHECK(table.number("/value_table/rows/1/level") > 4);
  CHECK(table.number("/value_table/rows/1/future/cost") ==
        doctest::Approx(8 * table.number("/value_table/rows/1/level")));
}

TEST_CASE_FIXTURE(Shell,
                  "under a penalty and a discount, the cuts hold only at their own distance from the start") {
  run("pfsddp solve --method penalty --penalty 500 --out p" + lake);
  CHECK(run("pfsddp simulate --policy p --set opening=3" + lake).exit == 0);
  CHECK(run("pfsddp simulate --policy p --set start=2" + lake).exit == 1);
}

TEST_CASE_FIXTURE(Shell,
                  "a released policy is reused once it has been resumed, and guides a warm start at once") {
  const std::string old = "'" PFSDDP_SOURCE_DIR "/tests/released/policies/budgets.json' ";
  const std::string model = "'" PFSDDP_SOURCE_DIR "/tests/released/models/reservoir.sddp' ";
  CHECK_HAS(run("pfsddp simulate --set opening=59 --policy " + old + model).err, "no fingerprints by stage");
  CHECK(run("pfsddp solve --set opening=59 --warm-start " + old + model).exit == 0);
  run("pfsddp solve --out p --resume " + old + model);
  CHECK(run("pfsddp simulate --set opening=59 --policy p " + model).exit == 0);
  CHECK_HAS(
      run(R"(sed 's/"discount": 1,/"discount": 2,/' p/policy.json >q.json; pfsddp simulate --policy q.json )" +
          model)
          .err,
      "checksum");
}

TEST_CASE_FIXTURE(Shell, "--set takes one member of a param, however it is spelled") {
  write("m.sddp", R"(stages 2; set Dam = {"Upper", "a=b"};
param size[d in Dam, k in 1..2] = k * t; param kind[Dam] = ["x", "y"];
minimize all: sum(size[d, k] * (if kind[d] == "x" then 1 else 10) for d in Dam, k in 1..2);)");
  const auto cost = [&](const std::string& options) {
    return run("pfsddp solve m.sddp --json " + options).json().number("/cost/value");
  };
  CHECK(cost("") == 99);
  CHECK(cost("--set 'size[Upper,1]=5'") == 106);
  CHECK(cost(R"(--set 'size[Upper,1]=9' --set 'size ["Upper", 1.0]=5')") == 106);
  CHECK(cost("--set 'size[a=b,2]=k+t'") == 109);
  CHECK(cost("--set 'kind[a=b]=x'") == 18);
  for (const auto& [given, said] : std::initializer_list<std::pair<std::string, std::string>>{
           {"size[Uper,1]=5", "the indices of `size` are"},
           {"size=5", "size[Upper,1]=VALUE"},
           {"sise[1]=2", "E008"}}) {
    const Run refused = run("pfsddp solve m.sddp --set '" + given + "'");
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, said);
  }
}

TEST_CASE_FIXTURE(Shell, "--initial reads either layout, and names what is wrong with a table") {
  write("m.sddp",
        R"(stages 1; state x[{"a", "b"}] initial [1, 2, 3]; random r in {1, 2}; var y in [0, 1] ahead;
constraint c: y <= r; minimize all: prev(x["a"]) + 10 * prev(x["b"]) + 100 * prev(x["b"], 2) + y;)");
  const auto with = [&](const std::string& table) {
    write("s.csv", table);
    return run("pfsddp solve m.sddp --json --initial s.csv");
  };
  for (const char* table : {"name,value\nx[b],5\nx.lag1[b],7\n", "State;index_1;Value\nx;b;5,0\nx.lag1;b;7\n",
                            "x[b],,x.lag1[b]\n5,,7\n", "Storages, June\nname,value\nx[b],5\nx.lag1[b],7\n"})
    CHECK(with(table).json().number("/cost/value") == 751);
  for (const auto& [table, said] : std::initializer_list<std::pair<std::string, std::string>>{
           {"name,value\nx[c],5\n", "s.csv:2:1"},
           {"name,value\nx[a],full\n", "E011"},
           {"name,value\nx[a],inf\n", "E011"},
           {"name,value\nx[a],1\nx[ a ],2\n", "E014"},
           {"x[a],1\nx[b],2\nx.lag1[b],3\n", "E012"}}) {
    const Run refused = with(table);
    CHECK(refused.exit == 1);
    CHECK_HAS(refused.err, said);
  }
}

}  // namespace
}  // namespace pfsddp::testing
