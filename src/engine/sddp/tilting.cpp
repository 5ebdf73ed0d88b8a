#include "engine/sddp/tilting.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

// Both are round figures. The first is the weight of the latest trial point in a running mean. The second
// keeps one rare and extreme outcome from taking every path.
constexpr double severity_step = 0.05;
constexpr double largest_severity = 3;

}  // namespace

Tilting::Tilting(const PolicyGraph& graph) : graph_(graph) {
  for (const Subproblem& subproblem : graph.subproblems) {
    severities_.emplace_back(subproblem.edits.size());
    random_subproblems_ += subproblem.edits.size() > 1 ? 1 : 0;
  }
}

void Tilting::note(int t, std::span<const Realization> outcomes, std::span<const StageResult> results) {
  if (std::ranges::any_of(results,
                          [](const StageResult& r) { return r.status != StageResult::Status::solved; }))
    return;
  for (Level level = 0; level < graph_.objectives.size(); ++level) {
    double mean = 0;
    for (const StageResult& result : results) mean += result.value[level] / count(results);
    double variance = 0;
    for (const StageResult& result : results)
      variance += std::pow(result.value[level] - mean, 2) / count(results);
    const double deviation = std::sqrt(variance);
    if (!(deviation > tolerance::relative_rounding * (1 + std::abs(mean)))) continue;
    for (int k = 0; k < count(outcomes); ++k) {
      const double score = (results[k].value[level] - mean) / deviation;
      double& severity = severities_[t][outcomes[k].outcome];
      severity += severity_step * (std::clamp(score, -largest_severity, largest_severity) - severity);
    }
  }
}

std::vector<Realization> Tilting::tilted(GraphNode node, double shift) const {
  std::vector<Realization> distribution = graph_.distribution_at(node);
  const double factor = shift / std::sqrt(std::max(1, random_subproblems_));
  double sum = 0;
  for (auto& [outcome, probability] : distribution) {
    probability *= std::exp(factor * severities_[node.subproblem][outcome]);
    sum += probability;
  }
  for (Realization& realization : distribution) realization.probability /= sum;
  return distribution;
}

}  // namespace pfsddp::engine
