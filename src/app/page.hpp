// Gathers what report.html shows.
#pragma once

#include <string>

#include "app/bands.hpp"
#include "app/model.hpp"
#include "report/html/page.hpp"

namespace pfsddp::app {

// The title, the caption and the sources. Call it before the run, during which the files may be edited.
report::html::Page begin_page(const Model& model, std::vector<std::string> caption);

// The text of the page after a solve.
std::string solved_page(const report::Findings& findings, report::html::Page page, const Bands& bands);

// The text of the page after a simulation. `quantiles` are of all its scenarios, or there are none.
std::string simulated_page(const report::Findings& findings, report::html::Page page,
                           const SavedPolicy* policy, std::span<const report::Quantiles> quantiles);

}  // namespace pfsddp::app
