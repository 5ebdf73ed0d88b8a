// The loop that all SDDP methods share.
#pragma once

#include <functional>

#include "engine/run/solve.hpp"

namespace pfsddp::engine {

// Asked at most once, when the cuts keep failing to bound some step: is the problem itself unbounded?
using UnboundedTest = std::function<std::optional<Conflict>()>;

// Fills in all of the result but its seconds. Stop::unbounded leaves open whether the
// laws can be met.
Result train(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed, const UnboundedTest& unbounded_test);

}  // namespace pfsddp::engine
