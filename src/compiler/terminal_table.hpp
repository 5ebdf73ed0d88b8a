// Cuts that another tool made, from a CSV file or a workbook.
#pragma once

#include <filesystem>
#include <optional>

#include "base/diagnostic_log.hpp"
#include "base/input_files.hpp"
#include "problem/terminal.hpp"

namespace pfsddp {

// A row is the cut  intercept + slopes x states, and each column of slopes has its state's name. The column
// `kind` may say what the cut bounds, and the column `stage` lets `stage` choose among the rows. The sense
// and the source are left to the caller. Mistakes are logged.
TerminalCuts read_terminal_table(InputFiles& files, const std::filesystem::path& path,
                                 std::optional<int> stage, DiagnosticLog& log);

}  // namespace pfsddp
