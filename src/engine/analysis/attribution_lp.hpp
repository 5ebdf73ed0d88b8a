// An excerpt with a row for each rule's mean weighted violation V_r, against what the policy has of it, a_r.
// Three LPs split a rule e's violation by cause:
//
//   alone   = min V_e                                    the unavoidable part
//   forced  = min V_e           s.t. V_r <= a_r          that and the traded part
//             min sum (V_r - a_r)+  s.t. V_e <= alone    whom it was traded against
//
// The violation of the worst scenario counts as one more rule r, if the policy puts that first.
#pragma once

#include <map>
#include <optional>

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

class AttributionLp {
 public:
  // A rule that `actual` leaves out is met.
  AttributionLp(const Inquiry& inquiry, SubtreeLp subtree, const std::map<EntityIndex, double>& actual,
                std::optional<double> worst);

  // Fills in `attribution` from its entity and violation. False if the solver gave up.
  bool split(Attribution& attribution);

 private:
  // The row  V - excess <= allowed.
  struct Account {
    std::optional<EntityIndex> entity{};  // None for the worst scenario.
    int row = 0;
    int excess = 0;
    double unit = 1;  // Its own, since weights and chances may differ by many orders of magnitude.
    double actual = 0;
  };

  lp::Program open_accounts(const std::map<EntityIndex, double>& actual, std::optional<double> worst);
  void set_terms(const Account& account, double allowed, double most_excess, double cost);
  template <class Terms>
  bool solve_with_leeway(const Terms& terms);
  bool find_rivals(const Account& own, double alone, Attribution& attribution);
  template <class Excuse>
  std::optional<Conflict> conflict_in(const std::vector<double>& dual, const Excuse& excuse);

  const Inquiry& inquiry_;
  SubtreeLp subtree_;
  std::vector<Account> accounts_;
  lp::Solver solver_;
};

}  // namespace pfsddp::engine
