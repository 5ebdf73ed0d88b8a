#include "lp/scaling.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>
#include <ranges>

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

// The bounds of one connected part, as base-two logarithms in its balanced units. Each distinct size counts
// once, so that a 1e9 written many times for "no limit" is not the median. The constants are round figures.
class PartBounds {
 public:
  void add(const Magnitudes::Bound& bound, double exponent) {
    largest_.try_emplace(bound.size, std::log2(bound.size) - exponent);
    for (const double size : {bound.size, bound.least, bound.forced}) {
      if (size > residue) all_.try_emplace(size, std::log2(size) - exponent);
    }
    if (bound.forced > residue) forced_ = std::max(forced_, std::log2(bound.forced) - exponent);
  }

  // The logarithm of the size that is to become `typical_quantity`.
  [[nodiscard]] double typical(FarLimits far_limits) const {
    double chosen = median_up_to(largest_, HUGE_VAL);
    if (const double only = largest_.begin()->first; largest_.size() == 1 && only > far_bound)
      chosen -= std::log2(only / far_bound);
    if (all_.empty()) return chosen;
    const double least = std::ranges::min(all_ | std::views::values);
    if (far_limits == FarLimits::never_bind) {
      const double near = near_median(least);
      if (chosen - near > telling_bits) chosen = near;
    }
    // Where the numbers that bind are far apart, the scale leans toward the least, so that it stays visible.
    return chosen - std::clamp(chosen - least - visible_bits, 0.0, most_leaning_bits);
  }

 private:
  using Logarithms = std::map<double, double>;  // By the size as it was written.

  static constexpr double residue = 1e-12;    // What is left of a zero such as sin(pi).
  static constexpr double far_bits = 10;      // A limit is far if it is 1000 times what must be reached.
  static constexpr double telling_bits = 6;   // A scale that is off by less does no harm.
  static constexpr double visible_bits = 20;  // A millionth of a typical quantity is well above `tolerance`.
  static constexpr double most_leaning_bits = 8;
  static constexpr double far_alone = 1e6;  // A limit is far even if the part has no smaller number.

  static double median_up_to(const Logarithms& logarithms, double most) {
    std::vector<double> kept;
    std::ranges::copy_if(logarithms | std::views::values, std::back_inserter(kept),
                         [&](double logarithm) { return logarithm <= most; });
    const auto median = kept.begin() + (count(kept) - 1) / 2;
    std::ranges::nth_element(kept, median);
    return *median;
  }

  // The median without the far limits. If there is nothing else, the part keeps the units it was written in.
  [[nodiscard]] double near_median(double least) const {
    if (std::isfinite(forced_)) return median_up_to(all_, forced_ + far_bits);
    const auto [size, logarithm] = *all_.begin();
    return size >= far_alone ? logarithm - std::log2(size / typical_quantity)
                             : median_up_to(all_, least + far_bits);
  }

  Logarithms largest_;  // Of each bound over the outcomes.
  Logarithms all_;
  double forced_ = -HUGE_VAL;
};

}  // namespace

Units balance(const Magnitudes& magnitudes, FarLimits far_limits) {
  const int rows = magnitudes.rows;
  const std::vector<double> exponent = balance_entries(magnitudes);
  boost::disjoint_sets_with_storage<> parts(exponent.size());
  for (const Magnitudes::Entry& entry : magnitudes.entries) parts.union_set(entry.row, rows + entry.column);

  std::map<int, PartBounds> bounds;
  for (const Magnitudes::Bound& bound : magnitudes.row_bounds)
    bounds[parts.find_set(bound.index)].add(bound, exponent[bound.index]);
  for (const Magnitudes::Bound& bound : magnitudes.column_bounds)
    bounds[parts.find_set(rows + bound.index)].add(bound, exponent[rows + bound.index]);
  std::vector<double> shift(exponent.size());
  for (const auto& [part, own] : bounds)
    shift[part] = std::round(own.typical(far_limits) - std::log2(typical_quantity));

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
