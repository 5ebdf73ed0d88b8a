#include "engine/stage/stage_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pfsddp::engine {
namespace {

// Of the cuts that arrived in a family since the last solve, this many of the latest become rows unasked.
constexpr int eager_cuts = 2;

// A cut that no solution has needed for this many solves may leave the LP.
constexpr int idle_solves = 20;

int room_for_cuts(int rows) {
  return 8 + rows / 16;
}

}  // namespace

Step::Step(const PolicyGraph& graph, int t, Level level, const StepOptions& options)
    : subproblem_(graph.subproblems[t]), level_(level), accelerated_(options.accelerated) {
  lp::Program program = level == law_level
                            ? lp::with_elastic_rows(subproblem_.program, subproblem_.constraints)
                            : subproblem_.program;
  if (level == worst_level || level == expected_level) {
    std::ranges::fill(program.cost, 0);
    program.cost[subproblem_.spent] = 1;
  }

  for (int future = 0; future < first_state_coordinate(graph); ++future) {
    const bool obeyed = level_of(future) <= level;
    const bool must_be_zero = !obeyed || (future == law_level && level != law_level);
    column_of_.push_back(program.add_column(0, must_be_zero ? 0 : infinity, future == level ? 1 : 0));
    if (obeyed) futures_.push_back(future);
  }
  column_of_.insert(column_of_.end(), subproblem_.outgoing.begin(), subproblem_.outgoing.end());

  if (graph.blocks > 0 && level >= expected_level) {
    std::vector<lp::Term> terms{{column_of_[expected_level], 1}};
    for (int block = 0; block < graph.blocks; ++block)
      terms.push_back({column_of_[block_coordinate(block)], -1});
    program.add_row(0, infinity, terms);
  }
  for (int earlier = worst_level; earlier < level; ++earlier) {
    if (!options.budget[earlier]) continue;
    const int overspend = program.add_column(0, 0);
    const int row = program.add_row(-infinity, infinity,
                                    {{subproblem_.spent, 1}, {column_of_[earlier], 1}, {overspend, -1}});
    budgets_[earlier] = Budget{row, overspend};
  }
  first_cut_row_ = program.rows();
  tidy_at_ = room_for_cuts(first_cut_row_);
  lp_.emplace(std::move(program),
              lp::SolverOptions{.keep_factorization = accelerated_, .small_simplex = accelerated_});
}

void Step::switch_outcome(int outcome) {
  if (outcome == outcome_) return;
  const auto apply = [&](lp::Edit edit) {
    if (edit.kind == lp::Edit::Kind::cost && level_ != cost_level) return;
    if (edit.kind == lp::Edit::Kind::coefficient && level_ == law_level) {
      // Elastic terms have moved the rows along.
      const std::vector<int>& starts = subproblem_.program.row_start;
      const auto row = std::ranges::upper_bound(starts, edit.position) - starts.begin() - 1;
      edit.position += lp_->program().row_start[row] - starts[row];
    }
    lp_->apply(edit);
  };
  for (lp::Edit edit : subproblem_.edits[outcome_]) {
    edit.value = lp::value_before(subproblem_.program, edit);
    apply(edit);
  }
  for (const lp::Edit& edit : subproblem_.edits[outcome]) apply(edit);
  outcome_ = outcome;
}

void Step::switch_node(int node) {
  if (node == node_) return;
  std::vector<int> rows(selection_.rows.size());
  std::iota(rows.begin(), rows.end(), first_cut_row_);
  lp_->remove_rows(rows);
  resting_[node_] = std::move(selection_);
  selection_ = std::move(resting_[node]);
  node_ = node;
  for (const LoadedCut& cut : selection_.rows) add_row_for(cut.id);
}

void Step::prepare(int outcome, std::span<const double> incoming, const CutPool& pool) {
  pool_ = &pool;
  switch_outcome(outcome);
  switch_node(subproblem_.node[outcome]);
  for (int k = 0; k < count(incoming); ++k) lp_->set_column_bounds(k, incoming[k], incoming[k]);
  if (accelerated_ && count(selection_.rows) >= tidy_at_) drop_idle_cuts();
  load_new_cuts();
  if (level_ == cost_level) {
    // With nothing known of the future cost, the step ignores it, and its value bounds nothing.
    const CutFamily& costs = pool.families[cost_level];
    const bool blind = costs.size() == 0 && !std::isfinite(costs.floor());
    lp_->set_column_bounds(column_of_[cost_level], blind ? 0 : costs.floor(), infinity);
  }
}

void Step::set_budget(Level level, double budget, double price) {
  if (!budgets_[level]) return;
  lp_->set_row_upper(budgets_[level]->row, budget);
  lp_->set_column_bounds(budgets_[level]->overspend, 0, std::isfinite(price) ? infinity : 0);
  if (std::isfinite(price)) lp_->set_cost(budgets_[level]->overspend, price);
}

void Step::add_row_for(CutId id) {
  const CutFamily& family = pool_->families[id.future];
  std::vector<lp::Term> terms{{column_of_[id.future], 1}};
  double largest = 1;
  for (int k = 0; k < count(family.support()); ++k) {
    const double slope = family.slope(id.index, k);
    if (slope == 0) continue;
    terms.push_back({column_of_[family.support()[k]], -slope});
    largest = std::max(largest, std::abs(slope));
  }
  // A power of two midway between the future's coefficient and the steepest slope.
  const double unit = std::ldexp(1, std::ilogb(largest) / 2);
  for (lp::Term& term : terms) term.value /= unit;
  lp_->add_row(family.intercept(id.index) / unit, infinity, terms);
}

void Step::load(CutId id) {
  add_row_for(id);
  selection_.rows.push_back({id, solves_});
  selection_.loaded[id.future][id.index] = true;
}

void Step::load_new_cuts() {
  selection_.loaded.resize(pool_->families.size());
  for (const int future : futures_) {
    const int seen = count(selection_.loaded[future]);
    const int size = pool_->families[future].size();
    selection_.loaded[future].resize(size);
    for (int k = accelerated_ ? std::max(seen, size - eager_cuts) : seen; k < size; ++k) load({future, k});
  }
}

void Step::drop_idle_cuts() {
  std::vector<int> idle;
  std::vector<LoadedCut> kept;
  for (int k = 0; k < count(selection_.rows); ++k) {
    const LoadedCut& cut = selection_.rows[k];
    if (solves_ - cut.last_needed > idle_solves && lp_->is_slack(first_cut_row_ + k)) {
      idle.push_back(first_cut_row_ + k);
      selection_.loaded[cut.id.future][cut.id.index] = false;
    } else {
      kept.push_back(cut);
    }
  }
  lp_->remove_rows(idle);
  selection_.rows = std::move(kept);
  tidy_at_ = count(selection_.rows) + room_for_cuts(first_cut_row_) / 2;
}

// In each family, loads the cut that the solution breaks most.
bool Step::load_broken_cuts() {
  point_.resize(column_of_.size());
  std::ranges::transform(column_of_, point_.begin(), [&](int column) { return solution().primal[column]; });
  bool any = false;
  for (const int future : futures_) {
    const auto [cut, height] = pool_->families[future].highest(point_);
    if (height <= point_[future] + lp::tolerance + 1e-13 * std::abs(point_[future]) ||
        selection_.loaded[future][cut])
      continue;
    load({future, cut});
    any = true;
  }
  return any;
}

bool Step::load_all_cuts() {
  const std::size_t before = selection_.rows.size();
  for (const int future : futures_) {
    for (int k = 0; k < count(selection_.loaded[future]); ++k) {
      if (!selection_.loaded[future][k]) load({future, k});
    }
  }
  return selection_.rows.size() > before;
}

lp::Status Step::solve(lp::Start start) {
  ++solves_;
  while (true) {
    const lp::Status status = lp_->solve(start);
    if (status == lp::Status::unbounded && load_all_cuts()) continue;
    if (status != lp::Status::optimal) return status;
    if (!accelerated_ || !load_broken_cuts()) break;
  }
  for (int k = 0; k < count(selection_.rows); ++k) {
    if (!lp_->is_slack(first_cut_row_ + k)) selection_.rows[k].last_needed = solves_;
  }
  return lp::Status::optimal;
}

double Step::overspend(Level level) const {
  return budgets_[level] ? std::max(0.0, solution().primal[budgets_[level]->overspend]) : 0;
}

double Step::multiplier(Level level) const {
  return budgets_[level] ? std::max(0.0, -solution().dual[budgets_[level]->row]) : 0;
}

std::vector<CutId> Step::binding_cuts(double least) const {
  std::vector<CutId> binding;
  for (int k = 0; k < count(selection_.rows); ++k) {
    if (solution().dual[first_cut_row_ + k] > least) binding.push_back(selection_.rows[k].id);
  }
  return binding;
}

}  // namespace pfsddp::engine
