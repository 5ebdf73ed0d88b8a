// The changes in the least violation and in the cost, against finite differences of whole solves.
#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "engine/run/solve.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

using Shift = std::function<void(Problem&, double)>;

// Each tier's expected violation, and then the cost. None without an optimum.
std::optional<std::vector<double>> optima_of(const Problem& problem) {
  const Result result = solve(problem, {.method = Method::extensive});
  if (result.stop != Stop::converged) return std::nullopt;
  std::vector<double> optima;
  for (const TierViolation& tier : result.evaluation->tiers) optima.push_back(tier.expected);
  optima.push_back(result.evaluation->cost);
  // A kink in a worst path is one in all that follows it.
  for (const TierBound& tier : result.tiers) optima.push_back(tier.least);
  return optima;
}

// None at a kink.
std::optional<std::vector<double>> slopes_of(const Problem& problem, const std::vector<double>& optima,
                                             const Shift& shift) {
  constexpr double step = 1e-3;
  std::vector<std::vector<double>> sides;
  for (const double change : {step, -step}) {
    Problem shifted = problem;
    shift(shifted, change);
    std::optional<std::vector<double>> other = optima_of(shifted);
    if (!other) return std::nullopt;
    for (int k = 0; k < count(optima); ++k) (*other)[k] = ((*other)[k] - optima[k]) / change;
    sides.push_back(std::move(*other));
  }
  const auto agree = [](double up, double down) { return std::abs(up - down) <= 1e-4 * (1 + std::abs(up)); };
  return std::ranges::equal(sides[0], sides[1], agree) ? std::optional(sides[0]) : std::nullopt;
}

void shift_row(Stage& stage, RowIndex row, double change) {
  stage.base.row_lower[row] += change;
  stage.base.row_upper[row] += change;
  for (Outcome& outcome : stage.outcomes) {
    for (Change& entry : outcome.changes) {
      if (entry.position == row.value && (entry.field == Field::row_lower || entry.field == Field::row_upper))
        entry.value += change;
    }
  }
}

struct MarginalsCensus {
  int checked = 0;
  int with_violation = 0;
  int unlike_the_dual = 0;
};

// Of the initial state, and of the rows of the first `stages`.
void check_changes(const Problem& problem, const Evaluation& found, int stages, MarginalsCensus& census) {
  const std::vector<double> optima = optima_of(problem).value();
  const auto check = [&](int t, const Shift& shift, double dual, const auto& mean_of) {
    const std::optional<std::vector<double>> slopes = slopes_of(problem, optima, shift);
    if (!slopes) return;
    const int cost = tier_count(problem);
    for (int k = 0; k <= cost; ++k) {
      const double discount = k == cost ? problem.stages[t].discount : 1;
      CHECK(discount * mean_of(found.stages[t].changes.at(k)) == doctest::Approx((*slopes)[k]).epsilon(1e-3));
    }
    ++census.checked;
    census.with_violation += std::abs((*slopes)[cost - 1]) > 1e-3 ? 1 : 0;
    census.unlike_the_dual += std::abs(problem.stages[t].discount * dual - (*slopes)[cost]) > 0.1 ? 1 : 0;
  };
  for (int k = 0; k < count(problem.initial_state); ++k) {
    CAPTURE(k);
    check(
        0, [&](Problem& shifted, double change) { shifted.initial_state[k] += change; },
        found.stages[0].state_values[k].mean,
        [&](const Marginals<Spread>& changes) { return changes.states[k].mean; });
  }
  for (int t = 0; t < std::min(stages, count(problem.stages)); ++t) {
    for (RowIndex i; i < problem.stages[t].rows.end_index(); ++i) {
      CAPTURE(t);
      CAPTURE(i.value);
      check(
          t, [&](Problem& shifted, double change) { shift_row(shifted.stages[t], i, change); },
          found.stages[t].duals[i].mean,
          [&](const Marginals<Spread>& changes) { return changes.rows[i].mean; });
    }
  }
}

// `best_duals` takes them from the extensive form, for every stage. A stage LP's are those of the whole
// problem only in a first stage that is certain.
MarginalsCensus check_random_problems(bool best_duals) {
  MarginalsCensus census;
  for (int seed = 14'000; seed < (testing::is_sanitized ? 14'012 : 14'080); ++seed) {
    CAPTURE(seed);
    const Problem problem =
        random_problem(seed, {.family = seed % 4 == 0 ? Family::matrices : Family::strict_rivers,
                              .stochastic = seed % 3 != 0,
                              .maximize = seed % 5 == 0,
                              .markov = seed % 2 == 0,
                              .most_stages = 3,
                              .most_tiers = 1 + seed / 4 % 3});
    if (!best_duals && problem.stages.front().outcomes.size() > 1) continue;
    const Result result = solve(problem, {.gap = 1e-8, .threads = 1, .best_duals = best_duals});
    if (result.stop != Stop::converged || result.evaluation->tiers.back().worst == 0) continue;
    check_changes(problem, *result.evaluation, best_duals ? 3 : 1, census);
  }
  return census;
}

TEST_CASE(
    "on truly infeasible problems, the changes are the finite differences of whole solves, away from kinks") {
  const int share = testing::is_sanitized ? 10 : 1;
  for (const bool best_duals : {true, false}) {
    CAPTURE(best_duals);
    const MarginalsCensus census = check_random_problems(best_duals);
    CHECK(census.checked >= 150 / share);
    CHECK(census.with_violation >= 60 / share);
    CHECK(census.unlike_the_dual >= 30 / share);
  }
}

}  // namespace
}  // namespace pfsddp::test
