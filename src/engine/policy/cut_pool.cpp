#include "engine/policy/cut_pool.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "lp/vectorized.hpp"

namespace pfsddp::engine {
namespace {

constexpr int batch = 16;

// Each cut's sum is taken in the same order by every version, so all give the same bits.
PFSDDP_VECTORIZED CutFamily::Highest scan(std::span<const double> numbers, std::span<const int> support,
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

CutFamily::CutFamily(std::vector<int> support, double floor)
    : support_(std::move(support)), floor_(floor), largest_multiplier_(level_count) {}

std::size_t CutFamily::place(int cut, int field) const {
  return (cut / batch * (support_.size() + 1) + field) * batch + cut % batch;
}

void CutFamily::add(const Affine& cut, int iteration) {
  arrivals_.push_back(iteration);
  if (size_ % batch == 0) {
    // A place not yet taken demands nothing.
    numbers_.insert(numbers_.end(), batch, -infinity);
    numbers_.insert(numbers_.end(), batch * support_.size(), 0);
  }
  numbers_[place(size_, 0)] = cut.intercept;
  for (int k = 0; k < count(support_); ++k) numbers_[place(size_, k + 1)] = cut.slope[support_[k]];
  ++size_;
  for (int level = 0; level < level_count; ++level) {
    largest_multiplier_[level] = std::max(largest_multiplier_[level], -cut.slope[level]);
  }
}

double CutFamily::demand(int cut, std::span<const double> point) const {
  double height = intercept(cut);
  for (int k = 0; k < count(support_); ++k) height += slope(cut, k) * point[support_[k]];
  return height;
}

CutFamily::Highest CutFamily::highest(std::span<const double> point) const {
  return size_ == 0 ? Highest{} : scan(numbers_, support_, point);
}

double CutFamily::height(std::span<const double> point) const {
  return std::max(floor_, highest(point).height);
}

CutPool make_pool(const PolicyGraph& graph, int t) {
  CutPool pool;
  const int first_state = first_state_coordinate(graph);
  if (t == count(graph.subproblems)) {
    pool.families.assign(first_state, CutFamily({}, 0));
    return pool;
  }
  const Subproblem& subproblem = graph.subproblems[t];
  const auto states_and = [&](std::vector<int> support) {
    for (int k = 0; k < subproblem.incoming; ++k) support.push_back(first_state + k);
    return support;
  };
  pool.families.emplace_back(states_and({}), 0);
  pool.families.emplace_back(states_and({}), 0);
  pool.families.emplace_back(states_and({worst_level}), 0);
  pool.families.emplace_back(states_and({worst_level, expected_level}), subproblem.cost_floor);
  for (int block = 0; block < graph.blocks; ++block) {
    std::vector<int> support;
    for (int k = 0; k < subproblem.incoming; ++k) {
      if (subproblem.block_of_incoming.empty() || subproblem.block_of_incoming[k] == block)
        support.push_back(first_state + k);
    }
    pool.families.emplace_back(std::move(support), 0);
  }
  return pool;
}

}  // namespace pfsddp::engine
