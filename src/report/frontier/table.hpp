// A frontier as a table, for the terminal and as CSV.
#pragma once

#include <string>

#include "engine/types/frontier.hpp"

namespace pfsddp::report {

// What point `k` saves, or earns, over the first.
double saving_at(const Frontier& frontier, int k);

// The file of its policy: `point-1.json` for the first.
std::string point_file_name(int k);

// `expected weighted violation`, with its tier if there are several.
std::string violation_axis_text(const Problem& problem);

// `saved` is the folder that has the policies, or empty.
std::string frontier_text(const Problem& problem, const Frontier& frontier, const std::string& saved);

std::string frontier_csv(const Problem& problem, const Frontier& frontier);

}  // namespace pfsddp::report
