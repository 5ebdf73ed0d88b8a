#include "engine/stage/cuts.hpp"

#include <algorithm>
#include <numeric>

namespace pfsddp::engine {

double Affine::at(std::span<const double> point) const {
  return std::inner_product(slope.begin(), slope.end(), point.begin(), intercept);
}

void Affine::add(double factor, const Affine& other) {
  intercept += factor * other.intercept;
  slope.resize(std::max(slope.size(), other.slope.size()));
  for (int k = 0; k < count(other.slope); ++k) slope[k] += factor * other.slope[k];
}

CutFamily::CutFamily(std::vector<int> support, double floor)
    : support_(std::move(support)),
      floor_(floor),
      slopes_(support_.size()),
      largest_multiplier_(level_count) {}

void CutFamily::add(const Affine& cut) {
  intercepts_.push_back(cut.intercept);
  for (int k = 0; k < count(support_); ++k) slopes_[k].push_back(cut.slope[support_[k]]);
  for (int level = 0; level < level_count; ++level) {
    largest_multiplier_[level] = std::max(largest_multiplier_[level], -cut.slope[level]);
  }
}

void CutFamily::evaluate(std::span<const double> point, std::vector<double>& heights) const {
  heights = intercepts_;
  for (int k = 0; k < count(support_); ++k) {
    const double value = point[support_[k]];
    if (value == 0) continue;
    std::transform(heights.begin(), heights.end(), slopes_[k].begin(), heights.begin(),
                   [value](double height, double slope) { return height + slope * value; });
  }
}

double CutFamily::height(std::span<const double> point) const {
  std::vector<double> heights;
  evaluate(point, heights);
  return heights.empty() ? floor_ : std::max(floor_, std::ranges::max(heights));
}

CutPool make_pool(const Chain& chain, int t) {
  CutPool pool;
  const int first_state = first_state_coordinate(chain);
  if (t == count(chain.subproblems)) {
    pool.families.assign(first_state, CutFamily({}, 0));
    return pool;
  }
  const Subproblem& subproblem = chain.subproblems[t];
  const auto states_and = [&](std::vector<int> support) {
    for (int k = 0; k < subproblem.incoming; ++k) support.push_back(first_state + k);
    return support;
  };
  pool.families.emplace_back(states_and({}), 0);
  pool.families.emplace_back(states_and({}), 0);
  pool.families.emplace_back(states_and({worst_level}), 0);
  pool.families.emplace_back(states_and({worst_level, expected_level}), subproblem.cost_floor);
  for (int block = 0; block < chain.blocks; ++block) {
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
