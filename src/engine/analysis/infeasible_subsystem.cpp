#include "engine/analysis/infeasible_subsystem.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/graph/certificate.hpp"
#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

// One finite side of a row or of a column.
struct Side {
  bool is_row = false;
  int index = 0;
  bool lower = false;
};

// Its columns are the multipliers of `sides`.
lp::Program farkas_program(const lp::Program& system, std::span<const int> rows, std::vector<Side>& sides) {
  lp::Program program;
  std::map<int, std::vector<lp::Term>> equations;  // By column of the system.
  std::vector<lp::Term> sum;
  const auto add_sides = [&](bool is_row, int index, double lower, double upper,
                             std::span<const lp::Term> terms) {
    for (const double sign : {1.0, -1.0}) {
      const double bound = sign > 0 ? lower : upper;
      if (!std::isfinite(bound)) continue;
      sides.push_back({is_row, index, sign > 0});
      sum.push_back({program.add_column(0, infinity, -sign * bound), 1});
      for (const lp::Term& term : terms)
        equations[term.column].push_back({sum.back().column, sign * term.value});
    }
  };
  for (const int i : rows) add_sides(true, i, system.row_lower[i], system.row_upper[i], system.row(i));
  for (int j = 0; j < system.columns(); ++j) {
    const lp::Term itself{j, 1};
    if (equations.contains(j) || system.column_lower[j] > system.column_upper[j])
      add_sides(false, j, system.column_lower[j], system.column_upper[j], {&itself, 1});
  }
  for (const auto& [column, terms] : equations) program.add_row(0, 0, terms);
  program.add_row(count(sides), count(sides),
                  sum);  // In place of 1, so that multipliers dwarf the tolerance.
  return program;
}

ConflictMember member_of(const Problem& problem, const SubtreeLp& subtree, Side side) {
  using Kind = ConflictMember::Kind;
  const SubtreeLp::Place place = (side.is_row ? subtree.rows : subtree.columns)[side.index];
  const TreeNode& node = subtree.nodes[place.node];
  if (side.is_row) return {Kind::row, node.stage, node.outcome, place.position};
  if (place.position < problem.stages[node.stage].incoming)
    return {Kind::initial_state, node.stage, -1, place.position};
  return {side.lower ? Kind::lower_bound : Kind::upper_bound, node.stage, node.outcome, place.position};
}

}  // namespace

std::optional<Conflict> minimal_conflict(const Problem& problem, const Units& units, const SubtreeLp& subtree,
                                         std::span<const int> rows, const std::function<bool()>& must_stop) {
  std::vector<Side> sides;
  lp::Solver solver(farkas_program(subtree.program, rows, sides), {.warm_simplex = false, .stop = must_stop});
  if (sides.empty() || solver.solve() != lp::Status::optimal) return std::nullopt;
  const std::vector<double>& multipliers = solver.solution().primal;
  const double shortfall = -solver.solution().objective;
  const double largest = std::ranges::max(multipliers);
  if (shortfall <= tolerance::farkas_shortfall * largest) return std::nullopt;

  // Nodes of one stage and outcome share a member of the conflict.
  std::map<ConflictMember, double, ByStage> weights;
  for (int k = 0; k < count(sides); ++k) {
    const bool is_slack = !sides[k].is_row && subtree.columns[sides[k].index].node < 0;
    if (is_slack || multipliers[k] <= tolerance::farkas_share * largest) continue;
    const ConflictMember member = member_of(problem, subtree, sides[k]);
    weights[member] +=
        multipliers[k] / (sides[k].is_row ? units.row[member.stage][RowIndex(member.position)]
                                          : units.column[member.stage][ColumnIndex(member.position)]);
  }
  if (weights.empty()) return std::nullopt;
  Conflict conflict{weights.rbegin()->first.stage, weights.rbegin()->first.outcome};
  for (const auto& [member, weight] : weights) {
    conflict.members.push_back(member);
    conflict.leeways.push_back(shortfall / weight);
  }
  return conflict;
}

}  // namespace pfsddp::engine
