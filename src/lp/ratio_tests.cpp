#include "lp/ratio_tests.hpp"

#include <array>
#include <limits>

#include "lp/vectorized.hpp"

namespace pfsddp::lp {
namespace {

constexpr std::size_t lanes = 8;  // Of the widest vector of doubles.

// Writes each variable's ratio, or infinity if it is no candidate. Returns the least reach of those that can
// remove the whole infeasibility alone. No step goes beyond that.
PFSDDP_VECTORIZED double write_ratios(const DualRatioTest::Step& step, std::span<const double> row,
                                      double* ratios) {
  const double* const rise = step.variables.rise.data();
  const double* const fall = step.variables.fall.data();
  const double* const reduced_cost = step.reduced_cost.data();
  const double direction = std::copysign(1.0, step.excess);
  const double infeasibility = std::abs(step.excess);
  const double slack = step.tolerance / 2;
  double longest = unlimited;
#pragma omp simd reduction(min : longest)
  for (std::size_t j = 0; j < row.size(); ++j) {
    const double rate = direction * row[j];
    const double up = rise[j];
    const double down = fall[j];
    const double room = rate > least_pivot ? up : rate < -least_pivot ? down : 0;
    const double inverse = 1 / rate;
    const double quotient = reduced_cost[j] * inverse;
    const double ratio = quotient > 0 ? quotient : 0;
    ratios[j] = room > 0 ? ratio : unlimited;
    const double reach = ratio + slack * std::abs(inverse);
    const double limit = std::abs(rate) * room >= infeasibility ? reach : unlimited;
    longest = limit < longest ? limit : longest;
  }
  return longest;
}

// Lists the entries of `row` whose ratio is at most `longest`. They are few, so the search first takes the
// least ratio of each lane over several vectors.
PFSDDP_VECTORIZED void list_within(double longest, std::span<const double> ratios, const double* row,
                                   std::vector<Term>& listed) {
  for (std::size_t first = 0; first < ratios.size(); first += lanes * lanes) {
    std::array<double, lanes> least{};
    least.fill(unlimited);
    for (std::size_t next = first; next < first + lanes * lanes; next += lanes) {
#pragma omp simd
      for (std::size_t k = 0; k < lanes; ++k)
        least[k] = ratios[next + k] < least[k] ? ratios[next + k] : least[k];
    }
    for (std::size_t k = 0; k < lanes; ++k) {
      if (least[k] > longest) continue;
      for (std::size_t j = first + k; j < first + lanes * lanes; j += lanes) {
        if (ratios[j] <= longest) listed.push_back({static_cast<int>(j), row[j]});
      }
    }
  }
}

}  // namespace

int DualRatioTest::entering(const Step& step, std::span<const double> row) {
  ratios_.resize((row.size() / (lanes * lanes) + 1) * lanes * lanes);
  std::fill(ratios_.begin() + std::ssize(row), ratios_.end(), unlimited);
  const double longest = write_ratios(step, row, ratios_.data());
  shortlist_.clear();
  list_within(std::min(longest, std::numeric_limits<double>::max()), ratios_, row.data(), shortlist_);
  return entering(step, shortlist_);
}

// The loops are written without branches, which would be mispredicted.
int DualRatioTest::entering(const Step& step, std::span<const Term> row) {
  if (candidates_.size() < row.size()) candidates_.resize(row.size());
  const double direction = std::copysign(1.0, step.excess);
  const std::array<const double*, 2> rooms{step.variables.fall.data(), step.variables.rise.data()};
  Candidate* last = candidates_.data();
  for (const auto [j, entry] : row) {
    const double rate = direction * entry;
    const double room = rooms[rate > 0 ? 1 : 0][j];
    last->variable = j;
    last->rate = rate;
    last->relief = std::abs(rate) * room;
    last += static_cast<int>(std::abs(rate) > least_pivot) & static_cast<int>(room > 0);
  }
  const std::span candidates(candidates_.data(), last);
  double longest = unlimited;
  for (Candidate& candidate : candidates) {
    const double inverse = 1 / candidate.rate;
    candidate.ratio = std::max(0.0, step.reduced_cost[candidate.variable] * inverse);
    candidate.reach = candidate.ratio + step.tolerance / 2 * std::abs(inverse);
    candidate.rate = std::abs(candidate.rate);
    const std::array limits{unlimited, candidate.reach};
    longest = std::min(longest, limits[candidate.relief >= std::abs(step.excess) ? 1 : 0]);
  }
  last = candidates.data();
  for (const Candidate& candidate : candidates) {
    const bool within = candidate.ratio <= longest;
    *last = candidate;
    last += within ? 1 : 0;
  }
  return choose(step, {candidates.data(), last});
}

int DualRatioTest::choose(const Step& step, std::span<Candidate> candidates) {
  flips_.clear();
  double infeasibility = std::abs(step.excess);
  while (!candidates.empty()) {
    double reach = unlimited;
    for (const Candidate& candidate : candidates) reach = std::min(reach, candidate.reach);
    const auto group =
        std::ranges::partition(candidates, [&](const Candidate& c) { return c.ratio > reach; });

    for (const Candidate& candidate : group) infeasibility -= candidate.relief;
    if (infeasibility <= step.tolerance)
      return std::ranges::max_element(group, {}, &Candidate::rate)->variable;
    for (const Candidate& candidate : group) flips_.push_back(candidate.variable);
    candidates = candidates.first(candidates.size() - group.size());
  }
  return -1;
}

}  // namespace pfsddp::lp
