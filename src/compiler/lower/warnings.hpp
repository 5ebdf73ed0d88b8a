// What is legal in a model, but probably not meant.
#pragma once

#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// Both take the stages of lower_stage(), before internal rows are added.
void warn_of_unused_decisions(const Problem& problem, Workspace& work);
void warn_of_wide_ranges(const Problem& problem, DiagnosticLog& log);

}  // namespace pfsddp::compiler
