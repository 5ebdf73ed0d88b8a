// A table in any of the layouts that people keep a history in -> History.
#pragma once

#include "base/diagnostic_log.hpp"
#include "base/source.hpp"
#include "fit/history.hpp"
#include "fit/request.hpp"

namespace pfsddp::fit {

// `is_sheet` if the file's text is from read_sheet(). Throws Refusal.
History read_history(const Sources& sources, int file, bool is_sheet, const Request& request,
                     DiagnosticLog& log);

}  // namespace pfsddp::fit
