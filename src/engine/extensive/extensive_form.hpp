// The extensive form: a copy of its subproblem for every node of the scenario tree.
#pragma once

#include <vector>

#include "engine/sddp/scenario_tree.hpp"

namespace pfsddp::engine {

struct ExtensiveForm {
  // Where one node's copy lies. Its incoming columns are its parent's outgoing ones.
  struct Node {
    int first_row = 0;
    std::vector<int> column{};
    // Under a risk measure, the row that defines the node's value. Its dual is the node's weight.
    int value_row = -1;
  };

  lp::Program program{};  // With no cost.
  Layers layers{};
  std::vector<std::vector<Node>> nodes{};  // Parallel to `layers`.

  std::vector<int> constraints{};  // Rows.
  // By objective of violation, the column to minimise, or -1 if it was not asked for. For a worst path, it
  // lies above every path's violation. For a mean, it equals that times `weight_scale`.
  PerObjective<int> violations{};
  std::vector<lp::Term> cost{};  // The cost times `weight_scale`.
  // Unlikely nodes would have costs below the solver's tolerance, so all probabilities are scaled up.
  double weight_scale = 1;
};

// The rows, columns and entries that it would have.
double extensive_form_size(const PolicyGraph& graph);

// The graph must be a line of subproblems, each of one stage.
ExtensiveForm make_extensive_form(const PolicyGraph& graph);

}  // namespace pfsddp::engine
