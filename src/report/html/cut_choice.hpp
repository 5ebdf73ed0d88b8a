// Which of a node's cuts a page shows, when there is no room for all.
#pragma once

#include <span>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp::report::html {

// An incoming state, as the slices see it.
struct Axis {
  double held = 0;  // Its value while another state moves.
  double low = 0;
  double high = 0;
  Spread visited{};
};

// The kinds of cut. Each may depend on the budgets that those before it set.
enum class Role { induced, violation, block, cost };

struct ShownCut {
  const SavedCut* cut = nullptr;
  Role role = Role::cost;
  int family = 0;  // Of a block, its number. Of a violation, its place in SavedCut::budget_slopes.
  int arrival = 0;
  double height = 0;  // With every state held, and no budget.
};

// Family by family. Without `arrivals`, each came in iteration 0.
std::vector<ShownCut> cuts_of(const NodeCuts& node, const Arrivals* arrivals, std::span<const Axis> axes);

// About how many bytes the cut takes on the page.
std::size_t bytes_of(const SavedCut& cut);

// As many as fit in `room`, in their order: first those that most often form the final functions along the
// axes, then others from all through the training.
std::vector<ShownCut> choose(const std::vector<ShownCut>& cuts, std::span<const Axis> axes, Sense sense,
                             std::size_t room);

}  // namespace pfsddp::report::html
