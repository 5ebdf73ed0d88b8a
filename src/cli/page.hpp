// Gathers what report.html shows.
#pragma once

#include <string>

#include "cli/options.hpp"
#include "cli/out_folder.hpp"
#include "report/html/page.hpp"

namespace pfsddp::cli {

// The title, the settings and the sources. Call it before the run, during which the files may be edited.
report::html::Page begin_page(const Options& options, const Problem& problem);

// The text of the page after `solve`. For the bands of the fan charts, it first runs the result's policy on
// some of the evaluation's scenarios.
std::string solved_page(const Options& options, const OutFolder& folder, const report::Findings& findings,
                        report::html::Page page);

// The text of the page after `simulate`. `quantiles` are of all its scenarios, or there are none.
std::string simulated_page(const report::Findings& findings, report::html::Page page,
                           const SavedPolicy& policy, std::span<const report::Quantiles> quantiles = {});

}  // namespace pfsddp::cli
