#include "lp/short_search.hpp"

#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// Restores the bounds of some columns when it ends.
class BoundChanges {
 public:
  explicit BoundChanges(Solver& solver) : solver_(solver) {}
  BoundChanges(const BoundChanges&) = delete;
  BoundChanges& operator=(const BoundChanges&) = delete;
  ~BoundChanges() {
    for (; !before_.empty(); before_.pop_back())
      solver_.set_column_bounds(before_.back().column, before_.back().lower, before_.back().upper);
  }

  void set(int column, double lower, double upper) {
    before_.push_back(
        {column, solver_.program().column_lower[column], solver_.program().column_upper[column]});
    solver_.set_column_bounds(column, lower, upper);
  }

 private:
  struct Bounds {
    int column = 0;
    double lower = 0;
    double upper = 0;
  };

  Solver& solver_;
  std::vector<Bounds> before_;
};

class ShortSearch {
 public:
  ShortSearch(Solver& solver, std::span<const IntegerColumn> integers, const std::function<Status()>& solve,
              int most_nodes)
      : solver_(solver), integers_(integers), solve_(solve), nodes_left_(most_nodes) {}

  SearchResult run(std::span<const double> hint) && {
    if (!hint.empty() && solve_at(solver_, integers_, hint, solve_) == Status::optimal)
      keep({hint.begin(), hint.end()});
    visit(-unlimited);
    if (was_stopped_) return {Status::stopped};
    if (best_.status != Status::optimal && least_bound_ == unlimited) return {Status::infeasible};
    best_.bound = best_.status == Status::optimal ? std::min(least_bound_, best_.objective) : least_bound_;
    return std::move(best_);
  }

 private:
  void keep(std::vector<double> values) {
    best_ = {Status::optimal, std::move(values), solver_.solution().objective};
  }

  // A node with a higher bound holds nothing better than the best so far.
  [[nodiscard]] double cutoff() const {
    return best_.status == Status::optimal ? best_.objective - tolerance * (1 + std::abs(best_.objective))
                                           : unlimited;
  }

  void close(double bound) { least_bound_ = std::min(least_bound_, bound); }

  // The column that is furthest from a whole value, if any is off. A value is taken to lie within its bounds.
  [[nodiscard]] const IntegerColumn* column_to_branch_on() const {
    const IntegerColumn* chosen = nullptr;
    double furthest = 0;
    for (const IntegerColumn& integer : integers_) {
      const double steps = steps_of(integer);
      const double off = std::abs(steps - std::round(steps));
      if (off * std::max(1.0, integer.step) <= tolerance || off <= furthest) continue;
      chosen = &integer;
      furthest = off;
    }
    return chosen;
  }

  [[nodiscard]] double steps_of(const IntegerColumn& integer) const {
    const Program& program = solver_.program();
    const int j = integer.column;
    return std::clamp(solver_.solution().primal[j], program.column_lower[j], program.column_upper[j]) /
           integer.step;
  }

  // A column at a bound stays there in all nodes below, if one step away would cost more than the cutoff
  // allows.
  void fix_by_reduced_costs(BoundChanges& changes) const {
    const Solution& solution = solver_.solution();
    for (const auto& [j, step] : integers_) {
      const double lower = solver_.program().column_lower[j];
      const double upper = solver_.program().column_upper[j];
      const double held = solution.reduced_cost[j] > 0 ? lower : upper;
      if (lower < upper && solution.primal[j] == held && std::fmod(held, step) == 0 &&
          solution.bound + std::abs(solution.reduced_cost[j]) * step > best_.objective)
        changes.set(j, held, held);
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  void visit(double inherited, int depth = 0) {
    constexpr int deepest = 2000;  // Integers without bounds could branch until the stack is full.
    if (inherited >= cutoff() || was_stopped_ || depth > deepest || nodes_left_ <= 0) return close(inherited);
    --nodes_left_;
    const Status status = solve_();
    was_stopped_ = status == Status::stopped;
    if (status == Status::infeasible) return;
    if (status != Status::optimal) return close(inherited);
    const double bound = solver_.solution().bound;
    if (bound >= cutoff()) return close(bound);
    const IntegerColumn* branch = column_to_branch_on();
    if (branch == nullptr) {
      std::vector<double> values;
      values.reserve(integers_.size());
      for (const IntegerColumn& integer : integers_)
        values.push_back(integer.step * std::round(steps_of(integer)) + 0);
      keep(std::move(values));
      return close(bound);
    }

    const auto [column, step] = *branch;
    const double steps = steps_of(*branch);
    BoundChanges fixed(solver_);
    if (best_.status == Status::optimal) fix_by_reduced_costs(fixed);
    const bool up_first = steps - std::floor(steps) >= 0.5;
    for (const bool up : {up_first, !up_first}) {
      const double lower = up ? step * std::ceil(steps) : solver_.program().column_lower[column];
      const double upper = up ? solver_.program().column_upper[column] : step * std::floor(steps);
      if (lower > upper) continue;
      BoundChanges side(solver_);
      side.set(column, lower, upper);
      visit(bound, depth + 1);
    }
  }

  Solver& solver_;
  std::span<const IntegerColumn> integers_;
  const std::function<Status()>& solve_;
  int nodes_left_;
  bool was_stopped_ = false;
  SearchResult best_;
  double least_bound_ = unlimited;  // Of the nodes that were closed or left open.
};

}  // namespace

Status solve_at(Solver& solver, std::span<const IntegerColumn> integers, std::span<const double> values,
                const std::function<Status()>& solve) {
  BoundChanges fixed(solver);
  for (int k = 0; k < count(integers); ++k) fixed.set(integers[k].column, values[k], values[k]);
  return solve();
}

SearchResult short_search(Solver& solver, std::span<const IntegerColumn> integers,
                          const std::function<Status()>& solve, std::span<const double> hint,
                          int most_nodes) {
  return ShortSearch(solver, integers, solve, most_nodes).run(hint);
}

}  // namespace pfsddp::lp
