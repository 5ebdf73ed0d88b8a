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
//   tilted paths                          on a large tree with many states (tilting.hpp);
//   wide passes                           now and then on a large tree with few states. They have hundreds
//                                         of paths.
//
// A cut rests on the next stage's cuts as they were when it was made. As those rise, it falls behind, so over
// a long horizon only the latest cuts count, however many there are. In a wide pass, every stage gets many
// cuts that are all up to date. With many states, the cuts' own errors are far larger than that lag, and
// narrow passes do better.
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

  // For a warm start: the first sample gets these points, and counts as a wide pass of that many paths.
  void open_with(TrialPoints points, int paths);

  // Take in what the next sample depends on.
  void note(const BackwardResult& backward);
  void note(const EvaluationResult& evaluated);

  [[nodiscard]] bool wide_pass_is_due() const { return paths_of_wide_pass() > 0; }
  Sample next(bool stress_pass);
  // For the passes after a limit, which only seek induced constraints.
  Sample next_for_repair();

  // An acceleration for problems with many states: see smoothing.hpp and neighbour_means.hpp.
  void smooth(const Sample& sample, ForwardResult& forward);

 private:
  Sample make_sample(bool explores, int paths);
  [[nodiscard]] int paths_of_wide_pass() const;
  std::vector<Path> draw_paths(bool explores, int number);
  [[nodiscard]] std::optional<int> tier_to_guide_by() const;
  [[nodiscard]] std::optional<Path> stress_path() const;
  [[nodiscard]] bool needs_coverage() const;

  TrainingState& training_;
  std::uint64_t seed_;
  std::optional<Smoothing> smoothing_;
  std::optional<NeighbourMeans> neighbour_means_;
  TrialPoints pending_;
  bool pending_is_whole_tree_ = false;
  std::int64_t drawn_at_wide_pass_ = training_.paths_drawn;  // At the end of the last one.
  bool overspent_ = false;                                   // In the last backward pass.
  bool has_met_infeasibility_ = false;
  bool is_warm_ = false;
};

}  // namespace pfsddp::engine
