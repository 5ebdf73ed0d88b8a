// The folder of files that a solve, a simulation or a comparison leaves. Each function throws Failure.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "app/model.hpp"
#include "app/out_folder.hpp"
#include "report/csv/quantiles.hpp"
#include "report/document.hpp"

namespace pfsddp::app {

struct ResultsRequest {
  std::filesystem::path folder{};
  std::vector<std::string> caption{};  // How the model was loaded, in the adapter's words, for report.html.
  std::optional<std::filesystem::path> policy_read{};  // The file that the job's policy came from.
};

enum class ResultKind { solve, simulation, comparison };

// Makes the folder ready, unless an input or a file of the user's stands where a result is to go.
void prepare_results(const OutFolder& folder, ResultKind kind, const Model& model,
                     const std::optional<std::filesystem::path>& policy_read = {});

// Adds the tables by stage, the `page` (see page.hpp) and the summary to what is drafted, and publishes all.
// The results that an earlier run left, and that this one does not replace, are removed. The policy is left
// alone.
void publish_results(OutFolder& folder, const report::Findings& findings,
                     std::span<const report::Quantiles> quantiles, std::string_view page);

// Without a comparison in `findings`, an earlier one's files are removed, as they would contradict the
// summary.
void publish_comparison(OutFolder& folder, const report::Findings& findings);

}  // namespace pfsddp::app
