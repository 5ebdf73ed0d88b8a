// Seeded random problems. Their numbers are small integers, which makes ties and degeneracy common.
#pragma once

#include <cstdint>

#include "problem/problem.hpp"

namespace pfsddp::test {

enum class Family {
  generous_rivers,  // Reservoirs whose hard constraints can usually be met.
  strict_rivers,    // Hard constraints that conflict.
  brittle_rivers,   // No spare capacity: a greedy stage leaves a later one with no solution.
  matrices,  // No structure: random coefficients, free columns and negative costs. Some have no optimum.
};
inline constexpr int family_count = 4;

struct Recipe {
  Family family = Family::generous_rivers;
  bool stochastic = false;
  bool maximize = false;
  bool markov = false;
  bool risk = false;
  bool lopsided = false;  // Probabilities differ by factors of up to 300.
  int most_stages = 5;
  int further_states = 0;  // On top of 1 to 3.
  int most_tiers = 1;
};

// Cycles through every family, deterministic and stochastic, minimised and maximised.
Recipe recipe_for(int seed);

Problem random_problem(int seed, const Recipe& recipe);

}  // namespace pfsddp::test
