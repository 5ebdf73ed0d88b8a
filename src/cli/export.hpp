// The part of `compile` that writes the whole problem in one file.
#pragma once

#include "cli/commands.hpp"

namespace pfsddp::cli {

// For --extensive or --format sof.
void run_export(const Options& options, Reply& reply);

}  // namespace pfsddp::cli
