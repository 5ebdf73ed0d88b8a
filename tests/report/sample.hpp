// A small problem with a result made up for it, which tests then bend to the case at hand.
#pragma once

#include "engine/types/result.hpp"
#include "problem/problem.hpp"

namespace pfsddp::testing {

// Every stage has the columns prev(volume), volume, release and an internal one; the constraint `water`; one
// hard row river[P1], river[P2], ... per plant, of weight 2; the cost parts fuel[a], fuel[b] and fees; and
// the expr head. The result has converged exactly at a cost of 10 a stage, with no violation.
struct Sample {
  Problem problem{};
  Result result{};
};

Sample sample(int stages = 3, int plants = 2, int outcomes = 1);

// Makes the policy violate river[P<plant>] in a stage, and keeps the totals and the bound in step. Counts
// from 1.
void violate(Sample& sample, int stage, int plant, double amount, double probability = 1);

}  // namespace pfsddp::testing
