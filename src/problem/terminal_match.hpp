// Finds what the states and the nodes of terminal cuts stand for in a problem's last stage. Mistakes are
// logged.
#pragma once

#include "problem/given_value.hpp"
#include "problem/terminal.hpp"

namespace pfsddp {

// A state has the formula that `map` gives it, or else the state of its own name. Each state that the last
// stage passes on must be in some formula, or be among `free`. The stage may gain columns, for the `ahead`
// decisions of the stage after it.
std::vector<StateFormula> match_states(const TerminalCuts& cuts, std::span<const GivenValue> map,
                                       std::span<const std::string> free, Problem& problem,
                                       DiagnosticLog& log);

// For each outcome of the last stage, the node that has its labels and the nearest numbers.
std::vector<int> match_nodes(const TerminalCuts& cuts, const Problem& problem, DiagnosticLog& log);

}  // namespace pfsddp
