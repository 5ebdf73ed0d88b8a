#include "engine/extensive/integer_search.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/certificate.hpp"
#include "lp/integer_optimum.hpp"

namespace pfsddp::engine {

lp::Status fix_best_integers(const PolicyGraph& graph, std::span<const Level> violations,
                             const std::function<bool()>& must_stop, ExtensiveForm& form) {
  std::vector<lp::IntegerColumn> integers;
  for (int t = 0; t < count(graph.subproblems); ++t) {
    for (const ExtensiveForm::Node& node : form.nodes[t + 1]) {
      for (const auto& [column, step] : graph.subproblems[t].integers)
        integers.push_back({node.column[column], step});
    }
  }
  lp::Solver solver(form.program, {.keep_factorization = false, .warm_simplex = false, .stop = must_stop});
  const auto solve = [&] { return solver.solve(); };
  std::vector<double> so_far;
  const auto search = [&] {
    constexpr int short_nodes = 50;  // A round figure. A tree's search needs Cbc's cutting planes.
    lp::SearchResult found =
        lp::integer_optimum(solver, integers, solve, {short_nodes, so_far, {.stop = must_stop}});
    so_far = found.values;
    const bool is_proven =
        found.objective - found.bound <= tolerance::extensive_gap * (1 + std::abs(found.objective));
    if (found.status == lp::Status::optimal && !is_proven) found.status = lp::Status::failed;
    return found;
  };
  if (solve() == lp::Status::infeasible) return lp::Status::optimal;

  for (const Level level : violations) {
    const int column = form.violations[level];
    solver.set_cost(column, 1);
    const lp::SearchResult least = search();
    if (least.status != lp::Status::optimal)
      return least.status == lp::Status::infeasible && level != violations.front() ? lp::Status::failed
                                                                                   : least.status;
    solver.set_cost(column, 0);
    solver.set_column_bounds(column, 0,
                             std::max(0.0, least.objective) + tolerance::integer_budget(least.objective));
  }
  // Where the relaxation is unbounded, so is the problem if it has any whole solution.
  for (const lp::Term& term : form.cost)
    solver.set_cost(term.column, solver.program().cost[term.column] + term.value);
  const lp::SearchResult best = search();
  if (best.status == lp::Status::unbounded && violations.empty()) {
    for (const lp::Term& term : form.cost) solver.set_cost(term.column, 0);
    const lp::Status any = search().status;
    return any == lp::Status::optimal ? best.status : any;
  }
  if (best.status == lp::Status::infeasible && !violations.empty()) return lp::Status::failed;
  for (int k = 0; k < count(best.values); ++k)
    form.program.column_lower[integers[k].column] = form.program.column_upper[integers[k].column] =
        best.values[k];
  return best.status;
}

Conflict conflict_with_integers(const PolicyGraph& graph) {
  Certificate certificate;
  for (const Subproblem& subproblem : graph.subproblems) {
    for (ConflictMember member : members_with_integers(graph, subproblem, 0)) {
      member.outcome = -1;
      certificate.members.push_back(member);
    }
  }
  return conflict_from(certificate);
}

}  // namespace pfsddp::engine
