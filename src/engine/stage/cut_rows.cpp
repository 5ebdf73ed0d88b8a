#include "engine/stage/cut_rows.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

// These three are round figures, in use for all timings of docs/performance.md. They change no optimum.

// Of the cuts that arrived in a pool since the last solve, this many of the latest become rows at once.
constexpr int eager_cuts = 2;

// A cut that no solution has needed for this many solves may leave the LP.
constexpr int idle_solves = 20;

// The cut rows that an LP of this many other rows holds before any is dropped.
int room_for_cuts(int rows) {
  return 8 + rows / 16;
}

}  // namespace

CutRows::CutRows(lp::Solver& solver, std::vector<int> column_of, std::vector<int> obeyed, bool on_demand)
    : solver_(solver),
      column_of_(std::move(column_of)),
      obeyed_(std::move(obeyed)),
      on_demand_(on_demand),
      first_row_(solver.program().rows()),
      drop_at_(room_for_cuts(first_row_)) {}

void CutRows::switch_to(int markov, const ValueFunction& function) {
  function_ = &function;
  if (markov == markov_) return;
  std::vector<int> rows(selection_.rows.size());
  std::iota(rows.begin(), rows.end(), first_row_);
  solver_.remove_rows(rows);
  other_selections_[markov_] = std::move(selection_);
  selection_ = std::move(other_selections_[markov]);
  markov_ = markov;
  for (const Row& row : selection_.rows) add_row_for(row.id);
}

void CutRows::update() {
  if (on_demand_ && count(selection_.rows) >= drop_at_) drop_idle_rows();
  selection_.is_row.resize(function_->pools.size());
  for (const int coordinate : obeyed_) {
    const int seen = count(selection_.is_row[coordinate]);
    const int size = function_->pools[coordinate].size();
    assert(size >= seen);  // No cut ever leaves a pool that an LP reads.
    selection_.is_row[coordinate].resize(size);
    for (int k = on_demand_ ? std::max(seen, size - eager_cuts) : seen; k < size; ++k) load({coordinate, k});
  }
  assert(solver_.program().rows() == first_row_ + count(selection_.rows));
}

void CutRows::add_row_for(CutId id) {
  const CutPool& pool = function_->pools[id.coordinate];
  std::vector<lp::Term> terms{{column_of_[id.coordinate], 1}};
  double largest = 1;
  for (int k = 0; k < count(pool.support()); ++k) {
    const double slope = pool.slope(id.index, k);
    if (slope == 0) continue;
    terms.push_back({column_of_[pool.support()[k]], -slope});
    largest = std::max(largest, std::abs(slope));
  }
  // The row's unit is a power of two midway between the future's coefficient and the steepest slope.
  const double unit = std::ldexp(1, std::ilogb(largest) / 2);
  for (lp::Term& term : terms) term.value /= unit;
  solver_.add_row(pool.intercept(id.index) / unit, infinity, terms);
}

void CutRows::load(CutId id) {
  add_row_for(id);
  selection_.rows.push_back({id, solves_});
  selection_.is_row[id.coordinate][id.index] = true;
}

void CutRows::drop_idle_rows() {
  std::vector<int> idle;
  std::vector<Row> kept;
  for (int k = 0; k < count(selection_.rows); ++k) {
    const Row& row = selection_.rows[k];
    if (solves_ - row.last_needed > idle_solves && solver_.is_slack(first_row_ + k)) {
      idle.push_back(first_row_ + k);
      selection_.is_row[row.id.coordinate][row.id.index] = false;
    } else {
      kept.push_back(row);
    }
  }
  solver_.remove_rows(idle);
  selection_.rows = std::move(kept);
  drop_at_ = count(selection_.rows) + room_for_cuts(first_row_) / 2;
}

// In each pool, loads the cut that the solution violates most.
bool CutRows::load_violated_cuts(std::span<const double> primal) {
  point_.resize(column_of_.size());
  std::ranges::transform(column_of_, point_.begin(), [&](int column) { return primal[column]; });
  bool any = false;
  for (const int coordinate : obeyed_) {
    const auto [cut, value] = function_->pools[coordinate].highest(point_);
    if (value <= tolerance::highest_satisfied_cut(point_[coordinate]) || selection_.is_row[coordinate][cut])
      continue;
    load({coordinate, cut});
    any = true;
  }
  return any;
}

bool CutRows::load_all_cuts() {
  const std::size_t before = selection_.rows.size();
  for (const int coordinate : obeyed_) {
    for (int k = 0; k < count(selection_.is_row[coordinate]); ++k) {
      if (!selection_.is_row[coordinate][k]) load({coordinate, k});
    }
  }
  return selection_.rows.size() > before;
}

lp::Status CutRows::solve(lp::Start start) {
  ++solves_;
  lp::Separation separate;
  if (on_demand_) separate = [this](std::span<const double> primal) { return load_violated_cuts(primal); };
  lp::Status status = solver_.solve(start, separate);
  if (status == lp::Status::unbounded && load_all_cuts()) status = solver_.solve(start);
  if (status != lp::Status::optimal) return status;
  for (int k = 0; k < count(selection_.rows); ++k) {
    if (!solver_.is_slack(first_row_ + k)) selection_.rows[k].last_needed = solves_;
  }
  return lp::Status::optimal;
}

std::vector<CutId> CutRows::binding(double least) const {
  std::vector<CutId> cuts;
  for (int k = 0; k < count(selection_.rows); ++k) {
    if (solver_.solution().dual[first_row_ + k] > least) cuts.push_back(selection_.rows[k].id);
  }
  return cuts;
}

}  // namespace pfsddp::engine
