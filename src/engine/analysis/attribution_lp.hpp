// A subtree LP with a row for each hard constraint's mean weighted violation V_r, where the policy has a_r.
// Three LPs split the violation of hard constraint e by cause:
//
//   alone   = min V_e                                    the unavoidable part
//   forced  = min V_e           s.t. V_r <= a_r          that and the traded part
//             min sum (V_r - a_r)+  s.t. V_e <= alone    what it was traded against
//
// The violation of the worst scenario counts as one more V_r, if the policy puts that first.
#pragma once

#include <map>
#include <optional>

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

class AttributionLp {
 public:
  // A hard constraint that `actual` leaves out is met.
  AttributionLp(const Inquiry& inquiry, SubtreeLp subtree, const std::map<EntityIndex, double>& actual,
                std::optional<double> worst);

  // Fills in `attribution` from its entity and violation. False if the solver gave up.
  bool split(Attribution& attribution);

 private:
  // The row  V - excess <= allowed.
  struct Total {
    std::optional<EntityIndex> entity{};  // None for the worst scenario.
    int row = 0;
    int excess = 0;
    double unit = 1;  // Its own, since weights and chances may differ by many orders of magnitude.
    double actual = 0;
  };

  lp::Program add_totals(const std::map<EntityIndex, double>& actual, std::optional<double> worst);
  void set_limit(const Total& total, double allowed, double most_excess, double cost);
  template <class Terms>
  bool solve_widening(const Terms& terms);
  bool find_rivals(const Total& own, double alone, Attribution& attribution);
  template <class Allowed>
  std::optional<Conflict> conflict_in(const std::vector<double>& dual, const Allowed& allowed);

  const Inquiry& inquiry_;
  SubtreeLp subtree_;
  std::vector<Total> totals_;
  lp::Solver solver_;
};

}  // namespace pfsddp::engine
