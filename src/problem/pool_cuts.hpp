// Moves a policy to a problem in which some of its Markov nodes are merged.
#pragma once

#include <optional>

#include "problem/saved_policy.hpp"

namespace pfsddp {

// `policy` fits `separate`, and `merged` comes from the same model. Each node of `merged` gets the cuts of
// all nodes that it stands for, which are valid there since those have the same future. None if they have
// not: along some path, the two problems differ by more than rounding.
std::optional<SavedPolicy> pool_cuts(SavedPolicy policy, const Problem& separate, const Problem& merged);

}  // namespace pfsddp
