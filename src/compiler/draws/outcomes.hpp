// The joint results of a stage's draws, and the nodes that link them to the stage before.
#pragma once

#include <algorithm>
#include <optional>
#include <ranges>
#include <vector>

#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

struct StageOutcomes {
  TupleSet cells{0};  // One member for each outcome: the values of all draws.
  std::vector<std::vector<Realization>> distributions{};  // As in Stage.
  std::vector<int> node_of_previous{};                    // For each outcome of the stage before.
  std::vector<bool> remembered{};  // By cell of the stage before: whether its nodes tell the values apart.
};

// What the model itself draws in one stage.
struct TrainedDraws {
  TupleSet cells{0};
  std::vector<bool> remembered{};  // By cell: whether the next stage reads it. Empty if there is none.
  int first_node = 0;              // Of the next stage's nodes that these draws lead to.

  [[nodiscard]] bool is_remembered(int cell) const { return !remembered.empty() && remembered[cell]; }
  [[nodiscard]] bool varies(int cell) const {
    return std::ranges::any_of(std::views::iota(1, cells.size()),
                               [&](int outcome) { return cells[outcome][cell] != cells[0][cell]; });
  }
};

// `previous` holds the outcomes of the stage before, and is empty in stage 1. Two of them share a node if
// they agree in every draw that this stage reads with `prev`. `errors` passes from stage to stage. None, with
// an error logged, if there are too many. A `stage` that comes round again is counted on past T.
std::optional<StageOutcomes> enumerate_outcomes(int stage, const TupleSet& previous, RoundingErrors& errors,
                                                Workspace& work);

}  // namespace pfsddp::compiler
