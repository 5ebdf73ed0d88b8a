#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "compiler/compile.hpp"
#include "formats/policy_json.hpp"
#include "problem/fingerprint.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::formats {
namespace {

const std::string model = R"(stages 3;
discount 0.9;
random sky in {"wet", "dry"} first "wet" probability if sky == prev(sky) then 0.75 else 0.25;
random need in {1, 2};
state a in [0, 9] initial 1;
state b in [0, 8] initial 2;
var x >= 0;
constraint ca: a == prev(a) + x - need;
hard cb: b <= prev(b) + (if sky == "wet" then 0.3 else 0);
minimize cost: 4 * x - b;
)";

const std::string shuffled = R"(# The same, laid out otherwise.
stages 3;
discount 0.9;
random need in {2, 1};
random sky in {"dry", "wet"} first "wet" probability if sky != prev(sky) then 0.25 else 0.75;
var x >= 0;
state b in [0, 8] initial 2;
state a in [0, 9] initial 1;
expr total = a + b;
violation expected;
minimize cost: -b + 4 * x + 0 * a;
hard cb: b + 0 * x <= (if sky == "wet" then 0.1 + 0.2 else 0) + prev(b);
constraint ca: a == x + prev(a) - need;
)";

Problem compiled(const std::string& text) {
  const testing::Scratch folder;
  const Compilation compilation = compile(folder.write("m.sddp", text));
  REQUIRE_MESSAGE(compilation.problem, render(compilation.diagnostics.front(), false));
  return *compilation.problem;
}

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  const std::size_t at = text.find(part);
  REQUIRE_MESSAGE(at != std::string::npos, part);
  return text.replace(at, part.size(), by);
}

// Every family has a cut, and the numbers are awkward to print.
PolicyFile file_for(const Problem& problem) {
  SavedPolicy policy{.blocks = 2, .iterations = 7, .paths_drawn = 5'000'000'000};
  for (int t = 0; t < count(problem.stages); ++t) {
    SavedValueFunction& future =
        policy.futures.emplace_back(SavedValueFunction{t, t == 0 ? std::nullopt : std::optional(-1e22)});
    for (int node = 0; node < count(problem.stages[t].distributions); ++node) {
      const SavedCut cut{node + 0.5, {0.1 + 0.2, -5e-324}};
      future.nodes.push_back(
          {{cut}, {{{cut, cut}, {{1.7e308, {1e15, 2}, {-0.0, 0}}}}}, {{}, {cut}}, {{123, {4, 5}, {-6, -7}}}});
    }
  }
  return {card_of(problem, policy, {"z=1", "name=\"S\xc3\xa3o\\\n\xff", "z=2"}), policy};
}

std::string text_of(const PolicyFile& file) {
  std::string text;
  write_policy(file.model, file.policy, [&](std::string_view piece) { text += piece; });
  return text;
}

PolicyReading read(const std::string& text) {
  std::istringstream stream(text);
  return read_policy(stream);
}

TEST_CASE("only a policy with a price of violation needs version 2, and the checksum covers the price") {
  PolicyFile file = file_for(compiled(model));
  CHECK_HAS(text_of(file), "\"version\": 1");
  file.policy.violation_price = 2.5e7;
  const std::string text = text_of(file);
  CHECK_HAS(text, "\"version\": 2");
  CHECK(read(text).file.value().policy == file.policy);
  CHECK_HAS(read(replaced(text, "25000000", "26000000")).failure, "checksum");
  CHECK_HAS(read(replaced(text, "25000000", "0")).failure, "a positive number");
}

TEST_CASE("the fingerprint ignores layout, zeros, exprs, the measure and the last bits") {
  CHECK(fingerprint(compiled(model)) == fingerprint(compiled(shuffled)));
  Problem nudged = compiled(model);
  for (double& number : nudged.stages[1].base.coefficient) number = std::nextafter(number, 0.0);
  CHECK(fingerprint(nudged) == fingerprint(compiled(model)));
}

TEST_CASE("the fingerprint follows everything that the cuts depend on") {
  std::set<std::string> seen{fingerprint(compiled(model))};
  for (const auto& [part, by] :
       std::initializer_list<std::pair<const char*, const char*>>{{"stages 3", "stages 4"},
                                                                  {"0.9", "0.900001"},
                                                                  {"0.75 else 0.25", "0.25 else 0.75"},
                                                                  {"{1, 2}", "{1, 3}"},
                                                                  {"initial 1", "initial 0"},
                                                                  {"[0, 8]", "[0, 7]"},
                                                                  {"4 * x", "5 * x"},
                                                                  {"- b;", "- a;"},
                                                                  {"- b;", "- b + 1;"},
                                                                  {"prev(a)", "prev(b)"},
                                                                  {"+ x", "+ 2 * x"},
                                                                  {"0.3", "0.4"},
                                                                  {"hard cb", "constraint cb"},
                                                                  {"ca:", "cc:"},
                                                                  {"minimize", "maximize"},
                                                                  {"first \"wet\"", "first \"dry\""}}) {
    CHECK_MESSAGE(seen.insert(fingerprint(compiled(replaced(model, part, by)))).second, std::string(by));
  }
  Problem averse = compiled(model);
  averse.stages[1].risk = {0.5, 0.5};
  CHECK(seen.insert(fingerprint(averse)).second);
}

TEST_CASE("a node is named by what it remembers, and by its past if that is not enough") {
  Problem problem = compiled(model);
  CHECK(node_names(problem)[1] == std::vector<std::string>{""});
  CHECK(node_names(problem)[2] == std::vector<std::string>{"sky = \"wet\"", "sky = \"dry\""});
  for (Outcome& outcome : problem.stages[1].outcomes) outcome.label = "sky = 1";
  CHECK(node_names(problem)[2][0] != node_names(problem)[2][1]);
}

TEST_CASE("a policy comes back exactly, also from reformatted text") {
  const PolicyFile file = file_for(compiled(model));
  const std::string text = text_of(file);
  const PolicyReading reading = read(text);
  REQUIRE_MESSAGE(reading.file, reading.failure);
  CHECK(*reading.file == file);
  CHECK(text_of(*reading.file) == text);
  std::string other =
      replaced(replaced(text, "[123,", "[ 1.230e2 , "), "\"blocks\": 2", R"("note": [1], "blocks": 2.0)");
  std::erase(other, '\n');
  CHECK(read(other).file == file);
}

TEST_CASE("states and nodes are matched by name") {
  PolicyFile file = file_for(compiled(model));
  REQUIRE(adopt(file, compiled(shuffled), {}).empty());
  CHECK(file.model.futures[2].states == std::vector<std::string>{"b", "a"});
  const NodeCuts& dry = file.policy.futures[2].nodes[0];
  CHECK(dry.induced.front().intercept == 1.5);
  CHECK(dry.cost.front() == SavedCut{123, {5, 4}, {-6, -7}});
  CHECK(dry.blocks[1].front().slopes[1] == 0.1 + 0.2);
}

TEST_CASE("another model is refused with what differs") {
  const auto refusal = [](const std::string& text) {
    PolicyFile file = file_for(compiled(model));
    std::string all;
    for (const std::string& sentence : adopt(file, compiled(text), {"z=3"})) all += sentence + '\n';
    return all;
  };
  CHECK_HAS(refusal(replaced(model, "stages 3", "stages 5")), "the policy has 3, and the model 5");
  CHECK_HAS(refusal(model + "state c >= 0 initial 0;"), "only the model has: c");
  CHECK_HAS(refusal(replaced(model, "minimize", "maximize")), "the model maximizes");
  CHECK_HAS(refusal(replaced(model, "0.3", "0.4")), "the data");
  CHECK_HAS(refusal(replaced(model, "0.3", "0.4")), "--set z=2, and this run has --set z=3");
}

TEST_CASE("a damaged file is refused with the reason") {
  const std::string text = text_of(file_for(compiled(model)));
  for (const auto& [part, by, reason] : std::initializer_list<std::array<std::string, 3>>{
           {"\"version\": 1", "\"version\": 99", "version 99"},
           {"pfsddp policy", "other", "not a policy"},
           {"\"method\": \"pf\"", "\"method\": \"extensive\"", "`method` must be one of pf, paper, penalty"},
           {"\"iterations\": 7", "\"iterations\": \"7\"", "`iterations` must be a whole number"},
           {"\"iterations\": 7", "\"iterations\": 8", "checksum"},
           {"\"blocks\": 2", "\"tiers\": 2, \"blocks\": 2", "must be a list of 7 numbers"},
           {"\"blocks\": 2", "\"tiers\": 0, \"blocks\": 2", "`tiers` must be 1 or more"},
           {"\"blocks\": 2", "\"frontier_price\": -1, \"blocks\": 2", "`frontier_price` must be null, or"},
           {"\"blocks\": 2", "\"frontier_price\": 1, \"blocks\": 2", "checksum"},
           {"\"law\"", "\"lore\"", "`futures[0].nodes[0].law` is missing"},
           {"[123,", "[", "`futures[0].nodes[0].cost[0]` must be a list of 5 numbers"},
           {"[123,", "[null,", "a list of 5 numbers"},
           {"[123,", "[123.00000000000002,", "checksum"},
           {"[123,", "[1e999,", "too large"},
           {"[123,", "[12x,", "not valid JSON"},
           {"[123,", std::string(100'000, '['), "nested too deeply"}}) {
    CHECK_HAS(read(replaced(text, part, by)).failure, reason);
  }
  CHECK(read("").failure == "it is empty");
  CHECK_HAS(read("[1]").failure, "not a policy");
  CHECK_HAS(read(text.substr(0, text.size() / 2)).failure, "truncated");
}

TEST_CASE("no cut-off and no changed byte gives a different policy") {
  const PolicyFile file = file_for(compiled(model));
  const std::string text = text_of(file);
  int misread = 0;
  for (std::size_t at = 0; at + 2 < text.size(); ++at) {
    std::string changed = text;
    changed[at] ^= 1;
    const PolicyReading reading = read(changed);
    if (read(text.substr(0, at)).file || (reading.file && reading.file != file)) ++misread;
  }
  CHECK(misread == 0);
}

}  // namespace
}  // namespace pfsddp::formats
