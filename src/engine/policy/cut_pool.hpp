// The cuts on one convex function. The highest of them is its outer approximation.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "engine/graph/objectives.hpp"

namespace pfsddp::engine {

// The function  intercept + slope'point.
struct Affine {
  double intercept = 0;
  std::vector<double> slope{};

  [[nodiscard]] double at(std::span<const double> point) const;
  // this += factor x other. An empty slope counts as zeros.
  void add(double factor, const Affine& other);
};

// Cuts are stored in batches, so that vector instructions evaluate a batch at once.
class CutPool {
 public:
  struct Highest {
    int cut = -1;  // -1 if the pool is empty.
    double value = -infinity;
  };

  // `support` lists, in ascending order, the coordinates on which the cuts may have a slope. The function is
  // known to be at least `floor`.
  CutPool(std::vector<int> support, double floor);

  // Slopes outside the support are ignored.
  void add(const Affine& cut, int iteration = 0);
  void set_floor(double floor) { floor_ = floor; }

  [[nodiscard]] int size() const { return count(arrivals_); }
  // By cut: the iteration that added it.
  [[nodiscard]] const std::vector<int>& arrivals() const { return arrivals_; }
  [[nodiscard]] double floor() const { return floor_; }
  [[nodiscard]] bool is_bounded_below() const { return size() > 0 || std::isfinite(floor_); }
  [[nodiscard]] const std::vector<int>& support() const { return support_; }
  [[nodiscard]] double intercept(int cut) const { return numbers_[place(cut, 0)]; }
  // On coordinate support()[k].
  [[nodiscard]] double slope(int cut, int k) const { return numbers_[place(cut, k + 1)]; }
  // Minus the slope on the budget of an earlier objective: of one cut, and the largest of any.
  [[nodiscard]] double multiplier(int cut, Level budget) const;
  [[nodiscard]] double largest_multiplier(Level budget) const;

  [[nodiscard]] double evaluate(int cut, std::span<const double> point) const;
  [[nodiscard]] Highest highest(std::span<const double> point) const;
  // The approximation at `point`: the highest cut, or the floor if that is higher.
  [[nodiscard]] double value(std::span<const double> point) const;

 private:
  [[nodiscard]] std::size_t place(int cut, int field) const;

  std::vector<int> support_;
  double floor_;
  // By batch of cuts: their intercepts, then their slopes on each coordinate of the support.
  std::vector<double> numbers_;
  std::vector<double> steepest_descent_;  // Parallel to `support_`.
  std::vector<int> arrivals_;
};

}  // namespace pfsddp::engine
