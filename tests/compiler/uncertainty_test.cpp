// Draws -> outcomes, distributions and nodes.
#include <doctest/doctest.h>

#include "compiler/draws/sampling.hpp"
#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

std::string distribution_of(const std::string& draws, int stage = 1) {
  return distribution(compiled("stages 2;" + draws), stage - 1);
}

TEST_CASE("independent, joint and indexed draws") {
  CHECK(distribution_of("") == " @ 1");
  CHECK(distribution_of(R"(random a in {1, 2}; random b in {"x"};)") ==
        R"(a = 1, b = "x" @ 0.5 | a = 2, b = "x" @ 0.5)");
  CHECK(distribution_of("random (a, b) in {(0, 7.5), (5, 5)} probability [0.3, 0.7];") ==
        "a = 0, b = 7.5 @ 0.3 | a = 5, b = 5 @ 0.7");
  CHECK(distribution_of("random l in {(1, 2)};") == "l = (1, 2) @ 1");
  CHECK(distribution_of("random o[1..2] in {0, 1} probability [0.9, 0.1];") ==
        "o[1] = 0, o[2] = 0 @ 0.81 | o[1] = 0, o[2] = 1 @ 0.09 | o[1] = 1, o[2] = 0 @ 0.09 | o[1] = 1, o[2] "
        "= 1 @ 0.01");
  for (const std::string own : {"o", "o[k]"}) {
    CHECK(distribution_of("random o[k in 1..2] in {0, 1} probability if " + own +
                          " == 1 then k / 2 else 1 - k / 2;") ==
          "o[1] = 0, o[2] = 1 @ 0.5 | o[1] = 1, o[2] = 1 @ 0.5");
  }
}

TEST_CASE("`first` replaces the set and the probabilities") {
  CHECK(distribution_of("random w in 2..t first 9 probability 1 / (t - 1);") == "w = 9 @ 1");
  CHECK(distribution_of("random w in 2..t first 9 probability 1 / (t - 1);", 2) == "w = 2 @ 1");
  CHECK(distribution_of("random w[k in 1..2] in {0} first 3 * k;") == "w[1] = 3, w[2] = 6 @ 1");
}

TEST_CASE("probabilities are lists, maps or formulas, and zero ones vanish") {
  CHECK(distribution_of("random w in 0..2 probability w / 3;") == "w = 1 @ 0.333333 | w = 2 @ 0.666667");
  CHECK(distribution_of("random w in 1..2 probability {2: 0.25, 1: 0.75};") == "w = 1 @ 0.75 | w = 2 @ 0.25");
  CHECK(distribution_of("random w in 1..2 probability if t == 1 then [1, 0] else [0, 1];", 2) == "w = 2 @ 1");
  CHECK(distribution_of("random w in 1..2 probability [0.49, 0.49];") == "w = 1 @ 0.5 | w = 2 @ 0.5");
  CHECK(codes_of("stages 1; random w in 0..1 probability [0, 1]; minimize m: 1 / w;").empty());
  CHECK(codes_of("stages 1; random w in 1..3 probability 0.333333;").empty());
  CHECK(codes_of("stages 1; random w in 1..2 probability [0.51, 0.51];") == "W003");
  CHECK(codes_of("stages 1; random w in 1..2 probability [0.51, 0.511];") == "E602");
}

TEST_CASE("a draw may depend on an earlier one") {
  CHECK(distribution_of("random a in 1..2; param top = a; random b in 1..top;") ==
        "a = 1, b = 1 @ 0.5 | a = 2, b = 1 @ 0.25 | a = 2, b = 2 @ 0.25");
}

TEST_CASE("a Markov draw has a node for each remembered value, and parents share outcomes") {
  const Problem problem = compiled(R"(stages 3; param move[1..2, 1..2] = [[0.6, 0.4], [0, 1]];
      random m in 1..2 first 1 probability move[prev(m), m]; random w in 1..2;)");
  std::vector<int> nodes;
  for (const Outcome& outcome : problem.stages[1].outcomes) nodes.push_back(outcome.node);
  CHECK(nodes == std::vector{0, 0, 1, 1});
  CHECK(problem.stages[2].outcomes.size() == 4);
  CHECK(distribution(problem, 2, 0) ==
        "m = 1, w = 1 @ 0.3 | m = 1, w = 2 @ 0.3 | m = 2, w = 1 @ 0.2 | m = 2, w = 2 @ 0.2");
  CHECK(distribution(problem, 2, 1) == "m = 2, w = 1 @ 0.5 | m = 2, w = 2 @ 0.5");
}

TEST_CASE("a stage remembers only what it reads") {
  const Problem walk =
      compiled("stages 5; random x in if t < 5 then {prev(x) - 1, prev(x) + 1} else {0} first 0;");
  CHECK(walk.stages[3].distributions.size() == 3);
  CHECK(walk.stages[3].outcomes.size() == 4);
  CHECK(walk.stages[4].distributions.size() == 1);
  const Problem joint = compiled(R"(stages 2; random (a, b) in {(1, 1), (1, 2), (2, 3)};
      random before in {if t == 1 then 0 else prev(a)};)");
  CHECK(joint.stages[1].distributions.size() == 2);
}

TEST_CASE("a long chain with many nodes keeps one outcome for each") {
  const Problem problem =
      compiled("stages 12; random m in 1..50 first 1 probability if m == prev(m) then 0.51 else 0.01;");
  CHECK(problem.stages.back().distributions.size() == 50);
  CHECK(problem.stages.back().outcomes.size() == 50);
}

TEST_CASE("a distribution becomes its mid quantiles") {
  CHECK(distribution_of("random u ~ uniform(0, 4 * t) samples 2;", 2) == "u = 2 @ 0.5 | u = 6 @ 0.5");
  CHECK(distribution_of("random n ~ normal(3, 0) samples 4;") == "n = 3 @ 1");
  CHECK(value_of("n", "random n ~ normal(100, 20) samples 20;") ==
        doctest::Approx(100 - 20 * 1.959963984540054).epsilon(1e-14));
  CHECK(value_of("n", "random n ~ lognormal(1, 2) samples 2;") == doctest::Approx(0.7054068));
  CHECK(compiler::quantile(compiler::Family::normal, 0, 1, 1e-6) ==
        doctest::Approx(-4.753424308822899).epsilon(1e-14));
}

TEST_CASE("an indexed distribution is the documented Latin hypercube") {
  CHECK(compiler::latin_permutation(5, 0) == std::vector{0, 1, 2, 3, 4});
  CHECK(compiler::latin_permutation(5, 1) == std::vector{2, 1, 4, 3, 0});
  CHECK(compiler::latin_permutation(5, 2) == std::vector{1, 3, 4, 2, 0});
  CHECK(distribution_of("random u[k in 1..2] ~ uniform(0, 10) samples 5;") ==
        "u[1] = 1, u[2] = 5 @ 0.2 | u[1] = 3, u[2] = 3 @ 0.2 | u[1] = 5, u[2] = 9 @ 0.2 | u[1] = 7, u[2] = 7 "
        "@ 0.2 | u[1] = 9, u[2] = 1 @ 0.2");
}

TEST_CASE("risk is set stage by stage") {
  const Problem problem = compiled("stages 3; risk when t == 2 cvar(0.1 * t, 0.5); risk when t == 3 worst;");
  CHECK(problem.stages[0].risk.share == 0);
  CHECK(problem.stages[1].risk.tail == 0.2);
  CHECK(problem.stages[1].risk.share == 0.5);
  CHECK(problem.stages[2].risk.tail == 0);
  CHECK(problem.stages[2].risk.share == 1);
}

}  // namespace
}  // namespace pfsddp::test
