// The parts of the JSON document that come from using saved policies.
#pragma once

#include "report/document.hpp"
#include "report/json_values.hpp"

namespace pfsddp::report {

// Fills in what the findings have of these: the cuts that were kept, a decision, a table of values, and the
// scores of several policies.
void add_policy_use(Json& document, const Findings& findings);

}  // namespace pfsddp::report
