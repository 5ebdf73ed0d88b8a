// The one JSON document that every command can answer with.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "engine/types/comparison.hpp"
#include "engine/types/frontier.hpp"
#include "engine/types/result.hpp"
#include "problem/problem.hpp"
#include "report/context.hpp"
#include "report/decision.hpp"
#include "report/policy_scores.hpp"

namespace pfsddp::report {

// One LP that `compile` made: its text, or else the file that holds it.
struct Listing {
  int stage = 1;
  int step = 1;
  int outcome = 1;
  std::string text{};
  std::string file{};
};

// What a command found out, however far it got.
struct Findings {
  std::vector<Diagnostic> diagnostics{};
  std::shared_ptr<const Problem> problem{};
  std::optional<Result> result{};          // Only with a problem.
  std::optional<Comparison> comparison{};  // Likewise, and in place of a result.
  std::optional<Frontier> frontier{};      // Likewise. It has a point.
  Context context{};
  std::optional<Decided> decided{};  // These two are in place of a result.
  std::optional<ValueTable> values{};
  std::optional<PolicyScores> scores{};  // Beside the result of the last policy.
  std::vector<Listing> listings{};
  std::string fit{};    // From `fit`: a JSON object.
  bool failed = false;  // For a reason that `result` does not give: usage, the model, a file, memory.
};

// Always has the same keys; what is unknown is null. Ends in a newline.
std::string json_text(const Findings& findings);

}  // namespace pfsddp::report
