// The files that a fit becomes. Each file's name, and each name in the model's text, begins with the fit's.
#pragma once

#include <string>
#include <vector>

#include "fit/fit.hpp"

namespace pfsddp::report {

struct FitFile {
  std::string name{};
  std::string text{};
};

// Whether a model reads the values as `name[site]`. A history of one column gives a plain `name`.
inline bool is_by_site(const fit::History& history) {
  return history.has_site_column || history.sites.size() > 1;
}

// NAME.sddp, which a model includes.
std::string fit_model_text(const fit::Fit& fitted, const std::string& name);

// The tables that it reads, and the two scenario files.
std::vector<FitFile> fit_tables(const fit::Fit& fitted, const std::string& name);

// The names of those, for either kind of process.
std::vector<std::string> fit_table_names(const std::string& name);

// The key of the table of residuals, whose other columns are the sites.
std::pair<std::string, std::string> residual_key(const fit::History& history);

// NAME.html, which needs no other file.
std::string fit_page(const fit::Fit& fitted, const std::string& name);

}  // namespace pfsddp::report
