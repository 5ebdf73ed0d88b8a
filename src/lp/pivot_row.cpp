#include "lp/pivot_row.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/vectorized.hpp"

namespace pfsddp::lp {
namespace {

// A row is held in full if it is summed from more terms than the variables over this round figure.
constexpr int sparse_share = 5;

PFSDDP_VECTORIZED void subtract_and_clear(std::span<double> sums, double factor, double* entries) {
#pragma omp simd
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sums[j] -= factor * entries[j];
    entries[j] = 0;
  }
}

}  // namespace

void PivotRow::load(const Program& program, std::span<const Term> weights) {
  const int columns = program.columns();
  if (is_full_) entries_.clear();
  entries_.resize(columns + program.rows());
  double* const entries = entries_.data();
  int terms = count(weights);
  for (const auto [i, weight] : weights) {
    const std::span<const Term> row = program.row(i);
    for (const Term& term : row) entries[term.column] += weight * term.value;
    terms += count(row);
  }
  is_full_ = terms > count(entries_) / sparse_share;
  if (is_full_) {
    for (const auto [i, weight] : weights) entries[columns + i] = -weight;
    return;
  }
  // An entry is zeroed as it is listed, so that none is listed twice.
  if (count(terms_) < terms) terms_.resize(terms);
  Term* next = terms_.data();
  for (const auto [i, weight] : weights) {
    for (const Term& term : program.row(i)) {
      const double entry = std::exchange(entries[term.column], 0);
      *next = {term.column, entry};
      next += std::abs(entry) > drop_tolerance ? 1 : 0;
    }
    *next++ = {columns + i, -weight};
  }
  nonzeros_ = {terms_.data(), next};
}

void PivotRow::subtract_from(std::span<double> reduced_cost, double step) {
  if (std::exchange(is_full_, false)) {
    subtract_and_clear(reduced_cost, step, entries_.data());
  } else {
    for (const auto [j, entry] : nonzeros_) reduced_cost[j] -= step * entry;
  }
  nonzeros_ = {};
}

}  // namespace pfsddp::lp
