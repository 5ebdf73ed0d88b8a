// The integer part of a decision. Each objective is minimised in turn over whole values, within the optima of
// those before it, as steps 1 and 2 do for an LP.
#pragma once

#include <vector>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// False if there are no whole values to be had, and the stage's result then says why.
bool choose_integers(StageSolve& stage, std::vector<double>& values);

// Marks the result infeasible for lack of whole values, as yet without a cut.
void record_no_whole_decision(StageSolve& stage);

// While it lives, the LP has other costs.
class CostChange {
 public:
  explicit CostChange(StageLp& lp) : solver_(lp.solver()) {}
  CostChange(const CostChange&) = delete;
  CostChange& operator=(const CostChange&) = delete;
  ~CostChange();

  void add(int column, double cost);
  void clear_all();

 private:
  lp::Solver& solver_;
  std::vector<lp::Term> before_;
};

}  // namespace pfsddp::engine
