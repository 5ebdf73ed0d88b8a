// Restates what the passes do as events in the user's units. The chain must join no stages.
#pragma once

#include <map>
#include <set>
#include <span>
#include <tuple>

#include "engine/policy/aggregation.hpp"
#include "engine/sddp/scenario_tree.hpp"
#include "engine/types/trace.hpp"

namespace pfsddp::engine {

class Tracer {
 public:
  Tracer(const PolicyGraph& graph, trace::Sink sink) : graph_(graph), sink_(std::move(sink)) {}

  void tell(const trace::Event& event) const { sink_(event); }

  // Also sets the visit's cost and violation, for `walked`.
  void decided(int t, std::span<const double> incoming, const StageResult& result, ScenarioNode& visit) const;
  void walked(const Layers& layers) const;

  void solved_for_cut(int t, const TrialPoint& position, Realization realization,
                      const StageResult& result) const;
  // `index` is the cut's place in its family, if it was kept.
  void found(int t, int node, const NewCut& cut, std::optional<int> index, std::span<const Child> children);

 private:
  using Causes = std::set<trace::Cause>;

  [[nodiscard]] trace::Solve solve_of(int t, int outcome, std::span<const double> incoming,
                                      const StageResult& result) const;
  void add_broken_laws(int t, int outcome, const StepSolution& solution, const Affine& minorant,
                       trace::Step& step) const;
  void add_causes(int t, Level level, const StageResult& child, Causes& causes) const;

  const PolicyGraph& graph_;
  trace::Sink sink_;
  std::map<std::tuple<int, int, int, int>, Causes> causes_;  // By subproblem, node, future and cut.
};

}  // namespace pfsddp::engine
