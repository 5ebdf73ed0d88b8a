// The joint outcomes of a stage's independent factors: all combinations of their own outcomes, or a sample.
#pragma once

#include <optional>
#include <vector>

#include "formats/read/smps/factors.hpp"

namespace pfsddp::reader::smps {

struct JointOutcome {
  std::vector<int> parts{};  // The outcome of each level.
  int node = 0;
};

// As the outcomes and distributions of a Period.
struct JointStage {
  std::vector<JointOutcome> outcomes{};
  std::vector<std::vector<Realization>> distributions{};
};

// Goes through the stages in order. Refuses what is too large before it is multiplied out.
class Combiner {
 public:
  Combiner(const std::vector<std::vector<Level>>& stages, const std::optional<Sampling>& sampling);

  // Whether some distribution has been replaced by a Latin hypercube sample over the factors.
  [[nodiscard]] bool is_sampled() const { return has_left_out_; }

  JointStage next_stage();

 private:
  JointStage sampled_stage(const std::vector<Level>& levels, const Sampling& sampling);

  const std::vector<std::vector<Level>>& stages_;
  std::optional<Sampling> sampling_;  // None if it would change nothing.
  int stage_ = 0;                     // The latest, from 1.
  // The nodes that the sample has reached, each as the nodes of the levels that have several.
  std::vector<std::vector<int>> nodes_{{}};
  double numbers_ = 0;
  bool has_left_out_ = false;
};

}  // namespace pfsddp::reader::smps
