// Keeps a problem within the limits on its size and its work, and finds out early if it will not stay so.
#pragma once

#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// Sizes are in numbers to be stored. Each check that fails is logged.
class SizeBudget {
 public:
  explicit SizeBudget(Workspace& work);

  // Whether the stages can hold what is declared, whatever the data. It needs only the sizes of the indices.
  bool admits_declarations();

  // Whether the stage under way can be finished. It has `settled` numbers, and `growth` more from a `share`
  // of some rows or outcomes, of which the rest is taken to be alike.
  bool admits_growth(double settled, double growth, double share);

  // Whether all outcomes or all stages can be evaluated, if they are like the `share` that is done.
  bool admits_work(Pace& pace, double share);

  // Counts a finished stage, and says whether the rest can follow.
  bool admits(const Stage& stage);

 private:
  bool require(double size, bool is_foreseen);

  Workspace& work_;
  bool stages_are_alike_;
  Pace stage_pace_;
  int stages_done_ = 0;
  double used_ = 0;
  double smallest_stage_ = infinity;  // After the first, which often has one outcome only.
};

}  // namespace pfsddp::compiler
