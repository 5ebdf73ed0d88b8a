// An explanation in the model's own words.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::report {

// Plain text. A line's leading spaces indent it, and its span is the declaration that it speaks of.
struct Passage {
  struct Line {
    std::string text{};
    std::optional<SourceSpan> span{};
  };
  std::string heading{};
  std::vector<Line> lines{};
};

// One for each violated hard constraint, and one for all that were temporarily infeasible.
std::vector<Passage> passages_of(const Problem& problem, const Result& result,
                                 const Explanation& explanation);

// The bodies of two sections of the summary; empty if there is nothing to say. Unless `in_full`, only the
// largest few are shown.
std::string violation_reasons_text(const Problem& problem, const Result& result,
                                   const Explanation& explanation, bool in_full);
std::string temporary_text(const Problem& problem, const Explanation& explanation, bool in_full);

}  // namespace pfsddp::report
