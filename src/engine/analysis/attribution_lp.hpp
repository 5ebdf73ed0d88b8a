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
//
// All this concerns the tier of e. Later tiers are free. Earlier ones are held to the policy's violation, in
// sum and at worst, in all LPs but the first. So two more come after that one:
//
//   held    = min V_e                                              the unavoidable and outranked parts
//             min sum (V_r - a_r)+  over earlier tiers, let go,   s.t. V_e <= alone     what it gave way to
//
// and `held` takes the place of `alone` in the last.
#pragma once

#include <map>
#include <optional>

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

class AttributionLp {
 public:
  // A hard constraint that `actual` leaves out is met. `guarded` has the policy's worst violations, if
  // it puts those first, and is else empty.
  AttributionLp(const Inquiry& inquiry, SubtreeLp subtree, const std::map<EntityIndex, double>& actual,
                std::span<const TierViolation> guarded);

  // Fills in `attribution` from its entity and violation. False if the solver gave up.
  bool split(Attribution& attribution);

 private:
  // The row  V - excess <= allowed.
  struct Total {
    enum class Of { constraint, worst_scenario, whole_tier };
    Of kind = Of::constraint;
    int tier = 0;
    std::optional<EntityIndex> entity{};  // Of a constraint.
    int row = 0;
    int excess = 0;
    double unit = 1;  // Its own, since weights and chances may differ by many orders of magnitude.
    double actual = 0;
  };
  using Limits = std::vector<double>;  // One for each total, in its unit.

  lp::Program add_totals(const std::map<EntityIndex, double>& actual, std::span<const TierViolation> guarded);
  void set_limit(const Total& total, double allowed, double most_excess, double cost);
  [[nodiscard]] static bool competes(const Total& total, const Total& own);
  template <class Terms>
  bool solve_widening(const Total& own, const Terms& terms);
  bool solve_alone(const Total& own);
  bool solve_held(const Total& own);
  bool find_higher_rivals(const Total& own, double alone, Attribution& attribution);
  bool split_within_tier(const Total& own, const lp::Solution& held, Attribution& attribution);
  [[nodiscard]] std::vector<double> excesses() const;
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
