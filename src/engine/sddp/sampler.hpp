// Chooses where each forward pass goes: Omega^fwd in line 5 of Algorithm 1.
//
// Beyond the paper's sampled paths, it uses
//
//   the last evaluation's trial points    after an evaluation of the whole tree, in place of any path;
//   exploring paths                       after solves for cuts have overspent. They go where those solves
//                                         would, and cuts there show whether overspending really pays;
//   guided and stress paths               where an unlikely path may be infeasible, or the worst one, and
//                                         before a test;
//   a path to every Markov node           at the start, and before a test;
//   tilted paths                          on a large tree with many states (tilting.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/sddp/evaluation.hpp"
#include "engine/sddp/forward_pass.hpp"
#include "engine/sddp/neighbour_means.hpp"
#include "engine/sddp/smoothing.hpp"

namespace pfsddp::engine {

class Sampler {
 public:
  Sampler(TrainingState& training, std::uint64_t seed);

  // Take in what the next sample depends on.
  void note(const BackwardResult& backward);
  void note(const EvaluationResult& evaluated);

  Sample next(bool stress_pass);
  // For the passes after a limit, which only seek induced constraints.
  Sample next_for_repair();

  // An acceleration for problems with many states: see smoothing.hpp and neighbour_means.hpp.
  void smooth(const Sample& sample, ForwardResult& forward);

 private:
  Sample make_sample(bool explores);
  std::vector<Path> draw_paths(bool explores);
  [[nodiscard]] std::optional<Path> stress_path() const;
  [[nodiscard]] bool needs_coverage() const;

  TrainingState& training_;
  std::uint64_t seed_;
  std::optional<Smoothing> smoothing_;
  std::optional<NeighbourMeans> neighbour_means_;
  TrialPoints pending_;
  bool pending_is_whole_tree_ = false;
  bool overspent_ = false;  // In the last backward pass.
  bool has_met_infeasibility_ = false;
};

}  // namespace pfsddp::engine
