// The folder of files that a job leaves. Each function throws Failure.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "app/manifest.hpp"
#include "app/model.hpp"
#include "app/out_folder.hpp"
#include "report/csv/quantiles.hpp"
#include "report/document.hpp"

namespace pfsddp::app {

inline constexpr const char* summary_name = "summary.json";
inline constexpr const char* page_name = "report.html";
inline constexpr const char* workbook_name = "results.xlsx";
inline constexpr const char* scores_name = "policies.csv";

struct ResultsRequest {
  std::filesystem::path folder{};
  std::vector<std::string> caption{};  // How the model was loaded, in the adapter's words, for report.html.
  std::optional<std::filesystem::path> policy_read{};  // The file that the job's policy came from.
};

enum class ResultKind { solve, simulation, comparison, frontier, decision, values };

// A folder whose manifest proves which of its files pfsddp wrote. The policy is not listed: it proves itself.
class ResultFolder : public OutFolder {
 public:
  // Makes the folder ready, unless an input or a file of the user's stands where a result is to go.
  ResultFolder(const std::filesystem::path& folder, ResultKind kind, const Model& model,
               const std::optional<std::filesystem::path>& policy_read = {});

  // The same for a job that has no model, and names its own files.
  ResultFolder(const std::filesystem::path& folder, const std::vector<std::string>& names,
               std::vector<std::filesystem::path> inputs);

  // The same check for a file that only some jobs of the kind write.
  void check(const std::string& name) { guard_.check(path() / name); }

  // Set if a file of the user's has the workbook's name. That refuses no run, as it did not in release 0.1.0:
  // the workbook is left out.
  [[nodiscard]] std::optional<Diagnostic> workbook_warning();

  // Publishes the drafts, and lists them. If a file of the user's has taken one of their names during the
  // run, they all go to a new folder inside this one, which the Failure names.
  void publish_listed(const std::vector<std::string>& stale);

 private:
  void read_listing();
  [[nodiscard]] bool proves(const std::filesystem::path& file) const;

  Manifest manifest_;
  bool listed_ = false;  // False if the folder was last written without a manifest.
  OverwriteGuard guard_;
};

// Adds the tables by stage, the `page` (see page.hpp) and the summary to what is drafted, and publishes all.
// The results that an earlier run left, and that this one does not replace, are removed if they are proven
// to be pfsddp's. The policy is left alone.
void publish_results(ResultFolder& folder, const report::Findings& findings,
                     std::span<const report::Quantiles> quantiles, std::string_view page);

// Without a comparison in `findings`, an earlier one's files are removed, as they would contradict the
// summary.
void publish_comparison(ResultFolder& folder, const report::Findings& findings);

// Likewise, but for the policies.
void publish_frontier(ResultFolder& folder, const report::Findings& findings);

// These need a decision, or a table of values.
void publish_decision(ResultFolder& folder, const report::Findings& findings);
void publish_values(ResultFolder& folder, const report::Findings& findings);

}  // namespace pfsddp::app
