// A stage's two LPs, as they stand before any cut has been learned.
#pragma once

#include <string_view>

#include "formats/write/named_lp.hpp"
#include "formats/write/stage_copy.hpp"
#include "problem/problem.hpp"

namespace pfsddp::formats {

// Numbered as the paper's two steps.
enum class StageObjective { violation = 1, cost = 2 };

// With s the slacks of the hard rows and w their weights, subject to the stage's rows and bounds:
//
//   violation   minimise  w's + future_violation
//   cost        optimise  discount x cost + future_cost   s.t.  w's + future_violation <= budget
//
// `stage` and `outcome` are positions. Incoming states are fixed at their initial values. `budget` is a
// column. In a repeating problem, w includes the discount too.
NamedLp stage_lp(const Problem& problem, int stage, int outcome, StageObjective objective);

// What every step of a stage starts from, with or without cuts: the stage's own columns and rows.
class StepDraft {
 public:
  // `aim` ends the first comment.
  StepDraft(const Problem& problem, int stage, int outcome, int step, std::string_view aim);

  [[nodiscard]] const StageCopy& copy() const { return copy_; }
  [[nodiscard]] const std::string& name(ColumnIndex column) const { return program_.columns[column].name; }

  void comment(std::string text) { program_.comments.push_back(std::move(text)); }
  ColumnIndex add_column(std::string_view wanted, double lower, double upper, double cost = 0);
  void add_row(std::string_view wanted, std::vector<Term> terms, Relation relation, double right_hand_side);
  void set_upper(ColumnIndex column, double upper) { program_.columns[column].upper = upper; }

  // Minimises violation + future, where the first is w's or a part of it.
  void aim_at_violation(const std::vector<Term>& violation, ColumnIndex future);

  // Optimises the stage's own cost, with w's at `penalty` a unit.
  void aim_at_cost(double penalty = 0);

  // Adds the row  violation + future <= budget,  and gives that budget's column, which lies in [lower,
  // upper].
  ColumnIndex add_budget(const std::string& wanted, std::vector<Term> violation, ColumnIndex future,
                         double lower, double upper);

  NamedLp finish() &&;

 private:
  const Problem& problem_;
  const Stage& stage_;
  StageCopier copier_;
  NamedLp program_;
  StageCopy copy_;
};

}  // namespace pfsddp::formats
