// The problem as the engine solves it: a chain of scaled, minimising LPs with explicit slacks.
#pragma once

#include <optional>
#include <vector>

#include "engine/graph/units.hpp"
#include "engine/types/trajectory.hpp"
#include "lp/program.hpp"
#include "problem/problem.hpp"

namespace pfsddp::engine {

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
  std::vector<int> node{};                     // By outcome: the lottery that follows it.
  std::vector<std::vector<Realization>> distributions{};
  std::vector<std::vector<Realization>> warm_start_orders{};  // The same, reordered (tour.hpp).
  Risk risk{};
  double discount = 1;  // Of its cost, relative to the subproblem before.

  int incoming = 0;
  std::vector<int> outgoing{};
  std::vector<int> constraints{};               // Rows.
  std::vector<int> slacks{};                    // Columns.
  std::vector<RowViolation> unit_violations{};  // By slack: what a unit of it means.
  int missed = -1;  // In a lenient chain, the column that equals how far the laws are missed.
  int spent = 0;    // The column that equals the weighted sum of the slacks.

  // See blocks.hpp.
  std::vector<int> block_spent{};  // By block: the column that equals its share of `spent`.
  std::vector<int> block_of_incoming{};
  std::vector<int> linking_rows{};

  // No policy costs less from here on, in the money of the subproblem before. It may be -infinity.
  double cost_floor = -infinity;
};

struct PolicyGraph {
  const Problem* problem = nullptr;
  Units units{};
  std::optional<double> penalty{};
  int blocks = 0;
  std::vector<double> initial_state{};
  std::vector<Subproblem> subproblems{};
};

struct GraphOptions {
  std::optional<double> penalty{};  // The price of violation in the cost.
  std::vector<int> starts{};        // The first stage of each subproblem. Empty: every stage.
  bool blocks = false;

  bool elastic = false;  // The user's laws get slacks too, and no longer count as `constraints`.
};

// `problem` must outlive the chain.
PolicyGraph make_graph(const Problem& problem, const GraphOptions& options);

lp::Program program_under(const Subproblem& subproblem, int outcome);

// The rows, columns and entries of a subproblem.
double size_of(const Subproblem& subproblem);

// What one solve takes, in units of very roughly a nanosecond: a fixed part, and its size times pivots that
// grow with its rows.
double work_of(const Subproblem& subproblem);

}  // namespace pfsddp::engine
