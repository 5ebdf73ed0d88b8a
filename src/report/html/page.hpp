// report.html: one file that shows a run, and needs nothing but a browser.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "problem/saved_policy.hpp"
#include "report/csv/quantiles.hpp"
#include "report/document.hpp"
#include "report/why/reasons.hpp"

namespace pfsddp::report::html {

struct SourceFile {
  std::string path{};                 // As spans name it.
  std::string name{};                 // As the page does.
  std::optional<std::string> text{};  // None if it is too large to read, or is not text.
  bool is_model = false;              // It is in the modeling language.
};

// The bytes that each part of the page may take. A part that needs more is thinned, and says so.
struct Room {
  std::size_t whole = 4'700'000;  // The cuts get what the other parts leave of it.
  std::size_t fans = 2'400'000;
  std::size_t violations = 150'000;  // For the hard constraints, and again for the ordinary ones.
  std::size_t source = 300'000;
  std::size_t labels = 100'000;
  std::size_t passages = 250'000;  // For the failure, and again for the reasons and for the warnings.
};

// What the page shows beyond the findings.
struct Page {
  std::string title{};
  std::vector<std::string> settings{};  // Such as `--set opening=80`.
  std::vector<SourceFile> sources{};
  std::vector<Passage> reasons{};  // Why hard constraints are violated.
  const SavedPolicy* policy = nullptr;
  std::span<const Quantiles> quantiles{};  // None, or one for each of series_of(problem).
  int quantile_scenarios = 0;              // How many scenarios they rest on.
  Room room{};
};

// `findings` must have a result.
std::string page_text(const Findings& findings, const Page& page);

}  // namespace pfsddp::report::html
