// How strict the decisions are, on a large tree with many states, where some violation is unavoidable.
//
// The feasibility cuts of such a problem stay rough. A strict decision pays any cost to lower them by the
// least amount, though most of that amount is their error. Yet the stopping test lets the expected violation
// pass its bound by the gap. So a decision may overspend its budget for the expected violation, at the price
//
//   |cost bound| / (8 x gap x violation bound),
//
// at which using all of that room would have to save an eighth of the cost. The test itself is unchanged. One
// that finds too much violation raises the price. Early on, rough cuts are the more likely cause of that, so
// one that finds most of the room unused lowers the price again.
#pragma once

#include "engine/sddp/evaluator.hpp"

namespace pfsddp::engine {

class ViolationPrice {
 public:
  ViolationPrice(TrainingState& training, const Settings& settings);

  // Sets Policy::violation_price from the bounds as they stand.
  void update();
  void note(const UpperBounds& upper);

 private:
  TrainingState& training_;
  double gap_;
  ByBudget first_ceilings_;  // Those of the safeguards while there is no price.
  double factor_ = 1;
};

}  // namespace pfsddp::engine
