#include "engine/graph/objectives.hpp"

namespace pfsddp::engine {

Objectives::Objectives(const Units& units) : list_{{ObjectiveKind::constraints, 0, 1}} {
  for (int tier = 0; tier < count(units.tiers); ++tier) {
    list_.push_back({ObjectiveKind::worst_violation, tier, units.tiers[tier].violation});
    list_.push_back({ObjectiveKind::expected_violation, tier, units.tiers[tier].violation});
  }
  list_.push_back({ObjectiveKind::cost, 0, units.cost});
}

}  // namespace pfsddp::engine
