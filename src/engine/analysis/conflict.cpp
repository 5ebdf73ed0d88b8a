#include "engine/analysis/conflict.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "engine/analysis/infeasible_subsystem.hpp"
#include "engine/analysis/unboundedness.hpp"

namespace pfsddp::engine {
namespace {

// Round figures, which keep the search to a few seconds.
constexpr double largest_subtree = 2e5;
constexpr int most_remedies = 6;

using Outcomes = std::vector<std::set<int>>;  // By stage.

// The nodes of the tree that have these outcomes. Through a stage with none, one path to each Markov node
// will do. None if they are too many.
std::vector<TreeNode> nodes_with(const Problem& problem, const Outcomes& outcomes, const RowFilter& keeps) {
  std::vector<TreeNode> nodes;
  double size = 0;
  for (int t = 0, first_parent = -1; t < count(outcomes); ++t) {
    const Stage& stage = problem.stages[t];
    const double node_size = subtree_size(problem, t, keeps);
    const int end = count(nodes);
    std::set<int> reached;
    for (int parent = first_parent; parent < end; ++parent) {
      const int markov = parent < 0 ? 0 : problem.stages[t - 1].outcomes[nodes[parent].outcome].node;
      for (const Realization& realization : stage.distributions[markov]) {
        if (outcomes[t].empty() ? !reached.insert(stage.outcomes[realization.outcome].node).second
                                : !outcomes[t].contains(realization.outcome))
          continue;
        nodes.push_back({parent, t, realization.outcome});
        size += node_size;
        if (size > largest_subtree) return {};
      }
    }
    first_parent = end;
  }
  return nodes;
}

// Lower is likelier to be meant as hard: an inequality, then an equation, and last one that carries a state
// along.
int balance_rank(const Stage& stage, const ConflictMember& member) {
  const StageValues values = realize(stage, std::max(0, member.outcome));
  const RowIndex row(member.position);
  if (values.row_lower[row] < values.row_upper[row]) return 0;
  return holds_incoming_state(stage, row) ? 2 : 1;
}

// Among equals, the one with the fewest rows in the conflict, and then the latest.
std::optional<SymbolIndex> likeliest_hard_constraint(const Problem& problem, const Conflict& conflict) {
  std::map<SymbolIndex, std::tuple<int, int, int>> ranks;
  for (const ConflictMember& member : conflict.members) {
    if (member.kind != ConflictMember::Kind::row) continue;
    const Stage& stage = problem.stages[member.stage];
    const SymbolIndex symbol = problem.entities[stage.rows[RowIndex(member.position)]].symbol;
    if (problem.symbols[symbol].kind == SymbolKind::internal) continue;
    auto& [balance, rows, earliness] = ranks[symbol];
    balance = std::max(balance, balance_rank(stage, member));
    ++rows;
    earliness = -member.stage;
  }
  if (ranks.empty()) return std::nullopt;
  return std::ranges::min_element(ranks, {}, [](const auto& rank) { return rank.second; })->first;
}

void make_hard(Problem& problem, SymbolIndex symbol) {
  for (Stage& stage : problem.stages) {
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (problem.entities[stage.rows[i]].symbol == symbol) stage.base.weight[i] = 1;
    }
  }
}

}  // namespace

Conflict minimised(const Problem& problem, Conflict proof, const std::function<bool()>& must_stop) {
  std::set<std::pair<int, int>> involved;                   // Stage and row.
  std::vector<std::map<int, int>> counts(proof.stage + 1);  // By stage and outcome.
  for (const ConflictMember& member : proof.members) {
    if (member.kind == ConflictMember::Kind::row) involved.emplace(member.stage, member.position);
    if (member.outcome >= 0) ++counts[member.stage][member.outcome];
  }
  Outcomes all(counts.size());
  Outcomes likeliest(counts.size());
  for (int t = 0; t < count(counts); ++t) {
    for (const auto& [outcome, members] : counts[t]) all[t].insert(outcome);
    if (!counts[t].empty())
      likeliest[t] = {std::ranges::max_element(counts[t], {}, &std::pair<const int, int>::second)->first};
  }

  const Units units = choose_units(problem, 0);
  const RowFilter keeps = [&](int stage, RowIndex row) { return involved.contains({stage, row.value}); };
  // A conflict on one scenario is the easiest to read, so that is tried first.
  for (const Outcomes& outcomes : {likeliest, all}) {
    std::vector<TreeNode> nodes = nodes_with(problem, outcomes, keeps);
    if (nodes.empty()) continue;
    const SubtreeLp subtree = make_subtree_lp(problem, units, std::move(nodes), problem.initial_state, keeps);
    std::vector<int> rows(subtree.rows.size());
    std::iota(rows.begin(), rows.end(), 0);
    if (auto conflict = minimal_conflict(problem, units, subtree, rows, must_stop)) return *conflict;
  }
  return proof;
}

Remedy find_remedy(const Problem& problem, Conflict conflict, int threads, const SolveFunction& solve) {
  Remedy remedy;
  Problem relaxed = problem;
  while (count(remedy.constraints) < most_remedies) {
    const std::optional<SymbolIndex> chosen = likeliest_hard_constraint(problem, conflict);
    if (!chosen) break;
    remedy.constraints.push_back(*chosen);
    make_hard(relaxed, *chosen);
    Result result = solve(constraints_only(relaxed), {.iterations = 200, .threads = threads});
    remedy.suffices = result.evaluation && result.evaluation->exact;
    if (result.stop != Stop::infeasible || !result.conflict) break;
    conflict = std::move(*result.conflict);
  }
  return remedy;
}

}  // namespace pfsddp::engine
