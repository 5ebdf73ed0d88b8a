#include "engine/graph/objectives.hpp"

#include <algorithm>
#include <cassert>

namespace pfsddp::engine {

Objectives::Objectives(std::vector<Objective> list) : list_(std::move(list)) {
  assert(size() >= 2 && is(constraints, ObjectiveKind::constraints) && is(cost(), ObjectiveKind::cost));
}

Level Objectives::first(ObjectiveKind kind) const {
  const auto found = std::ranges::find(list_, kind, &Objective::kind);
  assert(found != list_.end());
  return static_cast<Level>(found - list_.begin());
}

Objectives objectives_in(const Units& units) {
  return Objectives({{ObjectiveKind::constraints, 1},
                     {ObjectiveKind::worst_violation, units.violation},
                     {ObjectiveKind::expected_violation, units.violation},
                     {ObjectiveKind::cost, units.cost}});
}

}  // namespace pfsddp::engine
