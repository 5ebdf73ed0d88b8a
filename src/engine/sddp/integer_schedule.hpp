// When training turns to dearer cuts for its integer decisions (stage/integer_cuts.hpp). The cheaper ones
// stay, since they are the better ones away from their trial points.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/bound_history.hpp"

namespace pfsddp::engine {

class IntegerSchedule {
 public:
  // With a kind that is `asked` for, there is no other beside the relaxation's.
  IntegerSchedule(TrainingState& training, std::optional<IntegerCuts> asked);

  // After each iteration, before `history` has its bounds. Says whether a kind was added.
  bool update(const BackwardResult& backward, const BoundHistory& history);
  // False if none is left.
  bool add_dearer_kind();

 private:
  TrainingState& training_;
  std::vector<Purpose> waiting_;  // The next is the last.
  int iterations_ = 0;            // Since the last kind was added.
};

// Whether the dearest cuts in use can prove the optimum: every stage with integers receives only binary
// states, and no worst path's budget is carried like a state.
bool can_close_gap(const TrainingState& training);

}  // namespace pfsddp::engine
