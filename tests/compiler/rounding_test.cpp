// Markov nodes that differ only by rounding, and those that truly differ.
#include <doctest/doctest.h>

#include "problem/fingerprint.hpp"
#include "problem/pool_cuts.hpp"
#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

int last_nodes(const std::string& model) {
  return count(compiled(model).stages.back().distributions);
}

Problem unmerged(const std::string& model) {
  return compile(Folder().write("m.sddp", model), {}, {}, {.merge_rounded = false}).problem.value();
}

const std::string price_walk = R"(stages 12; random factor in {0.75, 0.9, 1.1, 1.25};
    random price in {factor * (if t == 1 then 50 else prev(price))}; var x >= 1; minimize c: price * x;)";

TEST_CASE("products in another order are one node") {
  // 11 factors of 4 kinds can be chosen in 14! / (11! 3!) ways.
  CHECK(last_nodes(price_walk) == 364);
  CHECK(unmerged(price_walk).stages.back().distributions.size() > 1000);
  CHECK(last_nodes("stages 200; param u = exp(0.2 * sqrt(1 / 52)); random p in {prev(p) * u, prev(p) / u} "
                   "first 100;") == 199);
  CHECK(last_nodes("stages 40; random p in {exp(log(prev(p)) + 0.1), exp(log(prev(p)) - 0.1)} first 7;") ==
        39);
}

TEST_CASE("sums that cancel are one node, through any kind of set") {
  CHECK(last_nodes("stages 300; random x in {prev(x) - 0.1, prev(x) + 0.1} first 0;") == 299);
  CHECK(last_nodes("stages 30; random x in {max(prev(x) - 0.1, 0), min(prev(x) + 0.1, 1)} first 0.5;") == 11);
  CHECK(last_nodes("stages 20; random x in {y in {prev(x) - 0.1, prev(x) + 0.1} if y < 9} first 0;") == 19);
  CHECK(last_nodes("stages 20; random x in prev(x) - 0.7..prev(x) + 0.4 first 0;") == 19);
  CHECK(last_nodes("stages 20; random (x, y) in {(prev(x) + 0.1, 0), (prev(x) + 0.7, 1)} first (0, 0);") ==
        19);
  CHECK(last_nodes("stages 20; random e in {-0.3, 0.1}; param step = 1.1 * e; random x in {prev(x) + step} "
                   "first 0;") == 19);
  CHECK(last_nodes("stages 12; random e ~ normal(0, 2) samples 3; random x in {prev(x) + e} first 0;") == 21);
}

TEST_CASE("the samples of a symmetric distribution cancel") {
  // Sums of three of -2, -1, 0, 1 and 2 times 0.4.
  CHECK(last_nodes("stages 5; random e ~ uniform(-1, 1) samples 5; random x in {prev(x) + e} first 0;") ==
        13);
  // Those of a, -a, b, -b and 0 are the points of the plane within three steps.
  CHECK(last_nodes("stages 5; random e ~ normal(0, 2) samples 5; random x in {prev(x) + e} first 0;") == 25);
}

TEST_CASE("the number with the fewest digits stands for the others, and their probabilities add up") {
  const Problem problem =
      compiled("stages 4; random x in {prev(x) + 0.1, prev(x) + 0.2, prev(x) + 0.3} first 0;");
  CHECK(distribution(problem, 2, 0) ==
        "x = 0.2 @ 0.333333 | x = 0.30000000000000004 @ 0.333333 | x = 0.4 @ 0.333333");
  CHECK(distribution(compiled("stages 2; random x in {prev(x) + 0.2, 0.3, 1} first 0.1;"), 1) ==
        "x = 0.3 @ 0.666667 | x = 1 @ 0.333333");
}

TEST_CASE("numbers that truly differ stay apart") {
  CHECK(last_nodes("stages 3; random x in if t == 1 then {1, 1.0000000000000002} else {prev(x)};") == 2);
  CHECK(last_nodes("stages 9; random x in {prev(x), prev(x) + 1} first 4e15;") == 8);
  CHECK(last_nodes("stages 9; random x in {prev(x), prev(x) * (1 + 1e-13)} first 0.7;") == 8);
  CHECK(last_nodes("stages 9; random x in {prev(x), prev(x) + 1e-20} first 0;") == 8);
  CHECK(last_nodes("stages 60; random x in {prev(x), prev(x) * 0.1} first 1000;") == 59);
  CHECK(last_nodes(
            "stages 90; random x in if t == 1 then {0.2, 0.3} else {3.9 * prev(x) * (1 - prev(x))};") == 2);
  const std::string apart = "stages 5; random x in {0.9 * prev(x) + 0.1, 0.9 * prev(x) + 0.7} first 1;";
  CHECK(fingerprint(compiled(apart)) == fingerprint(unmerged(apart)));
}

// One cut at each node of the last stage.
SavedPolicy numbered_cuts(const Problem& problem) {
  SavedValueFunction last{.stage = count(problem.stages) - 1};
  for (int node = 0; node < count(problem.stages.back().distributions); ++node)
    last.nodes.push_back({.cost = {{.intercept = 1.0 * node}}});
  return {.futures = {last}};
}

TEST_CASE("a merged node gets the cuts of the nodes that it stands for") {
  const Problem separate = unmerged(price_walk);
  const Problem merged = compiled(price_walk);
  const SavedPolicy pooled = pool_cuts(numbered_cuts(separate), separate, merged).value();
  const auto old_names = node_names(separate).back();
  const auto new_names = node_names(merged).back();
  const auto price_in = [](const std::string& name) { return std::stod(draws_in(name).back().value); };
  int cuts = 0;
  for (int node = 0; node < count(new_names); ++node) {
    for (const SavedCut& cut : pooled.futures.back().nodes.at(node).cost) {
      CHECK(price_in(old_names.at(static_cast<int>(cut.intercept))) ==
            doctest::Approx(price_in(new_names[node])).epsilon(1e-8));
      ++cuts;
    }
  }
  CHECK(cuts == count(old_names));
}

TEST_CASE("cuts are not pooled where rounding decides a comparison") {
  // 0.1 + 0.2 is above 0.3, and 0.3 + 0 is not.
  const std::string model = R"(stages 3; random x in if t == 1 then {0.1, 0.3} else {prev(x), prev(x) + 0.2};
      var y >= 1; minimize c: (if x > 0.3 then 5 else 1) * y;)";
  const Problem separate = unmerged(model);
  CHECK_FALSE(pool_cuts(numbered_cuts(separate), separate, compiled(model)));
}

}  // namespace
}  // namespace pfsddp::test
