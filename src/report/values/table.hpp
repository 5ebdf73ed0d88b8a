// The table of values, for other tools and for the terminal.
#pragma once

#include <string>

#include "engine/types/decision.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

// What one more unit saves or earns. See `worth_of`.
std::optional<double> marginal_value(const Problem& problem, const StateValue& row);

std::string values_csv(const Problem& problem, const ValueTable& table);

// What the table holds, and how far it can be trusted.
std::string values_text(const Problem& problem, const ValueTable& table, const Context& context, bool color);

}  // namespace pfsddp::report
