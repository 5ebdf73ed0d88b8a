#include "engine/sddp/turns.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {
namespace {

// The shares of the cycle that are left to chance. Both are round figures. That of an estimate is larger,
// because its control variates leave only the errors in the cuts to be sampled.
constexpr double tail_of_sample = 0.02;
constexpr double tail_of_estimate = 0.25;

// A forward pass is held in memory, so it ends here. It takes a discount very near 1 to get so far.
constexpr double most_training_steps = 1e5;

// Steps are counted in an int.
constexpr double most_steps = 1e9;

int within_steps(const Problem& problem, double turns, double steps = most_steps) {
  return static_cast<int>(std::max(1.0, std::min(turns, steps / cycle_length(problem))));
}

}  // namespace

double Turns::weight(const Problem& problem, int turn) const {
  if (!problem.cycle) return 1;
  const double discount = problem.cycle->discount;
  if (turn >= count || (turn >= sure && turn + 1 < count)) return 0;
  return turn < sure ? std::pow(discount, turn) : std::pow(discount, sure) / (1 - discount);
}

// The golden ratio spreads the lengths evenly over their quantiles. Two turns are the least, so that the
// nodes after the last stage have a future.
Turns turns_for_training(const Problem& problem, std::int64_t number) {
  if (!problem.cycle) return {};
  const double quantile = std::fmod(static_cast<double>(number + 1) * std::numbers::phi, 1);
  return {within_steps(problem, 1 + turns_to_leave(*problem.cycle, 1 - quantile), most_training_steps)};
}

Turns turns_for_sample(const Problem& problem, std::uint64_t key) {
  if (!problem.cycle) return {};
  const int sure = turns_leaving(problem, tail_of_sample).sure;
  return {sure + within_steps(problem, turns_to_leave(*problem.cycle, 1 - uniform(key, 0))), sure};
}

Turns turns_leaving(const Problem& problem, double share) {
  if (!problem.cycle) return {};
  const int sure = within_steps(problem, turns_to_leave(*problem.cycle, share));
  return {sure + 1, sure};
}

Turns with_drift(const Problem& problem, Turns turns, double steps) {
  if (problem.cycle) turns.most = within_steps(problem, infinity, steps);
  return turns;
}

int sure_turns_of_estimate(const Problem& problem) {
  return turns_leaving(problem, tail_of_estimate).sure;
}

double typical_visits(const Problem& problem, int stage) {
  if (!is_in_cycle(problem, stage)) return 1;
  return sure_turns_of_estimate(problem) + problem.cycle->discount / (1 - problem.cycle->discount);
}

}  // namespace pfsddp::engine
