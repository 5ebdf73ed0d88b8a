// Several policies on the same scenarios.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/types/comparison.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

// Its figures are plain means, also under a risk measure. The differences are from the first policy.
struct PolicyScore {
  struct Figure {
    std::vector<double> by_scenario{};
    double mean = 0;
    std::optional<Difference> difference{};
  };
  std::string name{};  // As the user gave it.
  std::optional<Reuse> reuse{};
  Figure cost{};
  std::vector<Figure> violations{};  // Weighted, by tier.
  int broken = 0;                    // Scenarios in which it had to break a constraint.
};

struct PolicyScores {
  std::vector<std::string> scenarios{};
  std::vector<double> probabilities{};
  std::vector<PolicyScore> policies{};
};

// The body of a section of the summary.
std::string scores_text(const Problem& problem, const PolicyScores& scores, const Context& context);

// One line for each policy and scenario.
std::string scores_csv(const Problem& problem, const PolicyScores& scores);

}  // namespace pfsddp::report
