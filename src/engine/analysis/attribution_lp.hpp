// A subtree LP with a row for each hard constraint's mean weighted violation V_r, where the policy has a_r.
// These LPs split the violation of hard constraint e by cause:
//
//   alone   = min V_e                                              the unavoidable part
//   capped  = min V_e                     s.t. V_r <= a_r          what cannot go for free
//   best    = V_e at  min sum V_r + V_e                            what the least total keeps of that
//   forced  = V_e at  min sum (V_r - a_r)+ + V_e   s.t. V_e <= best    the unavoidable and traded parts
//             min sum (V_r - b_r)+        s.t. V_e <= alone        what it was traded against
//
// Here b_r is the larger of a_r and the V_r behind `forced`. For an optimal policy and the whole problem,
// capped = best = forced. Otherwise they take out the trades that would save more than they add.
//
// If the policy puts the worst scenario first, its violation is held to the policy's in the middle three LPs,
// and counts as one more V_r in the last.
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
  using Limits = std::vector<double>;  // One for each total, in its unit.

  lp::Program add_totals(const std::map<EntityIndex, double>& actual, std::optional<double> worst);
  void set_limit(const Total& total, double allowed, double most_excess, double cost);
  template <class Terms>
  bool solve_widening(const Terms& terms);
  bool solve_alone(const Total& own);
  bool solve_capped(const Total& own, const Limits& limits);
  bool solve_exchange(const Total& own, double most, bool counts_savings);
  double drop_losing_trades(const Total& own, double capped, Limits& limits);
  [[nodiscard]] std::vector<Rival> rivals_in(const std::vector<double>& rises) const;
  bool find_rivals(const Total& own, double alone, const Limits& limits, Attribution& attribution);
  template <class Allowed>
  std::optional<Conflict> conflict_in(const std::vector<double>& dual, const Allowed& allowed);

  const Inquiry& inquiry_;
  SubtreeLp subtree_;
  std::vector<Total> totals_;
  std::vector<int> path_rows_;  // Those that define the violation of the worst scenario.
  lp::Solver solver_;
};

}  // namespace pfsddp::engine
