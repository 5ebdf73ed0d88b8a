// Finds out why, by experiments on small LPs. They need no cuts, so they serve every method.
#pragma once

#include <functional>
#include <optional>

#include "engine/types/explanation.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp {

// `result` is that of solving `problem` with `settings`. By default this takes a small share of the run's
// time. Given `seconds`, it uses larger LPs and examines every hard constraint, until they are up.
Explanation explain(const Problem& problem, const Settings& settings, const Result& result,
                    std::optional<double> seconds = {}, const std::function<bool()>& interrupted = {});

}  // namespace pfsddp
