#include "engine/policy/cut_pool.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "lp/vectorized.hpp"

namespace pfsddp::engine {
namespace {

constexpr int batch = 16;  // Two of the widest vectors of doubles.

// Each cut's sum is taken in the same order by every version, so all give the same bits.
PFSDDP_VECTORIZED CutPool::Highest scan(std::span<const double> numbers, std::span<const int> support,
                                        std::span<const double> point) {
  std::array<double, batch> best{};
  std::array<double, batch> best_first{};  // The first cut of the batch that held it.
  best.fill(-infinity);
  double first = 0;
  for (const double* next = numbers.data(); next != numbers.data() + numbers.size(); first += batch) {
    std::array<double, batch> height{};
    std::copy_n(next, batch, height.begin());
    next += batch;
    for (const int coordinate : support) {
      const double value = point[coordinate];
      if (value == 0) {  // As is each budget of a model that can be met.
        next += batch;
        continue;
      }
#pragma omp simd
      for (int k = 0; k < batch; ++k) height[k] += next[k] * value;
      next += batch;
    }
#pragma omp simd
    for (int k = 0; k < batch; ++k) {
      best_first[k] = height[k] > best[k] ? first : best_first[k];
      best[k] = height[k] > best[k] ? height[k] : best[k];
    }
  }
  const auto winner = std::ranges::max_element(best) - best.begin();
  return {static_cast<int>(best_first[winner]) + static_cast<int>(winner), best[winner]};
}

}  // namespace

double Affine::at(std::span<const double> point) const {
  return std::inner_product(slope.begin(), slope.end(), point.begin(), intercept);
}

void Affine::add(double factor, const Affine& other) {
  intercept += factor * other.intercept;
  slope.resize(std::max(slope.size(), other.slope.size()));
  for (int k = 0; k < count(other.slope); ++k) slope[k] += factor * other.slope[k];
}

CutPool::CutPool(std::vector<int> support, double floor)
    : support_(std::move(support)), floor_(floor), steepest_descent_(support_.size()) {
  assert(std::ranges::is_sorted(support_));
}

std::size_t CutPool::place(int cut, int field) const {
  return (cut / batch * (support_.size() + 1) + field) * batch + cut % batch;
}

void CutPool::add(const Affine& cut, int iteration) {
  assert(support_.empty() || support_.back() < count(cut.slope));
  if (size() % batch == 0) {
    // A place not yet taken holds a cut that is -infinity everywhere.
    numbers_.insert(numbers_.end(), batch, -infinity);
    numbers_.insert(numbers_.end(), batch * support_.size(), 0);
  }
  numbers_[place(size(), 0)] = cut.intercept;
  for (int k = 0; k < count(support_); ++k) {
    numbers_[place(size(), k + 1)] = cut.slope[support_[k]];
    steepest_descent_[k] = std::max(steepest_descent_[k], -cut.slope[support_[k]]);
  }
  arrivals_.push_back(iteration);
}

double CutPool::multiplier(int cut, Level budget) const {
  const auto found = std::ranges::lower_bound(support_, budget);
  return found != support_.end() && *found == budget ? -slope(cut, static_cast<int>(found - support_.begin()))
                                                     : 0;
}

double CutPool::largest_multiplier(Level budget) const {
  const auto found = std::ranges::lower_bound(support_, budget);
  return found != support_.end() && *found == budget ? steepest_descent_[found - support_.begin()] : 0;
}

double CutPool::evaluate(int cut, std::span<const double> point) const {
  double sum = intercept(cut);
  for (int k = 0; k < count(support_); ++k) sum += slope(cut, k) * point[support_[k]];
  return sum;
}

CutPool::Highest CutPool::highest(std::span<const double> point) const {
  return size() == 0 ? Highest{} : scan(numbers_, support_, point);
}

double CutPool::value(std::span<const double> point) const {
  return std::max(floor_, highest(point).value);
}

}  // namespace pfsddp::engine
