// A fit in words, for the terminal and the page, and as JSON.
#pragma once

#include <filesystem>

#include "report/fit/files.hpp"

namespace pfsddp::report {

using TextRows = std::vector<std::vector<std::string>>;

// One sentence each: what was read, what was fitted, and whether its means and deviations are the history's.
std::string history_sentence(const fit::Fit& fitted);
std::string process_sentence(const fit::Fit& fitted);
std::string match_sentence(const fit::Fit& fitted);

// A sentence for each site, figure and reason that misses the tolerance.
std::vector<std::string> miss_sentences(const fit::Fit& fitted);

// A header, and a row for each site.
TextRows site_rows(const fit::Fit& fitted);

// `+1.2%`, or a dash for a gap.
std::string signed_percent(double fraction);

std::string fit_summary(const fit::Fit& fitted, const std::string& name, const std::filesystem::path& folder,
                        bool color);

// The object under the document's key `fit`.
std::string fit_json(const fit::Fit& fitted, const std::string& name, const std::vector<std::string>& files);

}  // namespace pfsddp::report
