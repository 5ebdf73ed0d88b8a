// How far paths follow a cycle, and what each turn counts. No path is endless, so each rule here says what
// stands for the turns that it leaves out. A finite problem has one turn, under every rule.
#pragma once

#include <cstdint>
#include <limits>

#include "problem/cycle.hpp"

namespace pfsddp::engine {

struct Turns {
  int count = 1;
  // The turns before this one count as the discount says. Of the others only the last counts, for them all.
  int sure = std::numeric_limits<int>::max();
  int most = 0;  // While their states still move, the paths go on to this many turns. Those count nothing.

  // What that turn counts, relative to the first.
  [[nodiscard]] double weight(const Problem& problem, int turn) const;
};

// For forward pass `number`. A pass of one fixed length would never see the states beyond it. So each turn is
// followed by another with the cycle's discount as the chance, and is met as often as it counts.
Turns turns_for_training(const Problem& problem, std::int64_t number);

// For a plain sample. The tail is represented by one of its turns, which `key` draws with a chance in
// proportion to its discount. So the mean is unbiased, and every path has the same total weight.
Turns turns_for_sample(const Problem& problem, std::uint64_t key);

// Until the rest counts no more than `share`.
Turns turns_leaving(const Problem& problem, double share);

// The same turns, after which paths go on while they drift, for up to that many steps in all. A slow drift
// can end in an infeasible stage long after anything counts.
Turns with_drift(const Problem& problem, Turns turns, double steps);

// The estimator's paths make this many turns for certain. Each further one has the cycle's discount as its
// chance.
int sure_turns_of_estimate(const Problem& problem);

// How often one of its paths comes to that stage, on average. It serves to foresee work.
double typical_visits(const Problem& problem, int stage);

}  // namespace pfsddp::engine
