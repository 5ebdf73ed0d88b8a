// Problems made without the compiler, so that the engine is tested on its own.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::test {

using Terms = std::vector<std::pair<int, double>>;

// One stage under one outcome. All outcomes of a stage must make the same calls with the same columns.
class Sheet {
 public:
  struct State {
    int before = 0;
    int after = 0;
  };

  // Columns 0 to states - 1 are incoming. Call `state` once for each, first.
  explicit Sheet(int states);

  State state(double lower, double upper, double cost = 0);
  int variable(double lower, double upper, double cost = 0);
  void constraint(const Terms& terms, double lower, double upper) { hard(terms, lower, upper, 0); }
  void hard(const Terms& terms, double lower, double upper, double weight = 1);
  void add_constant_cost(double cost) { stage_.base.cost_constant.front() += cost; }

  [[nodiscard]] const Stage& stage() const { return stage_; }

 private:
  Stage stage_;
};

// Appends a stage whose outcomes do not depend on the past. They are equally likely unless said otherwise.
Stage& add_stage(Problem& problem, const std::vector<Sheet>& outcomes,
                 std::vector<double> probabilities = {});

// The problem with every number of `field` multiplied by `factor`.
Problem scaled(Problem problem, Field field, double factor);
Problem with_costs_scaled(const Problem& problem, double factor);

}  // namespace pfsddp::test
