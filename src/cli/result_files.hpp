// The files that `solve` and `simulate` leave in --out.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "cli/options.hpp"
#include "cli/out_folder.hpp"
#include "report/csv/quantiles.hpp"
#include "report/document.hpp"

namespace pfsddp::cli {

// Makes the folder ready, unless something stands where a result is to go.
[[nodiscard]] std::optional<Diagnostic> prepare_results(const OutFolder& folder, const Options& options);

// Adds the tables by stage, the `page` (see page.hpp) and the summary to what is drafted, and publishes all.
// The results that an earlier run left, and that this one does not replace, are removed. The policy is left
// alone.
[[nodiscard]] std::optional<Diagnostic> publish_results(OutFolder& folder, const report::Findings& findings,
                                                        std::span<const report::Quantiles> quantiles = {},
                                                        std::string_view page = {});

}  // namespace pfsddp::cli
