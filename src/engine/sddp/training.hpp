// All that a run of SDDP needs, set up from the settings and the problem's shape.
#pragma once

#include <cstdint>

#include "engine/sddp/workspace.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

struct Plan {
  Method method = Method::pf;
  ViolationMeasure measure = ViolationMeasure::worst;
  GraphOptions graph{};
  StepOptions steps{};
  std::vector<Level> levels{};
  bool exact = false;  // The tree is small enough to evaluate whole.
  int paths = 1;       // Per iteration.
  int lanes = 1;
  bool smooth = false;  // See smoothing.hpp.
};

struct Rig {
  // The policy starts from `saved` if there is one, else without a cut.
  Rig(const Problem& problem, const Settings& settings, const SavedPolicy* saved, bool traced = false);

  [[nodiscard]] PolicyGraph make_graph(const Problem& problem, bool elastic, const SavedPolicy* saved) const;
  [[nodiscard]] SavedPolicy save() const;

  // The work of one path from the first stage to the last. See `work_of`.
  [[nodiscard]] double path_work() const;
  // The paths of a sample whose size the user has not chosen.
  [[nodiscard]] int default_sample() const;

  Plan plan;
  PolicyGraph graph;
  Policy policy;
  SolverPool lanes;
  Workspace workspace;
  // Of all the runs that trained the policy.
  std::int64_t iterations = 0;
  std::int64_t paths_drawn = 0;
};

}  // namespace pfsddp::engine
