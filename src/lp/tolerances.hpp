// Every tolerance of the LP layer. They apply to scaled programs (scaling.hpp), whose coefficients are near 1
// and whose typical bounds are near 64, and are absolute unless they say otherwise.
//
// All are round figures. Each comment says why its order of magnitude suits doubles, whose relative rounding
// error is about 1e-16.
#pragma once

namespace pfsddp::lp {

// The simplex codes' primal and dual feasibility tolerance. It is tighter than Clp's default of 1e-7, because
// one solve's optimum becomes a bound or a cut in the next, and the errors add up over the stages.
inline constexpr double tolerance = 1e-9;

// The check of a solution (check.hpp) recomputes its residuals, with rounding errors of its own. So it allows
// more than the simplex was asked for.
inline constexpr double strict_check_tolerance = 10 * tolerance;

// Many reduced costs that are each within the tolerance can add up to a duality gap that fails the check. So
// a warm simplex whose solution fails it runs once more, with this.
inline constexpr double refining_tolerance = tolerance / 100;

// A solve that fails is retried with tolerances that grow by factors of ten: see Solver::solve.
inline constexpr double retry_tolerance = 10 * tolerance;
inline constexpr double retry_check_tolerance = 100 * tolerance;
inline constexpr double late_retry_tolerance = 100 * tolerance;

// The simplex's tolerance in the last attempt, and that of its check. No looser solution is accepted.
inline constexpr double last_resort_tolerance = 1e-6;
inline constexpr double last_resort_check_tolerance = 2 * last_resort_tolerance;

// The rounding error of a sum grows with its terms. The check allows a residual of
//   tolerance x (1 + cancellation_share x the sum of the terms' sizes),
// which at the strict tolerance is a relative error of 1e-12.
inline constexpr double cancellation_share = 1e-4;

// The check allows a duality gap of
//   tolerance x (absolute_gap_factor + relative_gap_factor x |objective| + cancellation_share x terms).
// The gap is a sum of multiplier x distance, so the first is of the order of a typical bound. The second is a
// relative error of 1e-9 at the strict tolerance.
inline constexpr double absolute_gap_factor = 100;
inline constexpr double relative_gap_factor = 0.1;

// A reduced cost that is at most this share of the terms that sum to it is rounding error, and counts as 0.
// That is some hundreds of roundings.
inline constexpr double zero_reduced_cost = 1e-13;

// A multiplier within the tolerance is left out of the duality gap if its bound is this much farther from the
// solution than the solution's own size, as is a 1e10 written for infinity. Such a distance, over a hundred
// typical bounds, would magnify the multiplier's rounding error.
inline constexpr double far_distance = 1e4;

// Cbc takes a value this near to a whole number for one. Times a large coefficient, such a fraction can meet
// a row that the whole number does not, so a second search allows less.
inline constexpr double whole_tolerance = 1e-8;
inline constexpr double cautious_whole_tolerance = 1e-11;

// Where one step of an integer column moves a row by this many units of its continuous columns, a fraction
// that passes for whole moves it by a hundredth of one.
inline constexpr double big_m_ratio = 1e6;

// Cbc's optimum, and that of the LP with its integers fixed, agree if they differ by no more than this share.
inline constexpr double integer_gap = 1e-8;

// Beside a quantity larger than this, a sum's rounding error exceeds `tolerance`.
inline constexpr double far_quantity = 1e7;

// A warm simplex does not pivot on an entry this small. It may be the rounding error of a zero, and
// dividing by it would magnify the errors in the basis inverse.
inline constexpr double least_pivot = 1e-9;

// An entry this small, in the basis inverse or in a column multiplied by it, is taken for the rounding error
// of a zero: some tens of roundings of numbers near 1. Dropping it keeps the updates sparse.
inline constexpr double drop_tolerance = 1e-14;

// The sparse simplex moves each cost by one to two times this, to break ties. It is well above the tolerance,
// below which ties would remain, and small enough that the true optimum is then only a few pivots away.
inline constexpr double cost_perturbation = 100 * tolerance;

// A steepest-edge weight is a squared norm. Rounding could make its update negative, so it is held above
// this.
inline constexpr double least_edge_weight = 1e-4;

}  // namespace pfsddp::lp
