// Single scenarios that show a policy violating a hard constraint, in the user's units.
#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

// A row that a decision violates.
struct RowViolation {
  int stage = 0;  // Index into Problem::stages.
  RowIndex row{};
  double amount = 0;  // Unweighted.
};

// One scenario, as a policy went through it. In a cycle, its stages are steps (problem/cycle.hpp).
struct Trajectory {
  std::vector<int> outcomes{};                  // One for each of Problem::stages.
  std::vector<std::vector<double>> incoming{};  // Likewise.
  std::vector<RowViolation> violations{};       // By stage.
};

// Of the scenarios that were run, the one that violates a hard constraint most.
struct Witness {
  std::shared_ptr<const Trajectory> trajectory{};
  // Of its violations in it. Those of later turns count less, so that an early one is shown.
  double total = 0;
  // By stage and row, its largest violation in any of the scenarios that were run.
  std::map<std::pair<int, RowIndex>, double> largest{};
};

using Witnesses = std::map<EntityIndex, Witness>;

// A hard constraint that some forward pass of training violated.
struct EarlyViolation {
  Witness first{};
  int last_iteration = 0;
};

}  // namespace pfsddp
