// The problem as the engine solves it: a graph of scaled, minimising LPs with explicit slacks.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "engine/graph/blocks.hpp"
#include "engine/graph/objectives.hpp"
#include "engine/graph/units.hpp"
#include "engine/types/trajectory.hpp"
#include "lp/branch_and_cut.hpp"
#include "problem/cycle.hpp"
#include "problem/domains.hpp"

namespace pfsddp::engine {

// A subproblem before its outcome is known, with what its draws remember of the past. Each node has its own
// distribution over the subproblem's outcomes, and its own value function.
struct GraphNode {
  int subproblem = 0;
  int markov = 0;  // An index into Subproblem::distributions.

  auto operator<=>(const GraphNode&) const = default;
};

// Where one of the problem's stages lies in a subproblem.
struct Part {
  int stage = 0;
  int first_row = 0;
  IndexedVector<ColumnIndex, int> column{};
  double discount = 1;  // Of its cost, relative to the subproblem's first stage.
};

// One stage, or several deterministic ones in a row. Its cost is in the money of its first stage.
struct Subproblem {
  std::vector<Part> parts{};
  lp::Program program{};                       // Under outcome 0. Its first columns are the incoming states.
  std::vector<std::vector<lp::Edit>> edits{};  // By outcome.
  std::vector<GraphNode> successors{};         // By outcome. All are nodes of one subproblem.
  std::vector<std::vector<Realization>> distributions{};      // By Markov node.
  std::vector<std::vector<Realization>> warm_start_orders{};  // The same, reordered.
  // By outcome: the Markov nodes that are filed under it. Each is under one of its outcomes, the one that
  // fewest nodes have, so those whose outcomes are all in a set can be found without a search of all nodes.
  std::vector<std::vector<int>> nodes_by_outcome{};
  std::vector<Realization> all_outcomes{};  // That some node has, in warm-start order. Without probabilities.
  Risk risk{};
  double discount = 1;  // Of its cost, relative to the subproblem before. See also PolicyGraph::discount_of.

  int incoming = 0;
  std::vector<int> outgoing{};
  std::vector<int> constraints{};               // The rows that have no slack.
  std::vector<int> slacks{};                    // The columns s, by which hard constraints are violated.
  std::vector<RowViolation> unit_violations{};  // By slack: the violation that a unit of it stands for.
  std::vector<int> violations{};  // By tier: the column that equals w's, the weighted sum of its slacks.
  std::vector<int> worst_violations{};  // The same with the rows that count only on the worst path.
  // In an elastic graph, the column that equals how far the ordinary constraints are from holding.
  int infeasibility = -1;

  std::vector<lp::IntegerColumn> integers{};
  std::vector<Domain> domains{};  // Of its incoming states, in the user's units. Only if it has integers.

  // See blocks.hpp.
  std::vector<int>
      block_violations{};  // By block: the column that equals its share of the first tier's violation.
  std::vector<int> block_of_incoming{};
  std::vector<int> linking_rows{};

  // No policy costs less from here on, in the money of the subproblem before. It may be -infinity.
  double cost_floor = -infinity;

  [[nodiscard]] int first_stage() const { return parts.front().stage; }
  [[nodiscard]] int successor() const { return successors.front().subproblem; }
  [[nodiscard]] bool is_elastic() const { return infeasibility >= 0; }
  [[nodiscard]] int violation_column(const Objective& objective) const {
    return (objective.kind == ObjectiveKind::worst_violation ? worst_violations : violations)[objective.tier];
  }
};

struct PolicyGraph {
  static constexpr GraphNode root{};

  const Problem* problem = nullptr;
  Units units{};
  Objectives objectives;
  std::optional<double> penalty{};
  int blocks = 0;
  Blocks block_map{};
  bool elastic = false;
  int worst_first_tiers = 0;  // See GraphOptions.
  std::vector<double> initial_state{};
  std::vector<Subproblem> subproblems{};  // In the order in which a path meets them.

  // The successor of a subproblem that ends the horizon. It has a value function, but no LP.
  [[nodiscard]] int terminal() const { return count(subproblems); }

  // The subproblem that holds that stage of the problem.
  [[nodiscard]] int subproblem_of(int stage) const {
    const auto after = std::ranges::upper_bound(subproblems, stage, {}, &Subproblem::first_stage);
    return static_cast<int>(after - subproblems.begin()) - 1;
  }

  [[nodiscard]] const std::vector<Realization>& distribution_at(GraphNode node) const {
    return subproblems[node.subproblem].distributions[node.markov];
  }

  // Whether the node follows the last subproblem, and so begins a further turn of a cycle.
  [[nodiscard]] bool comes_round(GraphNode node) const {
    return problem->cycle &&
           follows_last_stage(*problem, subproblems[node.subproblem].first_stage(), node.markov);
  }

  // The turn in which a path is, once it has solved that many subproblems.
  [[nodiscard]] int turn_after(int solved) const {
    const int first = subproblems.back().successor();
    return problem->cycle && solved >= first ? (solved - first) / (terminal() - first) : 0;
  }

  // What a unit of the node's cost, or of its violation, counts in the subproblem that leads to it.
  [[nodiscard]] double discount_of(GraphNode node) const;
  [[nodiscard]] double violation_discount_of(GraphNode node) const {
    return problem->cycle ? discount_of(node) : 1;
  }

  // The same for the cost, relative to Subproblem::discount. It is 1 unless the node comes round.
  [[nodiscard]] double return_factor(GraphNode node) const {
    return comes_round(node) ? discount_of(node) / subproblems[node.subproblem].discount : 1;
  }

  // A price of violation in the money of the start, divided by this, is one in the money of that stage. Where
  // violation is not discounted, it is dearer in a later stage's money.
  [[nodiscard]] double price_divisor(int stage) const {
    return problem->cycle ? 1 : problem->stages[stage].discount;
  }

  // Whether that hard constraint is left out of the expected violation.
  [[nodiscard]] bool counts_only_on_worst_path(EntityIndex entity) const {
    return problem->entities[entity].worst_only && problem->entities[entity].tier < worst_first_tiers;
  }
};

struct GraphOptions {
  std::optional<double> penalty{};  // The price of violation in the cost.
  std::vector<int> starts{};        // The first stage of each subproblem. Empty: every stage.
  bool blocks = false;
  bool elastic = false;  // The user's ordinary constraints get slacks too.
  // The first tiers, whose worst path has an objective of its own. In the others, every hard constraint
  // counts in the expected violation.
  int worst_first_tiers = 0;
};

// `problem` must outlive the graph.
PolicyGraph make_graph(const Problem& problem, const GraphOptions& options);

// The stages of the joined subproblem `t` from `stage` on, as a subproblem with the same successors. Its cost
// stays in the money of the whole, as the successors' cuts are.
Subproblem tail_of(const PolicyGraph& graph, int t, int stage);

lp::Program program_under(const Subproblem& subproblem, int outcome);

// The rows, columns and entries of a subproblem.
double size_of(const Subproblem& subproblem);

// What one solve takes, in units of very roughly a nanosecond: a fixed part, and its size times pivots that
// grow with its rows. The model is coarse, and only decides when to evaluate and on how many paths.
double work_of(const Subproblem& subproblem);

}  // namespace pfsddp::engine
