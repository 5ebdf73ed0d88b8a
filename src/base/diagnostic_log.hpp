// Makes diagnostics from the catalogue, and collects those of one run.
#pragma once

#include <fmt/core.h>

#include <map>
#include <string>
#include <vector>

#include "base/catalogue.hpp"
#include "base/diagnostic.hpp"

namespace pfsddp {

// A wording of the catalogue with its blanks filled.
template <class... Arguments>
std::string phrase(std::string_view wording, const Arguments&... arguments) {
  return fmt::vformat(wording, fmt::make_format_args(arguments...));
}

Diagnostic diagnose_with(const Mistake& mistake, const SourceSpan& span, fmt::format_args arguments);

template <class... Arguments>
Diagnostic diagnose(const Mistake& mistake, const SourceSpan& span, const Arguments&... arguments) {
  return diagnose_with(mistake, span, fmt::make_format_args(arguments...));
}

// Makes the help name the candidate nearest to `word`. False, and no change, if none is near.
bool suggest(Diagnostic& diagnostic, std::string_view word, const std::vector<std::string>& candidates);

// A mistake in a model comes up again for every index, outcome and stage. The log keeps the first and counts
// the rest. Repeats that point at other data cells need their own fix, so a few of those are kept too.
class DiagnosticLog {
 public:
  void add(Diagnostic diagnostic);
  // For one whose own place is in a data file. All that have its code count as repeats of one another. One
  // without a place is added like any other.
  void add_in_data(Diagnostic diagnostic);

  // Repeats included.
  [[nodiscard]] int errors() const { return errors_; }

  [[nodiscard]] bool has(const Mistake& mistake) const;

  // In the order of arrival.
  [[nodiscard]] std::vector<Diagnostic> folded() const;

 private:
  struct Entry {
    Diagnostic diagnostic{};
    int repeats = 0;
  };
  void add_among(std::vector<int>& variants, Diagnostic diagnostic);

  std::vector<Entry> entries_;
  std::map<std::string, std::vector<int>> entries_at_;  // By code and place.
  int errors_ = 0;
};

}  // namespace pfsddp
