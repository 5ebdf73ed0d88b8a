// How a run of SDDP is set up: the user's settings, completed from the problem's shape.
#pragma once

#include <vector>

#include "engine/stage/stage_solve.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

struct Configuration {
  Method method = Method::pf;
  ViolationMeasure measure = ViolationMeasure::worst;
  std::optional<double> frontier_price{};  // See Settings.
  GraphOptions graph{};

  bool small_tree = false;  // It is evaluated whole, and not on a sample.
  int paths = 1;            // Forward paths in each iteration.
  int solver_slots = 1;
  bool warm_start_order = true;  // The backward pass reorders the outcomes (graph/warm_start_order.hpp).
  bool smoothing = false;        // See smoothing.hpp.
  bool wide_passes = false;      // See sampler.hpp.
  bool low_price = false;        // See `initial_safeguards`.

  // The tree is large and the states are many, so that the cuts never become exact. The three below are only
  // for such a problem.
  bool cuts_stay_rough = false;
  bool tilting = false;           // See tilting.hpp.
  bool neighbour_means = false;   // See neighbour_means.hpp.
  bool trades_violation = false;  // See violation_price.hpp.

  // These follow from the form of step 2. Under the paper's caps, each has the other value.
  OptimalityStep optimality_step = nullptr;
  bool has_budgets = true;
  bool optimality_cuts_stay_valid = true;  // Whatever feasibility cuts are added later.
  bool decisions_are_unique = true;        // They do not depend on what an LP solved before. Integers may.
};

// A `saved` policy brings its own method, measure, penalty, frontier price, blocks and joined stages.
Configuration configure(const Problem& problem, const Settings& settings, const SavedPolicy* saved);

// The objectives that each stage solves at first. See `add_objectives_if_needed`.
std::vector<Level> initial_levels(const PolicyGraph& graph, const Configuration& configuration);

StageOptions stage_options(const PolicyGraph& graph, const Configuration& configuration,
                           const Settings& settings, bool traced);

}  // namespace pfsddp::engine
