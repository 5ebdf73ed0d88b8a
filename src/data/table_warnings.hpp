// What is legal in a table, and hardly ever meant.
#pragma once

#include "data/table.hpp"

namespace pfsddp {

// A last row whose key is `Total` or the like.
void warn_of_total_row(const Table& table, const Sources& sources, DiagnosticLog& log);

// Labels of one column, such as `SE` and `se.`, that would silently split one group in two.
void warn_of_near_labels(const Table& table, int column, const Sources& sources, DiagnosticLog& log);

}  // namespace pfsddp
