// The whole scenario tree as one LP, solved for one objective after another.
#pragma once

#include "engine/extensive/extensive_form.hpp"
#include "engine/extensive/tree_duals.hpp"
#include "engine/types/observer.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

// Fills in all of the result but its seconds. Stop::unbounded comes without a conflict. Under
// Method::penalty, it solves the penalised problem.
Result solve_extensive(const Problem& problem, const Settings& settings, const Observer& observer,
                       double size_limit = extensive_size_limit, TreeDuals* tree_duals = nullptr);

// Whether a figure of a trained policy is that near to the extensive form's.
bool is_within_default_gap(double figure, double optimum);

// The extensive form's duals, if it is small and `trained` has pf's bounds close to its optimum.
// Else none, as also if they take more than `seconds`.
TreeDuals optimal_duals(const Problem& problem, const Result& trained, std::optional<double> seconds,
                        const std::function<bool()>& interrupted);

// The extensive form as an LP that minimises the cost plus each violation at the smallest multiplier of its
// budget. It has the same duals, and no budget. None unless there is an optimum.
std::optional<ExtensiveForm> priced_extensive_form(const PolicyGraph& graph, const Observer& observer);

}  // namespace pfsddp::engine
