// How far a method's marginal prices stray from the extensive form's.
#pragma once

#include "engine/analysis/price_ranges.hpp"
#include "engine/types/comparison.hpp"

namespace pfsddp::engine {

// Fills in the row's price errors, from the prices of `priced`. The right price p* of an ordinary constraint
// in one stage is the change in the least cost, when the least violation follows. A method that has no such
// figure offers its dual. With p the mean of what it offers, and q the sum of the sizes of the constraint's
// terms in the extensive form's mean solution, the error is
//
//   sum(discount q |p - p*|) / sum(discount q |p*|),
//
// where |p - p*| is only the distance to the range of p*, if `ranges` has that. The sums run
// over all such constraints, and over those of each declaration. Both sums are money, so no unit matters. The
// error is infinite if only the second is 0.
//
// There are none without both evaluations, nor where a risk measure gives some outcomes no weight, and so no
// prices, in the extensive form.
void measure_prices(const Problem& problem, const Contender& extensive_form, const Result& priced,
                    Contender& row, const PriceRanges& ranges = {});

}  // namespace pfsddp::engine
