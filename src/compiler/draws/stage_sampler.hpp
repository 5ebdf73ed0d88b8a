// A Latin hypercube sample of a stage's draws, for --samples. It never runs through all their outcomes.
#pragma once

#include <functional>
#include <vector>

#include "compiler/draws/distribution.hpp"

namespace pfsddp::compiler {

// Both functions work after the outcome that the evaluator recalls. All nodes use the same levels, so a draw
// that ignores the past has the same sample after each.
class StageSampler {
 public:
  StageSampler(int stage, const std::vector<Draw>& draws, const Sampling& sampling, Workspace& work)
      : stage_(stage), draws_(draws), sampling_(sampling), work_(work) {}

  // Whether the draws have more joint results than the sample has points.
  bool is_needed();

  // Sets the evaluator's draws to each distinct point in turn, and calls `visit` with its probability. False
  // as soon as `visit` is.
  bool for_each_point(const std::function<bool(double)>& visit);

 private:
  struct Table {
    DiscreteDistribution distribution{};
    std::vector<double> running_sums{};
    std::vector<double> levels{};  // By point.
  };

  // Given the draws before. These must have their tables.
  Table& table_of(int draw);
  void set_result(int draw, int result);

  int stage_;
  const std::vector<Draw>& draws_;
  Sampling sampling_;
  Workspace& work_;
  std::vector<Table> tables_;
};

}  // namespace pfsddp::compiler
