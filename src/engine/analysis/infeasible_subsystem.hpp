// An irreducible infeasible subsystem: a minimal set of rows and bounds that cannot hold together.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "engine/analysis/subtree_lp.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// Among `rows` of the subtree LP and the bounds of their columns. A slack's upper bound is how far its row
// may be violated. With these written as  a_i'z >= b_i,  it solves
//
//   maximise b'y   s.t.   sum y_i a_i = 0,   sum y_i = 1,   y >= 0.
//
// A positive optimum proves a conflict, and the y_i > 0 of a vertex are a minimal one (Gleeson and Ryan,
// 1990). The objective prefers a conflict that is short and far from holding. None if there is no conflict,
// or if the solver stops.
std::optional<Conflict> minimal_conflict(const Problem& problem, const Units& units, const SubtreeLp& subtree,
                                         std::span<const int> rows, const std::function<bool()>& must_stop);

}  // namespace pfsddp::engine
