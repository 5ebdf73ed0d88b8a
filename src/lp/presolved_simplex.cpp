#include "lp/presolved_simplex.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace pfsddp::lp {
namespace {

using Substitution = PresolvedSimplex::Substitution;

// Whether the row leaves no room to spare without the slack, even with the other column at its best. If so,
// this sets the offset.
bool update_offset(const Program& program, Substitution& substitution) {
  const auto& [row, slack, gone, slack_entry, gone_entry, offset] = substitution;
  const bool has_floor = slack_entry > 0;
  const double bound = has_floor ? program.row_lower[row] : program.row_upper[row];
  const double other_bound = has_floor ? program.row_upper[row] : program.row_lower[row];
  const double best = substitution.rate() < 0 ? program.column_upper[gone] : program.column_lower[gone];
  substitution.offset = bound / gone_entry;
  return std::isfinite(offset) && !std::isfinite(other_bound) && program.column_lower[slack] == 0 &&
         (substitution.rate() < 0 ? best <= offset : best >= offset);
}

}  // namespace

std::vector<Substitution> PresolvedSimplex::find(const Program& program, std::span<const int> slacks) {
  enum class Role : std::uint8_t { decision, slack, taken };
  std::vector<Role> roles(program.columns(), Role::decision);
  for (const int slack : slacks) roles[slack] = Role::slack;
  std::vector<Substitution> found;
  for (int i = 0; i < program.rows(); ++i) {
    const std::span<const Term> row = program.row(i);
    if (row.size() == 2 && roles[row[0].column] == Role::decision && roles[row[1].column] == Role::slack &&
        row[0].value != 0 && row[1].value != 0) {
      Substitution candidate{i, row[1].column, row[0].column, row[1].value, row[0].value};
      if (update_offset(program, candidate)) {
        found.push_back(candidate);
        roles[candidate.gone] = Role::taken;
      }
    }
    for (const Term& term : row) {
      if (roles[term.column] == Role::slack) roles[term.column] = Role::taken;
    }
  }
  return found;
}

PresolvedSimplex::PresolvedSimplex(const Program& program, std::vector<Substitution> substitutions,
                                   const Basis& basis, const SolverOptions& options)
    : full_(program), options_(options), substitutions_(std::move(substitutions)) {
  reduce(basis);
}

void PresolvedSimplex::reduce(const Basis& basis) {
  column_of_.assign(full_.columns(), 0);
  row_of_.assign(full_.rows(), 0);
  substitution_of_slack_.assign(full_.columns(), -1);
  for (int k = 0; k < count(substitutions_); ++k) {
    column_of_[substitutions_[k].gone] = row_of_[substitutions_[k].row] = -1 - k;
    substitution_of_slack_[substitutions_[k].slack] = k;
  }
  reduced_ = {};
  kept_columns_.clear();
  gone_entries_.clear();
  slack_entries_.clear();
  Basis reduced_basis;
  for (int j = 0; j < full_.columns(); ++j) {
    if (column_of_[j] < 0) continue;
    column_of_[j] = reduced_.add_column(0, 0);
    kept_columns_.push_back(j);
    reduced_basis.push_back(basis[j]);
  }
  for (const Substitution& substitution : substitutions_) {
    const BasisStatus gone = basis[substitution.gone];
    BasisStatus& slack = reduced_basis[column_of_[substitution.slack]];
    if (slack != BasisStatus::basic || gone == BasisStatus::basic) continue;
    slack = (gone == BasisStatus::at_upper) == (substitution.rate() > 0) ? BasisStatus::at_upper
                                                                         : BasisStatus::at_lower;
  }
  for (int i = 0; i < full_.rows(); ++i) {
    if (row_of_[i] < 0) continue;
    add_reduced_row(i);
    reduced_basis.push_back(basis[full_.columns() + i]);
  }
  simplex_ = std::make_unique<SparseSimplex>(reduced_, std::move(reduced_basis), options_);
  is_stale_ = false;
}

void PresolvedSimplex::add_reduced_row(int row) {
  std::vector<Term> terms;
  terms.reserve(full_.row(row).size());
  const std::size_t known_entries = gone_entries_.size();
  for (const auto [j, value] : full_.row(row)) {
    if (column_of_[j] < 0) {
      gone_entries_.push_back({row, -1 - column_of_[j], value});
      continue;
    }
    terms.push_back({column_of_[j], value});
    if (substitution_of_slack_[j] >= 0) slack_entries_.push_back({row, substitution_of_slack_[j], value});
  }
  double shift = 0;
  for (const Entry& entry : std::span(gone_entries_).subspan(known_entries)) {
    const Substitution& substitution = substitutions_[entry.substitution];
    const int column = column_of_[substitution.slack];
    auto term = std::ranges::find(terms, column, &Term::column);
    if (term == terms.end()) term = terms.insert(term, {column, 0});
    term->value += entry.value * substitution.rate();
    shift += entry.value * substitution.offset;
  }
  row_of_[row] = reduced_.add_row(full_.row_lower[row] - shift, full_.row_upper[row] - shift, terms);
}

void PresolvedSimplex::note_new_row() {
  row_of_.push_back(0);
  add_reduced_row(full_.rows() - 1);
  simplex_->note_new_row();
}

void PresolvedSimplex::note_removal_of(int row) {
  const int removed = row_of_[row];
  assert(removed >= 0);
  simplex_->note_removal_of(removed);
  remove_rows(std::span(&removed, 1), reduced_);
  row_of_.erase(row_of_.begin() + row);
  for (int& later : std::span(row_of_).subspan(row)) later -= later >= 0 ? 1 : 0;
  for (Substitution& substitution : substitutions_) substitution.row -= substitution.row > row ? 1 : 0;
  for (std::vector<Entry>* entries : {&gone_entries_, &slack_entries_}) {
    const auto [first, last] = std::ranges::equal_range(*entries, row, {}, &Entry::row);
    for (Entry& later : std::span(last, entries->end())) --later.row;
    entries->erase(first, last);
  }
}

void PresolvedSimplex::load_bounds_and_costs() {
  for (int j = 0; j < reduced_.columns(); ++j) {
    reduced_.column_lower[j] = full_.column_lower[kept_columns_[j]];
    reduced_.column_upper[j] = full_.column_upper[kept_columns_[j]];
    reduced_.cost[j] = full_.cost[kept_columns_[j]];
  }
  for (const Substitution& substitution : substitutions_) {
    const int j = column_of_[substitution.slack];
    const double rate = substitution.rate();
    const auto [least, most] =
        std::minmax({(full_.column_lower[substitution.gone] - substitution.offset) / rate,
                     (full_.column_upper[substitution.gone] - substitution.offset) / rate});
    reduced_.column_lower[j] = std::max(reduced_.column_lower[j], least);
    reduced_.column_upper[j] = std::min(reduced_.column_upper[j], most);
    reduced_.cost[j] += rate * full_.cost[substitution.gone];
  }
  for (int i = 0; i < full_.rows(); ++i) {
    if (row_of_[i] < 0) continue;
    reduced_.row_lower[row_of_[i]] = full_.row_lower[i];
    reduced_.row_upper[row_of_[i]] = full_.row_upper[i];
  }
  for (const auto& [row, substitution, value] : gone_entries_) {
    reduced_.row_lower[row_of_[row]] -= value * substitutions_[substitution].offset;
    reduced_.row_upper[row_of_[row]] -= value * substitutions_[substitution].offset;
  }
}

// Whether the slack is nonbasic at a bound of its own, and not at one that it took over.
bool PresolvedSimplex::is_at_own_bound(const Substitution& substitution) const {
  const int j = column_of_[substitution.slack];
  const BasisStatus status = simplex_->basis_status(j);
  return (status == BasisStatus::at_lower && reduced_.column_lower[j] == 0) ||
         (status == BasisStatus::at_upper &&
          reduced_.column_upper[j] == full_.column_upper[substitution.slack]);
}

BasisStatus PresolvedSimplex::basis_status(int variable) const {
  if (variable >= full_.columns()) {
    const int row = row_of_[variable - full_.columns()];
    if (row >= 0) return simplex_->basis_status(reduced_.columns() + row);
    return substitutions_[-1 - row].slack_entry > 0 ? BasisStatus::at_lower : BasisStatus::at_upper;
  }
  if (const int column = column_of_[variable]; column >= 0) {
    const int k = substitution_of_slack_[variable];
    return k < 0 || is_at_own_bound(substitutions_[k]) ? simplex_->basis_status(column) : BasisStatus::basic;
  }
  const Substitution& substitution = substitutions_[-1 - column_of_[variable]];
  const BasisStatus slack = simplex_->basis_status(column_of_[substitution.slack]);
  if (slack == BasisStatus::basic || is_at_own_bound(substitution)) return BasisStatus::basic;
  return (slack == BasisStatus::at_upper) == (substitution.rate() > 0) ? BasisStatus::at_upper
                                                                       : BasisStatus::at_lower;
}

void PresolvedSimplex::restore_primal(std::span<const double> reduced, std::vector<double>& primal) const {
  primal.resize(full_.columns());
  for (int j = 0; j < count(reduced); ++j) primal[kept_columns_[j]] = reduced[j];
  for (const Substitution& substitution : substitutions_)
    primal[substitution.gone] = substitution.offset + substitution.rate() * primal[substitution.slack];
}

// A removed row's dual makes the reduced cost of its basic column zero. Where that is the column that is
// gone, and the dual would have the wrong sign, the dual is zero and the column's own bound takes the price.
void PresolvedSimplex::restore_dual(std::span<const double> reduced, std::vector<double>& dual) const {
  dual.resize(full_.rows());
  for (int i = 0; i < full_.rows(); ++i) dual[i] = row_of_[i] < 0 ? 0 : reduced[row_of_[i]];
  // By substitution: the reduced costs of its two columns, without its row.
  thread_local std::vector<std::pair<double, double>> costs;
  costs.clear();
  for (const Substitution& substitution : substitutions_)
    costs.emplace_back(full_.cost[substitution.gone], full_.cost[substitution.slack]);
  for (const auto& [row, k, value] : gone_entries_) costs[k].first -= dual[row] * value;
  for (const auto& [row, k, value] : slack_entries_) costs[k].second -= dual[row] * value;
  for (int k = 0; k < count(substitutions_); ++k) {
    const Substitution& substitution = substitutions_[k];
    const double price = is_at_own_bound(substitution) ? costs[k].first / substitution.gone_entry
                                                       : costs[k].second / substitution.slack_entry;
    dual[substitution.row] = price * substitution.slack_entry > 0 ? price : 0;
  }
}

bool PresolvedSimplex::run(double tolerance, const Separation& separate, Solution& solution) {
  const auto lapses = [&](Substitution& substitution) { return !update_offset(full_, substitution); };
  if (is_stale_ || std::ranges::any_of(substitutions_, lapses)) {
    const Basis basis = basis_of(full_);
    std::vector<int> slacks;
    slacks.reserve(substitutions_.size());
    for (const Substitution& substitution : substitutions_) slacks.push_back(substitution.slack);
    substitutions_ = find(full_, slacks);
    reduce(basis);
  }
  load_bounds_and_costs();
  Separation separate_in_full;
  if (separate) {
    separate_in_full = [&](std::span<const double> reduced) {
      restore_primal(reduced, solution.primal);
      return separate(solution.primal);
    };
  }
  thread_local Solution reduced;  // Only for its space.
  if (!simplex_->run(tolerance, separate_in_full, reduced)) return false;
  restore_primal(reduced.primal, solution.primal);
  restore_dual(reduced.dual, solution.dual);
  return true;
}

}  // namespace pfsddp::lp
