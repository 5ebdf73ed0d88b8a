#include "lp/scaling.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>

#include "base/index.hpp"

namespace pfsddp::lp {
namespace {

// A round figure. The units are rounded to powers of two, so the iteration need not converge closely.
constexpr int balancing_sweeps = 12;

// The largest scaled cost is at most 2 to this power, about 1e6: a round figure at which its rounding error
// stays below `tolerance`. In a wider range, it is the smallest costs that lose accuracy.
constexpr double widest_half_range = 20;

// Where a part's only bound is larger than this round figure, it probably stands for "no limit", and the part
// is scaled as if it were this. Units that are too small cause a failure, which is reported. Units that are
// too large put the part's real numbers, and other parts' costs, below the tolerance, which goes unnoticed.
constexpr double far_bound = 1e10;

// Base-two logarithms of the units: rows first, then columns.
std::vector<double> balance_entries(const Magnitudes& magnitudes) {
  const int rows = magnitudes.rows;
  std::vector<double> exponent(rows + magnitudes.columns);
  std::vector<double> entries(exponent.size());
  std::vector<double> logarithm;
  logarithm.reserve(magnitudes.entries.size());
  for (const Magnitudes::Entry& entry : magnitudes.entries) {
    logarithm.push_back(std::log2(entry.size));
    ++entries[entry.row];
    ++entries[rows + entry.column];
  }
  for (int sweep = 0; sweep < balancing_sweeps; ++sweep) {
    std::fill(exponent.begin() + rows, exponent.end(), 0);
    for (int k = 0; sweep > 0 && k < count(logarithm); ++k) {
      const Magnitudes::Entry& entry = magnitudes.entries[k];
      exponent[rows + entry.column] += (exponent[entry.row] - logarithm[k]) / entries[rows + entry.column];
    }
    std::fill_n(exponent.begin(), rows, 0);
    for (int k = 0; k < count(logarithm); ++k) {
      const Magnitudes::Entry& entry = magnitudes.entries[k];
      exponent[entry.row] += (exponent[rows + entry.column] + logarithm[k]) / entries[entry.row];
    }
  }
  return exponent;
}

}  // namespace

Units balance(const Magnitudes& magnitudes) {
  const int rows = magnitudes.rows;
  const std::vector<double> exponent = balance_entries(magnitudes);
  boost::disjoint_sets_with_storage<> parts(exponent.size());
  for (const Magnitudes::Entry& entry : magnitudes.entries) parts.union_set(entry.row, rows + entry.column);

  // Each distinct bound counts once, so that a 1e9 written many times for "no limit" is not the median.
  std::vector<std::map<double, double>> bounds(exponent.size());
  const auto collect = [&](const std::vector<Magnitudes::Bound>& list, int offset) {
    for (const auto& [index, size] : list) {
      bounds[parts.find_set(offset + index)].try_emplace(size, std::log2(size) - exponent[offset + index]);
    }
  };
  collect(magnitudes.row_bounds, 0);
  collect(magnitudes.column_bounds, rows);

  std::vector<double> shift(exponent.size());
  for (int part = 0; part < count(bounds); ++part) {
    std::vector<double> scaled;
    for (const auto& [size, logarithm] : bounds[part]) scaled.push_back(logarithm);
    if (scaled.empty()) continue;
    if (const double only = bounds[part].begin()->first; scaled.size() == 1 && only > far_bound)
      scaled.front() -= std::log2(only / far_bound);
    const auto median = scaled.begin() + (count(scaled) - 1) / 2;
    std::ranges::nth_element(scaled, median);
    shift[part] = std::round(*median - std::log2(typical_quantity));
  }

  Units units;
  for (int k = 0; k < count(exponent); ++k) {
    (k < rows ? units.row : units.column)
        .push_back(std::exp2(std::round(exponent[k]) + shift[parts.find_set(k)]));
  }
  return units;
}

double central_unit(std::span<const double> sizes) {
  double largest = 0;
  double smallest = HUGE_VAL;
  for (const double size : sizes) {
    if (size <= 0) continue;
    largest = std::max(largest, size);
    smallest = std::min(smallest, size);
  }
  if (largest == 0) return 1;
  // Rounds with 0.6 and not 0.5: a ratio that is a power of two would else lie on the rounding threshold.
  return largest /
         std::exp2(std::min(widest_half_range, std::floor(std::log2(largest / smallest) / 2 + 0.6)));
}

}  // namespace pfsddp::lp
