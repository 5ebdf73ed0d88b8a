#include "engine/analysis/price_error.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/graph/tolerances.hpp"
#include "engine/policy/risk.hpp"

namespace pfsddp::engine {
namespace {

// The two sums of the error, both in money.
struct ErrorSums {
  double deviation = 0;
  double right = 0;

  [[nodiscard]] double error(double residue) const {
    if (deviation <= residue) return 0;
    return right <= residue ? infinity : deviation / right;
  }
};

double quantity(const Stage& stage, const StageStatistics& solution, RowIndex row) {
  double sum = 0;
  for (int k = stage.matrix.start[row.value]; k < stage.matrix.start[row.value + 1]; ++k) {
    sum += std::abs(stage.base.coefficient[k] * solution.columns[stage.matrix.column[k]].mean);
  }
  return sum;
}

double price_of(const StageStatistics& stage, RowIndex row) {
  return (stage.changes.empty() ? stage.duals : stage.changes.back().rows)[row].mean;
}

}  // namespace

void measure_prices(const Problem& problem, const Contender& extensive_form, const Result& priced,
                    Contender& row, const PriceRanges& ranges) {
  const Evaluation* reference = evaluation_of(extensive_form);
  const Evaluation* own = priced.evaluation ? &*priced.evaluation : nullptr;
  if (reference == nullptr || own == nullptr || extensive_form.result->stop != Stop::converged) return;
  if (!weighs_every_outcome(problem) || own->infeasible_scenarios > 0) return;

  ErrorSums total;
  std::map<SymbolIndex, ErrorSums> by_symbol;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (symbol_of(problem, stage.rows[i]).kind != SymbolKind::constraint) continue;
      const double amount = stage.discount * quantity(stage, reference->stages[t], i);
      const double right = price_of(reference->stages[t], i);
      // The ranges are those of the duals, which differ from the prices by what the violation's change is
      // worth.
      const double shift = right - reference->stages[t].duals[i].mean;
      const Spread range = ranges.empty() ? Spread{} : ranges[t][i];
      const double price = price_of(own->stages[t], i);
      const double nearest =
          std::clamp(price, std::min(right, range.min + shift), std::max(right, range.max + shift));
      for (ErrorSums* sums : {&total, &by_symbol[problem.entities[stage.rows[i]].symbol]}) {
        sums->deviation += amount * std::abs(price - nearest);
        sums->right += amount * std::abs(right);
      }
    }
  }
  if (by_symbol.empty()) return;
  const double residue = tolerance::relative_rounding * (total.right + std::abs(reference->cost));
  row.price_error = total.error(residue);
  for (const auto& [symbol, sums] : by_symbol) row.price_errors.push_back({symbol, sums.error(residue)});
}

}  // namespace pfsddp::engine
