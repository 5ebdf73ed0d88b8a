#include "lp/integer_optimum.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/big_m.hpp"
#include "lp/short_search.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

double room_at(double objective) {
  return integer_gap * (1 + std::abs(objective));
}

// `known` is what the short search found. Cbc looks only for something better, and its bound may not pass
// that. Where Cbc cannot be trusted, the checked search is given its nodes instead.
SearchResult finish_by_cbc(Solver& solver, std::span<const IntegerColumn> integers,
                           const std::function<Status()>& solve, SearchOptions options, SearchResult known) {
  while (true) {
    if (known.status == Status::optimal) options.cutoff = known.objective - room_at(known.objective) / 2;
    const Program tight = with_tight_coefficients(solver.program(), integers);
    if (has_big_m(tight, integers)) {
      const int nodes = options.most_nodes > 0 ? options.most_nodes : std::numeric_limits<int>::max();
      return short_search(solver, integers, solve, known.values, nodes);
    }
    SearchResult found = branch_and_cut(tight, integers, options);
    const int rows = solver.program().rows();
    const Status fixed =
        found.status == Status::optimal ? solve_at(solver, integers, found.values, solve) : found.status;
    if (fixed == Status::stopped) return {fixed};
    const double objective = solver.solution().objective;
    if (fixed == Status::optimal && (known.status != Status::optimal || objective < known.objective))
      known = {Status::optimal, std::move(found.values), objective, known.bound};
    const bool agrees = fixed == Status::optimal
                            ? objective <= found.objective + room_at(objective)
                            : found.status != Status::optimal && known.status == Status::optimal;
    if (!agrees && (solver.program().rows() > rows || !std::exchange(options.cautious, true))) continue;
    if (known.status != Status::optimal)
      return {found.status == Status::infeasible ? Status::infeasible : Status::failed};
    known.bound = std::min(known.objective, std::max(known.bound, found.bound));
    return known;
  }
}

}  // namespace

SearchResult integer_optimum(Solver& solver, std::span<const IntegerColumn> integers,
                             const std::function<Status()>& solve, IntegerOptions options) {
  if (const Status status = solve(); status != Status::optimal) return {status};
  SearchResult best = short_search(solver, integers, solve, options.hint, std::max(1, options.short_nodes));
  if (best.status == Status::infeasible || best.status == Status::stopped) return best;
  if (best.status != Status::optimal || best.bound < best.objective - room_at(best.objective)) {
    best = finish_by_cbc(solver, integers, solve, std::move(options.search), std::move(best));
  }
  if (best.status != Status::optimal) return best;
  if (const Status status = solve_at(solver, integers, best.values, solve); status != Status::optimal)
    return {status == Status::stopped ? status : Status::failed};
  best.objective = solver.solution().objective;
  if (best.bound >= best.objective - room_at(best.objective)) best.bound = solver.solution().bound;
  return best;
}

}  // namespace pfsddp::lp
