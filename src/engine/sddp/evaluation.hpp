// How a policy does: on the whole tree, or on a sample.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/sddp/forward_pass.hpp"

namespace pfsddp::engine {

struct Assessment {
  std::optional<Evaluation> evaluation{};  // None if some path did not reach the end.
  bool broke_constraints = false;
  Trials trials{};  // Positions that the policy reached, where cuts would improve it.
};

using ScenarioSink = std::function<void(const ScenarioRecord&)>;

struct Sample {
  std::uint64_t seed = 0;
  int paths = 0;
  std::span<const Scenario> given{};  // If any, these are the paths.
  // The policy is also run on stress paths and a guided one. They count only in the worst violation, and in
  // whether it obeys the laws.
  bool seek_worst = false;
  std::function<bool()> enough{};  // Polled between batches: true ends the sample early.
};

// A `sink` needs Workspace::keep_records.
Assessment assess_exactly(Workspace& workspace, const TrialPoint& start, const ScenarioSink& sink = {});
Assessment assess_on_sample(Workspace& workspace, const TrialPoint& start, const Sample& sample,
                            const ScenarioSink& sink = {});

// `layers` is the whole tree, and `statistics` has seen all of it.
Evaluation evaluate_tree(const PolicyGraph& graph, const Layers& layers, Statistics statistics);

}  // namespace pfsddp::engine
