#include "engine/graph/cost_floor.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "lp/bound_tightening.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::engine {
namespace {

struct StateBounds {
  std::vector<double> lower{}, upper{};

  void take_in(const StateBounds& other) {
    for (int k = 0; k < count(lower); ++k) {
      lower[k] = std::min(lower[k], other.lower[k]);
      upper[k] = std::max(upper[k], other.upper[k]);
    }
  }
};

StateBounds scaled_bounds(const PolicyGraph& graph, const StateRange& range) {
  StateBounds bounds{range.lower, range.upper};
  for (int k = 0; k < count(bounds.lower); ++k) {
    bounds.lower[k] /= graph.units.column[range.stage][ColumnIndex(k)];
    bounds.upper[k] /= graph.units.column[range.stage][ColumnIndex(k)];
  }
  return bounds;
}

// The least cost of the subproblem alone, from any incoming state within `states`, which become the bounds
// on its outgoing state.
double least_own_cost(const Subproblem& subproblem, StateBounds& states, bool use_rows) {
  StateBounds next{std::vector(subproblem.outgoing.size(), infinity),
                   std::vector(subproblem.outgoing.size(), -infinity)};
  double floor = infinity;
  for (int outcome = 0; outcome < count(subproblem.edits); ++outcome) {
    lp::Program program = program_under(subproblem, outcome);
    std::ranges::copy(states.lower, program.column_lower.begin());
    std::ranges::copy(states.upper, program.column_upper.begin());
    if (use_rows) lp::tighten_bounds(program);
    double least = 0;
    for (int j = 0; j < program.columns(); ++j) {
      const double cost = program.cost[j];
      if (cost != 0) least += cost * (cost > 0 ? program.column_lower[j] : program.column_upper[j]);
    }
    floor = std::min(floor, least);
    for (int k = 0; k < count(subproblem.outgoing); ++k) {
      next.lower[k] = std::min(next.lower[k], program.column_lower[subproblem.outgoing[k]]);
      next.upper[k] = std::max(next.upper[k], program.column_upper[subproblem.outgoing[k]]);
    }
  }
  states = std::move(next);
  return floor;
}

// Gives the subproblems from `first` to before `end` their own least costs, from these `states` on. Returns
// the bounds on the state that they pass on. `also` is in the order of the stages.
StateBounds set_own_floors(PolicyGraph& graph, int first, int end, StateBounds states,
                           std::span<const StateRange> also, bool use_rows) {
  auto range = std::ranges::lower_bound(also, graph.subproblems[first].first_stage(), {}, &StateRange::stage);
  for (int t = first; t < end; ++t) {
    Subproblem& subproblem = graph.subproblems[t];
    if (range != also.end() && range->stage == subproblem.first_stage())
      states.take_in(scaled_bounds(graph, *range++));
    subproblem.cost_floor = least_own_cost(subproblem, states, use_rows);
    // A state inside joined stages widens only what they pass on.
    for (; range != also.end() && range->stage <= subproblem.parts.back().stage; ++range) {
      if (!use_rows) continue;
      StateBounds reached = scaled_bounds(graph, *range);
      least_own_cost(tail_of(graph, t, range->stage), reached, use_rows);
      states.take_in(reached);
    }
  }
  return states;
}

// The same for the subproblems of a cycle, in all its turns. The bounds on its first state are widened until
// a turn leads back into them. One that a turn passes goes at once to the furthest that any turn can reach.
void set_floors_in_cycle(PolicyGraph& graph, StateBounds states, std::span<const StateRange> also,
                         bool use_rows) {
  const auto turn_from = [&](const StateBounds& start) {
    return set_own_floors(graph, graph.subproblems.back().successor(), graph.terminal(), start, also,
                          use_rows);
  };
  const std::size_t size = states.lower.size();
  const StateBounds furthest = turn_from({std::vector(size, -infinity), std::vector(size, infinity)});
  for (bool widened = true; std::exchange(widened, false);) {
    const StateBounds next = turn_from(states);
    for (std::size_t k = 0; k < size; ++k) {
      if (std::max(next.lower[k], furthest.lower[k]) < states.lower[k]) {
        states.lower[k] = furthest.lower[k];
        widened = true;
      }
      if (std::min(next.upper[k], furthest.upper[k]) > states.upper[k]) {
        states.upper[k] = furthest.upper[k];
        widened = true;
      }
    }
  }
}

// From the subproblems' own least costs: that of all turns after the first, in the money of the last
// subproblem.
double floor_of_later_turns(const PolicyGraph& graph) {
  const Problem& problem = *graph.problem;
  double turn = 0;
  for (const Subproblem& subproblem :
       std::span(graph.subproblems).subspan(graph.subproblems.back().successor()))
    turn += total_discount(problem, subproblem.first_stage()) * subproblem.cost_floor;
  return problem.cycle->discount * turn / problem.stages[graph.subproblems.back().first_stage()].discount;
}

void derive_floors(PolicyGraph& graph, std::span<const StateRange> also, bool use_rows) {
  const StateBounds states = set_own_floors(graph, 0, graph.subproblems.back().successor(),
                                            {graph.initial_state, graph.initial_state}, also, use_rows);
  if (graph.problem->cycle) set_floors_in_cycle(graph, states, also, use_rows);
  double later = graph.problem->cycle ? floor_of_later_turns(graph) : 0;
  for (Subproblem& subproblem : std::views::reverse(graph.subproblems))
    later = subproblem.cost_floor = subproblem.discount * (subproblem.cost_floor + later);
}

}  // namespace

void derive_cost_floors(PolicyGraph& graph, std::span<const StateRange> also) {
  derive_floors(graph, also, false);
  if (!(graph.subproblems.front().cost_floor > -lp::far_quantity)) derive_floors(graph, also, true);
}

}  // namespace pfsddp::engine
