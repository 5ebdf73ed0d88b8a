#include "problem/cycle.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace pfsddp {

int cycle_length(const Problem& problem) {
  return problem.cycle ? count(problem.stages) - problem.cycle->first : 0;
}

bool is_in_cycle(const Problem& problem, int stage) {
  return problem.cycle && stage >= problem.cycle->first;
}

int turn_at(const Problem& problem, int step) {
  return is_in_cycle(problem, step) ? (step - problem.cycle->first) / cycle_length(problem) : 0;
}

int stage_at(const Problem& problem, int step) {
  return step - turn_at(problem, step) * cycle_length(problem);
}

int steps_in(const Problem& problem, int turns) {
  return count(problem.stages) + (turns - 1) * cycle_length(problem);
}

int stage_after(const Problem& problem, int stage) {
  return stage_at(problem, stage + 1);
}

bool follows_last_stage(const Problem& problem, int stage, int node) {
  return problem.cycle && stage == problem.cycle->first && node >= problem.cycle->first_node;
}

double discount_at(const Problem& problem, int step) {
  const double in_first_turn = problem.stages[stage_at(problem, step)].discount;
  return problem.cycle ? in_first_turn * std::pow(problem.cycle->discount, turn_at(problem, step))
                       : in_first_turn;
}

double total_discount(const Problem& problem, int stage) {
  const double once = problem.stages[stage].discount;
  return is_in_cycle(problem, stage) ? once / (1 - problem.cycle->discount) : once;
}

double violation_discount(const Problem& problem, int stage) {
  return problem.cycle ? problem.stages[stage].discount : 1;
}

double total_violation_discount(const Problem& problem, int stage) {
  return problem.cycle ? total_discount(problem, stage) : 1;
}

double turns_to_leave(const Cycle& cycle, double share) {
  return std::max(1.0, std::ceil(std::log(share) / std::log(cycle.discount)));
}

Problem unrolled(const Problem& problem, int steps) {
  assert(problem.cycle && steps > 0);
  Problem finite = problem;
  finite.cycle.reset();
  finite.stages.clear();
  for (int step = 0; step < steps; ++step) {
    const int index = stage_at(problem, step);
    Stage& stage = finite.stages.emplace_back(problem.stages[index]);
    stage.number = problem.stages.front().number + step;
    stage.discount = discount_at(problem, step);
    if (index == problem.cycle->first) {
      auto& nodes = stage.distributions;
      const auto returning = nodes.begin() + problem.cycle->first_node;
      nodes.erase(step == index ? returning : nodes.begin(), step == index ? nodes.end() : returning);
    }
    const int dropped = index + 1 == count(problem.stages) ? problem.cycle->first_node : 0;
    for (Outcome& outcome : stage.outcomes) outcome.node = step + 1 == steps ? 0 : outcome.node - dropped;
  }
  return finite;
}

}  // namespace pfsddp
