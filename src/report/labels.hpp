// The labels of stages and the units of names, where a model gives them.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::report {

bool has_stage_labels(const Problem& problem);
bool has_units(const Problem& problem);

// The unit of the cost parts that have one, if that is the same for all. Else empty.
std::string money_unit(const Problem& problem);

// The unit of a price or a marginal value, such as `$ per MWh`. Empty if the entity has none.
std::string price_unit(const Problem& problem, EntityIndex entity);

// These three are for a terminal. `2 (February)`; `1-3 (January to March)`; and ` hm3` to follow a figure.
std::string stage_text(const Stage& stage);
std::string stages_text(const Problem& problem, const std::vector<int>& numbers);
std::string unit_suffix(const std::string& unit);

// What one more unit of a state is worth, from the change that it makes in the objective. It is positive if
// the state saves money or earns it, as planners quote a water value.
inline double worth_of(const Problem& problem, double change) {
  return (problem.sense == Sense::minimize ? -change : change) + 0;
}

}  // namespace pfsddp::report
