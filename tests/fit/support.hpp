// Made-up histories, and their fits.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "fit/fit.hpp"

namespace pfsddp::testing {

// Two sites with four seasons. The first has the orders 1, 2, 0 and 1, and the second always 1.
struct KnownProcess {
  fit::Matrix means{{100, 160, 120, 80}, {50, 40, 60, 70}};
  std::vector<fit::Matrix> coefficients{{{0.7}, {0.5, 0.3}, {}, {-0.4}}, {{0.6}, {0.8}, {0.5}, {0.9}}};
  fit::Matrix noise{{8, 12, 10, 6}, {4, 3, 5, 4}};
  double correlation = 0.6;

  [[nodiscard]] fit::History history(int years) const;
};

fit::History history_of(fit::Matrix values, int period);

// With the columns year, quarter and one for each site. The years begin with 1901.
std::string quarterly_csv(const fit::History& history);

// `rows` lines below the header.
std::string csv_of(const std::string& header, int rows, const std::function<std::string(int)>& row);

struct Attempt {
  std::optional<fit::History> history{};
  std::optional<fit::Fit> fitted{};
  std::string codes{};     // Of the diagnostics, with spaces between.
  std::string messages{};  // As a terminal shows them.
};

Attempt try_reading(const std::string& csv, const fit::Request& request = {});
Attempt try_fitting(const fit::History& history, const fit::Request& request = {});

}  // namespace pfsddp::testing
