// The members of a conflict, folded by declaration, in the model's words.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp::report {

// The culprits of one kind that stem from one declaration.
struct Group {
  ConflictMember::Kind kind = ConflictMember::Kind::row;
  SymbolIndex symbol{};
  std::map<EntityIndex, std::set<double>> values{};  // Those of the bounds or initial states involved.
  std::set<int> stages{};                            // As the user counts.
};

EntityIndex entity_of(const Problem& problem, const ConflictMember& member);

// What the compiler added is told only in a proof, which would be incomplete without it.
bool is_told(const Problem& problem, const ConflictMember& member);

// Rows come first, and among them those of the latest stage.
std::vector<Group> groups_of(const Problem& problem, const Conflict& conflict);

// `constraint water[A], water[B] in stages 1-3`, `initial value volume = 60`.
std::string group_text(const Problem& problem, const Group& group);

// `inflow = 10 in stages 2-3`, for each outcome that gives a culprit numbers of its own. Few, however many
// there are.
std::vector<std::string> draws_of(const Problem& problem, const Conflict& conflict);

// `stage 3`, `stages 1-3, 7`.
std::string stages_text(const std::set<int>& numbers);

}  // namespace pfsddp::report
