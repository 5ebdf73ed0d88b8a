#include <algorithm>

#include "app/policy_store.hpp"
#include "app/solve.hpp"
#include "problem/fingerprint.hpp"
#include "tests/app/support.hpp"

namespace pfsddp::testing {
namespace {

using Paths = std::vector<std::filesystem::path>;

constexpr const char* shop = R"(stages 2;
include "parts/data.sddp";
random need in {1, 3} first 1;
var bought >= need;
minimize buying: prices[t].price * bought;
)";
constexpr const char* shop_data = R"(table prices[month] from "../prices.csv";)";
constexpr const char* shop_prices = "month,price\n1,10\n2,20\n";

// Buy x at 1 now, and what is lacking of a need of 2 or 6 at 3 later.
constexpr const char* core =
    "NAME S\nROWS\n N COST\n L ROOM\n G NEED\nCOLUMNS\n X COST 1 ROOM 1\n X NEED 1\n Y COST 3 NEED 1\nRHS\n "
    "B ROOM 5 NEED 2\nENDATA\n";
constexpr const char* periods = "TIME S\nPERIODS\n X ROOM P1\n Y NEED P2\nENDATA\n";
constexpr const char* stoch = "STOCH S\nINDEP DISCRETE\n B NEED 2 P2 0.5\n B NEED 6 P2 0.5\nENDATA\n";

struct Shop : Scratch {
  Shop() {
    std::filesystem::create_directory(path() / "parts");
    write("parts/data.sddp", shop_data);
    write("prices.csv", shop_prices);
  }

  std::filesystem::path model = write("shop.sddp", shop);
};

app::Model from_memory(const std::filesystem::path& path, MemoryFiles files) {
  return app::load_model({.path = path, .files = InputFiles(std::move(files))});
}

double cost_of(const app::Model& model, std::optional<app::ResultsRequest> results = {}) {
  app::Transcript transcript;
  transcript.add_model(model);
  app::Solve solve(model, {.settings = {.gap = 1e-9, .threads = 1}, .results = std::move(results)},
                   transcript);
  solve.train({});
  solve.explain();
  solve.write();
  return transcript.findings.result->evaluation.value().cost;
}

Paths canonical_inputs(const app::Model& model) {
  Paths paths = inputs_of(model);
  for (std::filesystem::path& path : paths) path = canonical(path);
  return paths;
}

TEST_CASE_FIXTURE(Shop, "a model in memory is the model on the disk, and its page shows its text") {
  const app::Model held = from_memory(
      "shop.sddp",
      {{{"shop.sddp", shop}, {"parts/data.sddp", shop_data}, {"./prices.csv", shop_prices}}, false});
  const app::Model stored = app::load_model({.path = model});
  CHECK(fingerprint(*held.problem) == fingerprint(*stored.problem));
  CHECK(inputs_of(held).empty());
  CHECK(held.request.files.record().size() == 3);
  CHECK(cost_of(held, app::ResultsRequest{path() / "out"}) == doctest::Approx(50));
  CHECK_HAS(read_file(path() / "out/report.html"), "table prices[month] from");
  CHECK(app::load_policy(path() / "out", stored).iterations > 0);
}

TEST_CASE_FIXTURE(Shop, "a file in memory hides the disk's, and the disk can be shut out") {
  const app::Model dearer = from_memory(model, {{{path() / "prices.csv", "month,price\n1,10\n2,30\n"}}});
  CHECK(cost_of(dearer) == doctest::Approx(70));
  CHECK(canonical_inputs(dearer) == Paths{canonical(model), canonical(path() / "parts/data.sddp")});
  check_failure(app::Cause::model, "not among the files",
                [&] { from_memory(model, {{{model, shop}}, false}); });
}

TEST_CASE("mistakes in files in memory are told as those on the disk are") {
  check_failure(app::Cause::model, "did you mean `prices.csv`", [] {
    from_memory(
        "m.sddp",
        {{{"m.sddp", R"(stages 1; table p[month] from "price.csv";)"}, {"prices.csv", shop_prices}}, false});
  });
  check_failure(app::Cause::model, "includes itself",
                [] { from_memory("m.sddp", {{{"m.sddp", R"(stages 1; include "a/../m.sddp";)"}}, false}); });
}

TEST_CASE_FIXTURE(Shop, "a load records its includes, tables and scenarios, each once") {
  const auto paths = write("paths.csv", "scenario,stage,need\nhigh,2,9\n");
  const app::Model loaded = with_scenarios(app::load_model({.path = model, .scenarios = paths}));
  CHECK(loaded.scenarios.size() == 1);
  CHECK(canonical_inputs(loaded) == Paths{canonical(model), canonical(path() / "parts/data.sddp"),
                                          canonical(path() / "prices.csv"), canonical(paths)});
}

TEST_CASE_FIXTURE(Scratch, "all files of an exchange format are recorded, and may be in memory") {
  const Paths set{canonical(write("s.cor", core)), canonical(write("s.sto", stoch)),
                  canonical(write("s.tim", periods))};
  CHECK(std::ranges::is_permutation(canonical_inputs(app::load_model({.path = set[0]})), set));
  CHECK(cost_of(from_memory("s.cor", {{{"s.cor", core}, {"s.sto", stoch}, {"s.tim", periods}}, false})) ==
        doctest::Approx(6.5));
}

TEST_CASE_FIXTURE(Scratch, "a table that the model reads is not replaced, even if it looks like a result") {
  const std::string table = "stage,name,index_1,mean\n1,a,b,4\n";
  write("costs.csv", table);
  const app::Model model =
      app::load_model({.path = write("m.sddp", R"(stages 1; table old[stage] from "costs.csv";
var x >= old[1].mean; minimize cost: x;)")});
  check_failure(app::Cause::input_file, "costs.csv", [&] { cost_of(model, app::ResultsRequest{path()}); });
  CHECK(read_file(path() / "costs.csv") == table);
}

}  // namespace
}  // namespace pfsddp::testing
