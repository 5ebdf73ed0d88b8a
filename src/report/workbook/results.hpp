// The results as one workbook, with stages down and members across.
#pragma once

#include <string>

#include "report/document.hpp"

namespace pfsddp::report {

// The findings must have an evaluation.
std::string results_workbook(const Findings& findings);

}  // namespace pfsddp::report
