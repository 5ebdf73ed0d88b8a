#include "lp/check.hpp"

#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// The duality gap, as a sum over rows and columns of multiplier x distance to the bound that it prices.
struct Slackness {
  double tolerance = 0;
  double gap = 0;
  bool feasible = true;

  // Written so that a NaN fails.
  void add(double value, double lower, double upper, double value_size, double multiplier,
           double multiplier_size) {
    // Most columns stand exactly at the bound that their multiplier prices.
    if (value == (multiplier > 0 ? lower : upper) && lower <= upper && std::isfinite(value * multiplier))
      return;
    const double room = tolerance * (1 + cancellation_share * value_size);
    if (!(value >= lower - room && value <= upper + room)) feasible = false;
    if (multiplier == 0) return;
    const double distance = value - (multiplier > 0 ? lower : upper);
    const bool negligible = std::abs(multiplier) <= tolerance * (1 + cancellation_share * multiplier_size);
    if (negligible && std::abs(distance) > far_distance + value_size) return;
    if (std::isfinite(distance * multiplier)) {
      gap += multiplier * distance;
    } else {
      feasible = false;
    }
  }
};

}  // namespace

bool is_unbounded_ray(const Program& program, std::span<const double> ray) {
  double length = 0;
  for (const double step : ray) length = std::max(length, std::abs(step));
  if (!(length > 0) || !std::isfinite(length)) return false;
  const double noise = strict_check_tolerance * length;
  const auto is_open = [&](double step, double lower, double upper) {
    return std::abs(step) <= noise || !std::isfinite(step > 0 ? upper : lower);
  };
  double cost = 0;
  for (int j = 0; j < program.columns(); ++j) {
    if (!is_open(ray[j], program.column_lower[j], program.column_upper[j])) return false;
    cost += program.cost[j] * ray[j];
  }
  for (int i = 0; i < program.rows(); ++i) {
    double step = 0;
    for (const Term& term : program.row(i)) step += term.value * ray[term.column];
    if (!is_open(step, program.row_lower[i], program.row_upper[i])) return false;
  }
  return cost < -noise;
}

double dual_objective(const Program& program, const Solution& solution, int first_column) {
  double sum = 0;
  const auto add = [&](double multiplier, double lower, double upper) {
    const double bound = multiplier > 0 ? lower : upper;
    const bool is_noise = std::abs(multiplier) <= tolerance && std::abs(bound) > far_quantity;
    if (std::isfinite(bound) && !is_noise) sum += multiplier * bound;
  };
  for (int i = 0; i < program.rows(); ++i) add(solution.dual[i], program.row_lower[i], program.row_upper[i]);
  for (int j = first_column; j < program.columns(); ++j)
    add(solution.reduced_cost[j], program.column_lower[j], program.column_upper[j]);
  return sum;
}

bool Checker::certify(const Program& program, double tolerance, Solution& solution) {
  const std::vector<double>& primal = solution.primal;
  std::vector<double>& reduced = solution.reduced_cost;
  reduced = program.cost;
  column_size_.resize(reduced.size());
  std::ranges::transform(reduced, column_size_.begin(), [](double cost) { return std::abs(cost); });

  Slackness slackness{tolerance};
  double size = 0;  // Of the terms of both objectives.
  for (int i = 0; i < program.rows(); ++i) {
    double activity = 0;
    double activity_size = 0;
    for (const Term& term : program.row(i)) {
      const double product = term.value * primal[term.column];
      activity += product;
      activity_size += std::abs(product);
    }
    const double dual = solution.dual[i];
    slackness.add(activity, program.row_lower[i], program.row_upper[i], activity_size, dual, 0);
    if (dual == 0) continue;
    size += std::abs(dual) * activity_size;
    for (const Term& term : program.row(i)) {
      reduced[term.column] -= dual * term.value;
      column_size_[term.column] += std::abs(dual * term.value);
    }
  }

  double objective = 0;
  for (int j = 0; j < program.columns(); ++j) {
    if (std::abs(reduced[j]) <= zero_reduced_cost * column_size_[j]) reduced[j] = 0;
    slackness.add(primal[j], program.column_lower[j], program.column_upper[j], std::abs(primal[j]),
                  reduced[j], column_size_[j]);
    objective += program.cost[j] * primal[j];
  }
  solution.objective = objective;
  solution.bound = objective - slackness.gap;
  const double allowed = tolerance * (absolute_gap_factor + relative_gap_factor * std::abs(objective) +
                                      cancellation_share * size);
  return slackness.feasible && std::abs(slackness.gap) <= allowed;
}

}  // namespace pfsddp::lp
