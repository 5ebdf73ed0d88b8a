#include "lp/simplex_variables.hpp"

#include <algorithm>
#include <cmath>

#include "lp/vectorized.hpp"

namespace pfsddp::lp {
namespace {

double gain_of(double reduced_cost, double rise, double fall) {
  return (reduced_cost < 0 ? rise : fall) > 0 ? std::abs(reduced_cost) : 0;
}

PFSDDP_VECTORIZED double largest_gain(std::span<const double> reduced_cost, const double* rise,
                                      const double* fall) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (std::size_t j = 0; j < reduced_cost.size(); ++j) {
    const double gain = gain_of(reduced_cost[j], rise[j], fall[j]);
    largest = gain > largest ? gain : largest;
  }
  return largest;
}

}  // namespace

void SimplexVariables::load_bounds(const Program& program) {
  lower = program.column_lower;
  lower.insert(lower.end(), program.row_lower.begin(), program.row_lower.end());
  upper = program.column_upper;
  upper.insert(upper.end(), program.row_upper.begin(), program.row_upper.end());
}

void SimplexVariables::add_new_rows(const Program& program) {
  for (int i = count(value) - program.columns(); i < program.rows(); ++i) {
    double activity = 0;
    for (const Term& term : program.row(i)) activity += term.value * value[term.column];
    lower.push_back(program.row_lower[i]);
    upper.push_back(program.row_upper[i]);
    value.push_back(activity);
    rise.push_back(0);
    fall.push_back(0);
  }
}

bool SimplexVariables::place_nonbasics(Basis& basis, std::span<double> reduced_cost,
                                       std::span<const double> margins, double tolerance) {
  for (std::vector<double>* numbers : {&value, &rise, &fall}) {
    numbers->resize(basis.size());
    std::ranges::fill(*numbers, 0.0);
  }
  bool shifted = false;
  for (int j = 0; j < count(basis); ++j) {
    if (basis[j] == BasisStatus::basic) continue;
    double& cost = reduced_cost[j];
    const bool up = cost < -tolerance || (cost <= tolerance && basis[j] == BasisStatus::at_upper);
    value[j] = up ? upper[j] : lower[j];
    (up ? fall : rise)[j] = upper[j] - lower[j];
    basis[j] = up ? BasisStatus::at_upper : BasisStatus::at_lower;
    if (std::isfinite(value[j])) continue;
    const bool is_free = !std::isfinite(up ? lower[j] : upper[j]);
    set_status(basis, j, is_free ? BasisStatus::at_zero : up ? BasisStatus::at_lower : BasisStatus::at_upper);
    if (std::abs(cost) <= tolerance) continue;
    cost = is_free || margins.empty() ? 0 : up ? margins[j] : -margins[j];
    shifted = true;
  }
  return shifted;
}

int SimplexVariables::most_improving(std::span<const double> reduced_cost, double tolerance) const {
  const double largest = largest_gain(reduced_cost, rise.data(), fall.data());
  for (int j = 0; largest > tolerance && j < count(reduced_cost); ++j) {
    if (gain_of(reduced_cost[j], rise[j], fall[j]) == largest) return j;
  }
  return -1;
}

}  // namespace pfsddp::lp
