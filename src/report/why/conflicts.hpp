// The members of a conflict (an irreducible infeasible subsystem) or of an unbounded ray, grouped by
// declaration and named as in the model.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp::report {

// The members of one kind that stem from one declaration.
struct Group {
  ConflictMember::Kind kind = ConflictMember::Kind::row;
  SymbolIndex symbol{};
  std::map<EntityIndex, std::set<double>> values{};  // Those of the bounds or initial states involved.
  std::set<int> stages{};                            // As the user counts.
};

EntityIndex entity_of(const Problem& problem, const ConflictMember& member);

// Whether the member is reported. Rows and columns that the compiler added are reported in a conflict, which
// would be incomplete without them, but not in an unbounded ray.
bool is_reported(const Problem& problem, const ConflictMember& member);

// Rows come first, and among them those of the latest stage.
std::vector<Group> groups_of(const Problem& problem, const Conflict& conflict);

// `constraint water[A], water[B] in stages 1-3`, `initial value volume = 60`.
std::string group_text(const Problem& problem, const Group& group);

// `the draw inflow = 10 in stages 2-3`, for each outcome that changes the numbers of a member. A long list
// ends in `10 more draws in stages 7-16`. `article` stands before each draw that is named.
std::vector<std::string> draws_of(const Problem& problem, const Conflict& conflict, std::string_view article);

// How many of `all` items to list, so that the rest can share a line. That never stands for only one.
int listed_of(int all, int most);

// `stage 3`, `stages 1-3, 7`.
std::string stages_text(const std::set<int>& numbers);

}  // namespace pfsddp::report
