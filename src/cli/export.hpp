// The part of `compile` that writes the whole problem in one file.
#pragma once

#include "cli/commands.hpp"

namespace pfsddp::cli {

// For --extensive or --format sof.
void run_export(const Options& options, Reply& reply);

// Throws app::Failure if no file format can hold the model's tiers.
void require_exportable(const app::Model& model);

}  // namespace pfsddp::cli
