// --samples on a model's draws.
#include <doctest/doctest.h>

#include "problem/fingerprint.hpp"
#include "problem/latin_hypercube.hpp"
#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

Problem sampled(const std::string& model, int size, std::uint64_t seed = 1) {
  Compilation compilation =
      compile(Folder().write("m.sddp", model), {}, {}, {.sampling = Sampling{size, seed}});
  REQUIRE_MESSAGE(compilation.problem, rendered(compilation));
  return std::move(*compilation.problem);
}

// The probability that draw number `draw` of the stage has this value, after a node.
double chance_of(const Stage& stage, int node, int draw, const std::string& value) {
  double chance = 0;
  for (const auto& [outcome, probability] : stage.distributions[node]) {
    if (draws_in(stage.outcomes[outcome].label).at(draw).value == value) chance += probability;
  }
  return chance;
}

TEST_CASE("a sample's levels are one in each part, and the same everywhere") {
  std::vector<int> parts;
  for (const double level : stratified_levels({8, 1}, 2, 3)) parts.push_back(static_cast<int>(level * 8));
  CHECK(parts == std::vector{2, 1, 4, 3, 6, 0, 5, 7});
  CHECK(stratified_levels({8, 1}, 2, 3).front() == 0.36409356207877863);
  CHECK(position_at_level(std::vector{0.0, 1.0, 1.0, 2.0, 2.0}, 1e-15) == 1);
  CHECK(position_at_level(std::vector{0.0, 1.0, 1.0, 2.0, 2.0}, 1 - 1e-15) == 3);
}

TEST_CASE("a sample of 2^60 outcomes keeps each draw's own distribution") {
  const std::string model = "stages 2; random w[1..60] in {0, 1} first 0 probability [0.7, 0.3];";
  const Problem problem = sampled(model, 50);
  CHECK(problem.sampling == Sampling{50, 1});
  CHECK(problem.stages[1].outcomes.size() == 50);
  for (int draw = 0; draw < 60; ++draw)
    CHECK(chance_of(problem.stages[1], 0, draw, "1") == doctest::Approx(0.3));
  CHECK(fingerprint(problem) == fingerprint(sampled(model, 50)));
  CHECK(fingerprint(problem) != fingerprint(sampled(model, 50, 2)));
}

TEST_CASE("a distribution with no more outcomes than the sample stays whole") {
  const std::string model = "stages 2; random a in 1..3 probability [0.01, 0.09, 0.9]; random b in 1..a;";
  CHECK_FALSE(sampled(model, 6).sampling);
  CHECK(fingerprint(sampled(model, 6)) == fingerprint(compiled(model)));
  CHECK(sampled(model, 5).sampling);
  CHECK_FALSE(sampled("stages 2;", 1).sampling);
}

TEST_CASE("each Markov node is sampled by its own probabilities") {
  const Problem problem = sampled(R"(stages 2; random w[1..30] in {0, 1} first 0;
      random m in 1..2 probability if t == 1 then 0.5 else if m == prev(m) then 0.9 else 0.1;)",
                                  20);
  REQUIRE(problem.stages[1].distributions.size() == 2);
  CHECK(chance_of(problem.stages[1], 0, 30, "1") == doctest::Approx(0.9));
  CHECK(chance_of(problem.stages[1], 1, 30, "1") == doctest::Approx(0.1));
}

TEST_CASE("a scenario must give a draw that varies, even if the sample has one value of it") {
  Folder folder;
  const Compilation compilation =
      compile(folder.write("m.sddp", "stages 1; random w in 1..5;"), {},
              folder.write("s.csv", "scenario,stage,w\na,1,\n"), {.sampling = Sampling{1}});
  CHECK_FALSE(compilation.problem);
}

}  // namespace
}  // namespace pfsddp::test
