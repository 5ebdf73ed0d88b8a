// What a comparison of the methods on one problem found.
#pragma once

#include <optional>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp {

// Why a penalty was tried.
enum class Grade { given, low, fair, huge };

// The mean of a difference taken scenario by scenario, and the half-width of its 95% interval.
struct Difference {
  double mean = 0;
  double half_width = 0;
};

// How far the duals of a declared `constraint` are from the extensive form's. See analysis/price_error.hpp.
struct PriceError {
  SymbolIndex symbol{};
  double error = 0;
};

// One row of the table.
struct Contender {
  Method method = Method::pf;
  double penalty = 0;  // These two are for Method::penalty.
  Grade grade = Grade::given;

  // None if an interruption came first. It has no policy, and its evaluation is on the common scenarios.
  std::optional<Result> result{};
  std::optional<double> price_error{};  // Over all of `price_errors`.
  std::vector<PriceError> price_errors{};
  bool has_whole_prices = false;  // They are of its own problem's extensive form, and not its stage LPs'.
  std::optional<Difference> extra_cost{}, extra_violation{};  // Over pf's, on a sample.
};

// What a unit of weighted violation is worth in money. The penalties that are not given derive from it.
struct ExchangeRate {
  enum class Source { extensive_form, pf, coefficients };
  double value = 1;
  Source source = Source::coefficients;
};

struct Comparison {
  std::vector<Contender> rows{};  // The extensive form, the penalties from low to high, paper, and pf.
  std::optional<ExchangeRate> rate{};
  std::optional<int> sample{};  // The number of common scenarios, unless they are the whole tree.
  bool prices_ranged = false;   // See analysis/price_ranges.hpp.
  bool interrupted = false;

  [[nodiscard]] const Contender& extensive_form() const { return rows.front(); }
  [[nodiscard]] const Contender& pf() const { return rows.back(); }
};

// Null unless the row has one.
inline const Evaluation* evaluation_of(const Contender& row) {
  return row.result && row.result->evaluation ? &*row.result->evaluation : nullptr;
}

}  // namespace pfsddp
