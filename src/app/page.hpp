// Gathers what report.html shows.
#pragma once

#include <functional>
#include <string>

#include "app/model.hpp"
#include "app/out_folder.hpp"
#include "report/html/page.hpp"

namespace pfsddp::app {

// The title, the caption and the sources. Call it before the run, during which the files may be edited.
report::html::Page begin_page(const Model& model, std::vector<std::string> caption);

// The text of the page after a solve with these `settings`. For the bands of the fan charts, it first runs
// the result's policy on some of the evaluation's scenarios.
std::string solved_page(const report::Findings& findings, report::html::Page page, const Settings& settings,
                        const OutFolder& folder, const std::function<bool()>& interrupted);

// The text of the page after a simulation. `quantiles` are of all its scenarios, or there are none.
std::string simulated_page(const report::Findings& findings, report::html::Page page,
                           const SavedPolicy& policy, std::span<const report::Quantiles> quantiles);

}  // namespace pfsddp::app
