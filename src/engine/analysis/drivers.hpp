// The engine's own entry points, which lie in a later folder, as analysis is handed them.
#pragma once

#include <functional>

#include "engine/types/observer.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

using SolveFunction = std::function<Result(const Problem&, const Settings&)>;
using SimulateFunction = std::function<void(const Problem&, const SavedPolicy&, const ScenarioSink&)>;

}  // namespace pfsddp::engine
