// From the minorants of a node's outcomes to one cut for each of its objectives.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/policy/safeguards.hpp"
#include "engine/policy/value_function.hpp"

namespace pfsddp::engine {

// What solving one outcome at a trial point shows of its value, as a function of the state and the budgets.
// NOLINTNEXTLINE(bugprone-exception-escape): moving a PerObjective never allocates.
struct OutcomeValue {
  enum class Status { solved, infeasible, failed, stopped };
  Status status = Status::failed;
  PerObjective<double> value{};  // The optimum, over this subproblem and all later ones.
  // Each lies below its objective's value, on the cut space of the node that was solved. In it, the
  // coordinate of an earlier objective means this outcome's own budget. If infeasible, only the constraints
  // have one. The cost has none while its future has no lower bound.
  PerObjective<std::optional<Affine>> minorant{};
  // The first tier's expected violation by block, if no row that links blocks has a multiplier.
  std::vector<double> block_values{};
};

struct Child {
  Realization realization{};
  const OutcomeValue* result = nullptr;
};

struct NewCut {
  int coordinate = 0;  // See value_function.hpp.
  Affine affine{};
  // The one outcome behind an induced constraint or a cut on the worst path. Other cuts rest on all.
  std::optional<int> outcome{};
};

// The cuts that the outcomes of `node`, all solved at `state`, give it; earlier objectives
// first. An objective gives none unless every outcome has its minorant. If an outcome is infeasible, the only
// cut is an induced constraint.
std::vector<NewCut> aggregate_cuts(const PolicyGraph& graph, GraphNode node, std::span<const double> state,
                                   std::span<const Child> children, const Safeguards& safeguards);

}  // namespace pfsddp::engine
