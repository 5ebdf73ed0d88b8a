// Ends a problem in cuts on what comes after it, such as those of another problem's policy.
//
// The cuts become rows of the last stage, so every method, export and explanation takes them in. With y the
// states that they speak of, each a linear function of the stage's columns, the stage gains
//
//   a cost theta               theta + multipliers x (B, R) >= each optimality cut at y
//   for each tier, B and E     B >= each cut on the mean violation, and R = B + E >= each on the worst
//   hard constraints           B <= 0 and E <= 0, of which the second counts only on the worst path
//   ordinary constraints       each induced constraint at y.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "problem/saved_policy.hpp"

namespace pfsddp {

// The cuts are in the money of the stage that follows the problem's last.
struct TerminalCuts {
  std::string source = "terminal cuts";  // For display. It is not empty.
  Sense sense = Sense::minimize;
  std::vector<std::string> states{};
  std::vector<NodeCuts> nodes{};
  std::vector<std::string> node_names{};  // See `node_names` in fingerprint.hpp.
  std::optional<double> cost_limit{};
  std::vector<std::optional<int>> priorities{std::nullopt};  // One for each tier of the cuts.
};

// constant + sum of factor x column, over the columns of the last stage.
struct StateFormula {
  std::vector<std::pair<ColumnIndex, double>> terms{};
  double constant = 0;
};

// There is a formula for each of the cuts' states, and a node for each of the last stage's outcomes. The
// tiers of the problem and of the cuts are merged by their priorities.
void end_in(const TerminalCuts& cuts, std::span<const StateFormula> states,
            std::span<const int> node_of_outcome, Problem& problem);

}  // namespace pfsddp
