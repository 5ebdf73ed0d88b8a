#include "engine/graph/cost_floor.hpp"

#include <algorithm>
#include <ranges>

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

// `also` is in the order of the stages.
void derive_floors(PolicyGraph& graph, std::span<const StateRange> also, bool use_rows) {
  StateBounds states{graph.initial_state, graph.initial_state};
  auto range = also.begin();
  for (int t = 0; t < graph.terminal(); ++t) {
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
  for (Subproblem& subproblem : std::views::reverse(graph.subproblems)) {
    const int next = subproblem.successor();
    const double later = next == graph.terminal() ? 0 : graph.subproblems[next].cost_floor;
    subproblem.cost_floor = subproblem.discount * (subproblem.cost_floor + later);
  }
}

}  // namespace

void derive_cost_floors(PolicyGraph& graph, std::span<const StateRange> also) {
  derive_floors(graph, also, false);
  if (!(graph.subproblems.front().cost_floor > -lp::far_quantity)) derive_floors(graph, also, true);
}

}  // namespace pfsddp::engine
