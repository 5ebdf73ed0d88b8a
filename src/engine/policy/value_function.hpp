// What the cuts know of the future at one node: the paper's future feasibility function (FFF) and future cost
// function (FCF).
//
// Cuts live in a space whose coordinates are, in this order:
//
//   one for each objective   its value over all the stages to come, which is called its future. That of an
//                            objective of violation is the paper's beta, and that of the cost is theta;
//   one for each block       its share of the first tier's expected violation to come (graph/blocks.hpp);
//   one for each state.
//
// A cut on coordinate c says  point[c] >= intercept + slope'point.  It has slopes only on the states and on
// the futures of earlier objectives, which act as its budgets. So the cuts are
//
//   for the constraints      induced constraints (Benders' feasibility cuts), since that future must be 0;
//   for a violation          the paper's feasibility cuts, which approximate the FFF;
//   for the cost             optimality cuts, which approximate the FCF.
#pragma once

#include <memory>
#include <vector>

#include "engine/graph/certificate.hpp"
#include "engine/graph/policy_graph.hpp"
#include "engine/policy/cut_pool.hpp"

namespace pfsddp::engine {

inline int block_coordinate(const PolicyGraph& graph, int block) {
  return graph.objectives.size() + block;
}

inline bool is_block_coordinate(const PolicyGraph& graph, int coordinate) {
  return coordinate >= graph.objectives.size();
}

inline int first_state_coordinate(const PolicyGraph& graph) {
  return graph.objectives.size() + graph.blocks;
}

// The objective to which a coordinate before the states belongs.
inline Level level_of(const PolicyGraph& graph, int coordinate) {
  return is_block_coordinate(graph, coordinate) ? Objectives::expected(0) : coordinate;
}

// Where a path stands before a subproblem. A point at which cuts are made is the paper's trial state.
struct TrialPoint {
  GraphNode node{};
  std::vector<double> state{};
  PerObjective<double> budget{};  // What is left of each budget that is carried like a state; else 0.

  bool operator<(const TrialPoint& other) const;
};

// The point with no budget to spare.
TrialPoint trial_point(const PolicyGraph& graph, GraphNode node, std::vector<double> state);
// The same from the state that enters `stage`, in the user's units.
TrialPoint scaled_trial_point(const PolicyGraph& graph, int stage, int markov, std::vector<double> state);

struct ValueFunction {
  std::vector<CutPool> pools{};                                    // By coordinate, up to the states.
  std::vector<std::shared_ptr<const Certificate>> certificates{};  // By induced constraint.
};

// The value function of a node of `subproblem` before it has a cut. That of the terminal is zero.
ValueFunction empty_value_function(const PolicyGraph& graph, int subproblem);
ValueFunction empty_value_function(const PolicyGraph& graph, const Subproblem& next);

// The point of cut space at `point`, with each violation to come as low as the cuts and the budgets allow.
std::vector<double> lowest_point(const PolicyGraph& graph, const ValueFunction& function,
                                 const TrialPoint& point);

// The same point, with the least violation of each worst path that the cuts prove there as its budget.
TrialPoint with_least_budgets(const PolicyGraph& graph, const ValueFunction& function, TrialPoint point);

// A point of cut space, and the bound that a pool gives there.
struct BoundedPoint {
  std::vector<double> point{};
  double bound = 0;
};

// The corners of the bound that `costs` gives, as the coordinate `budget` rises from `start`. The list ends
// at the first from which a unit of that budget saves no more than `price`. So that one has the least sum of
// the bound and the budget at that price. If the bound falls faster for ever, the last is -infinity.
std::vector<BoundedPoint> corners_along(const CutPool& costs, std::vector<double> start, Level budget,
                                        double price);

}  // namespace pfsddp::engine
