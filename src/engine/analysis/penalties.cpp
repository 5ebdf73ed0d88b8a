#include "engine/analysis/penalties.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

// Over the outcomes in which the row applies. Infinite for an ordinary constraint.
IndexedVector<RowIndex, double> least_weights(const Stage& stage) {
  IndexedVector<RowIndex, double> least(stage.rows.size(), infinity);
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    const StageValues values = realize(stage, outcome);
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (applies(values, i) && values.weight[i] > 0) least[i] = std::min(least[i], values.weight[i]);
    }
  }
  return least;
}

double rate_of_coefficients(const Problem& problem) {
  double cost = 0;
  double weight = infinity;
  for (const Stage& stage : problem.stages) {
    for (const double size : largest_sizes(stage, Field::cost_coefficient)) cost = std::max(cost, size);
    for (const double least : least_weights(stage)) weight = std::min(weight, least);
  }
  return cost / weight > 0 ? cost / weight : 1;
}

double rate_of_duals(const Problem& problem, const Evaluation& evaluation) {
  double rate = 0;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const IndexedVector<RowIndex, double> weights = least_weights(stage);
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      const Spread& dual = evaluation.stages[t].duals[i];
      rate = std::max(rate, stage.discount * std::max(-dual.min, dual.max) / weights[i]);
    }
  }
  return rate;
}

}  // namespace

ExchangeRate exchange_rate(const Problem& problem, const Comparison& comparison) {
  using Source = ExchangeRate::Source;
  const ExchangeRate guess{rate_of_coefficients(problem), Source::coefficients};
  const bool solved =
      comparison.extensive_form().result && comparison.extensive_form().result->stop == Stop::converged;
  const Evaluation* evaluation = evaluation_of(solved ? comparison.extensive_form() : comparison.pf());
  const double rate = evaluation != nullptr ? rate_of_duals(problem, *evaluation) : 0;
  return rate > tolerance::least_exchange_rate * guess.value
             ? ExchangeRate{rate, solved ? Source::extensive_form : Source::pf}
             : guess;
}

double penalty_at(Grade grade, double rate) {
  const double least = 2 * rate * (1 - tolerance::exchange_rate_noise);
  int exponent = static_cast<int>(std::floor(std::log10(least)));
  const double leading = least / std::pow(10.0, exponent);
  const double digit = leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
  if (grade == Grade::low) exponent -= 2;
  if (grade == Grade::huge) exponent += 4;
  // Negative powers of ten are not exact, and 0.05 should read as such.
  const double power = std::pow(10.0, std::abs(exponent));
  // The limit is the most that --penalty takes, so that `solve` can repeat any row.
  return std::min(exponent < 0 ? digit / power : digit * power, limits::magnitude);
}

}  // namespace pfsddp::engine
