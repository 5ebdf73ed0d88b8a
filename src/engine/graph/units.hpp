// The units that the engine computes in. A scaled number times its unit is the user's.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::engine {

// Each tier has its own, since its weights say nothing about those of another.
struct TierUnits {
  double violation = 1;
  // The largest cost over the smallest weight, both scaled: the order of what violation can save.
  double exchange_rate = 1;
  double least_weight = 1;  // Scaled.
};

struct Units {
  // By stage. An entity has one unit in all stages, so a state is passed on as it is.
  std::vector<IndexedVector<ColumnIndex, double>> column{};
  std::vector<IndexedVector<RowIndex, double>> row{};
  double cost = 1;  // Negative when maximising: the engine always minimises.
  std::vector<TierUnits> tiers{};
};

// `penalty` is the price of violation, if the cost is to include one, else 0.
Units choose_units(const Problem& problem, double penalty);

// The entity of a column. For an incoming one, that of the state which feeds it.
EntityIndex entity_behind(const Problem& problem, int stage, ColumnIndex column);

// For each number of `field`, its largest finite size in any outcome.
std::vector<double> largest_sizes(const Stage& stage, Field field);

}  // namespace pfsddp::engine
