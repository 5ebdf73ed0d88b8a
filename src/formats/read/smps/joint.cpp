#include "formats/read/smps/joint.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/limits.hpp"
#include "formats/read/limits.hpp"
#include "problem/latin_hypercube.hpp"

namespace pfsddp::reader::smps {
namespace {

using Weights = std::map<std::vector<int>, double>;  // By the outcome of each level.
using Marginals = std::vector<std::vector<Realization>>;

// The mean number of settings in an outcome.
double width_of(const std::vector<Level>& levels) {
  double width = 0;
  for (const Level& level : levels) {
    for (const FactorOutcome& part : level.outcomes)
      width += std::max(1.0, 1.0 * count(part.settings)) / count(level.outcomes);
  }
  return width;
}

void check_sizes(const std::vector<std::vector<Level>>& stages) {
  double numbers = 0;
  for (const std::vector<Level>& levels : stages) {
    if (levels.empty()) continue;
    double outcomes = 1;
    double transitions = 1;
    for (const Level& level : levels) {
      double arcs = 0;
      for (const std::vector<Realization>& distribution : level.distributions) arcs += count(distribution);
      outcomes *= count(level.outcomes);
      transitions *= arcs;
    }
    const double values = std::round(outcomes * width_of(levels));
    const Place& place = levels.front().origin;
    check_limit(outcomes, limits::outcomes, "outcomes in one stage", place, flaw::too_many_outcomes);
    check_limit(values, limits::drawn_values, "random values in one stage", place, flaw::too_many_outcomes);
    check_growing(numbers += values + transitions, limits::imported_numbers, "numbers in all stages", place);
  }
}

// Outcomes and nodes are numbered with the first level as the leading digit.
std::vector<std::vector<Realization>> joint_distributions(const std::vector<Level>& levels) {
  std::vector<std::vector<Realization>> joint{{Realization{}}};
  for (const Level& level : levels) {
    std::vector<std::vector<Realization>> wider;
    for (const std::vector<Realization>& so_far : joint) {
      for (const std::vector<Realization>& own : level.distributions) {
        std::vector<Realization>& distribution = wider.emplace_back();
        for (const Realization& a : so_far) {
          for (const Realization& b : own)
            distribution.push_back(
                {a.outcome * count(level.outcomes) + b.outcome, a.probability * b.probability});
        }
      }
    }
    joint = std::move(wider);
  }
  return joint;
}

JointStage whole_stage(const std::vector<Level>& levels) {
  int outcomes = 1;
  for (const Level& level : levels) outcomes *= count(level.outcomes);
  JointStage stage{std::vector<JointOutcome>(outcomes), joint_distributions(levels)};
  for (int k = 0; k < outcomes; ++k) {
    JointOutcome& outcome = stage.outcomes[k];
    int stride = outcomes;
    for (const Level& level : levels) {
      stride /= count(level.outcomes);
      outcome.parts.push_back(k / stride % count(level.outcomes));
      outcome.node = outcome.node * level.nodes + level.outcomes[outcome.parts.back()].node;
    }
  }
  return stage;
}

// Whether the factors have more combinations after some node than the sample has points. A single factor is
// left to sample_outcomes(), which first merges its equal outcomes.
bool needs_sample(const std::vector<Level>& levels, const Sampling& sampling) {
  double combinations = 1;
  for (const Level& level : levels)
    combinations *= count(std::ranges::max(level.distributions, {}, &std::vector<Realization>::size));
  return combinations > (levels.size() > 1 ? sampling.size : limits::outcomes);
}

// Each level's outcomes of positive probability after a node, with probabilities that add up to 1.
Marginals marginals_after(const std::vector<int>& node, const std::vector<Level>& levels) {
  Marginals marginals;
  auto own = node.begin();
  for (const Level& level : levels) {
    std::vector<Realization>& marginal =
        marginals.emplace_back(level.distributions[level.distributions.size() > 1 ? *own++ : 0]);
    std::erase_if(marginal, [](const Realization& part) { return part.probability <= 0; });
    double total = 0;
    for (const Realization& part : marginal) total += part.probability;
    for (Realization& part : marginal) part.probability /= total;
  }
  return marginals;
}

Weights all_combinations(const Marginals& marginals, int combinations) {
  Weights weights;
  for (int k = 0; k < combinations; ++k) {
    std::vector<int> parts;
    double probability = 1;
    int stride = combinations;
    for (const std::vector<Realization>& marginal : marginals) {
      stride /= count(marginal);
      const Realization& part = marginal[k / stride % count(marginal)];
      parts.push_back(part.outcome);
      probability *= part.probability;
    }
    weights[parts] = probability;
  }
  return weights;
}

Weights sampled_combinations(const Marginals& marginals, const Sampling& sampling, int stage) {
  std::vector<std::vector<int>> points(sampling.size);
  for (int factor = 0; factor < count(marginals); ++factor) {
    const std::vector<int> parts =
        outcomes_at_levels(marginals[factor], stratified_levels(sampling, stage, factor));
    for (int point = 0; point < sampling.size; ++point) points[point].push_back(parts[point]);
  }
  Weights weights;
  for (std::vector<int>& point : points) weights[std::move(point)] += 1;
  return weights;
}

}  // namespace

Combiner::Combiner(const std::vector<std::vector<Level>>& stages, const std::optional<Sampling>& sampling)
    : stages_(stages) {
  if (sampling &&
      std::ranges::any_of(stages, [&](const auto& levels) { return needs_sample(levels, *sampling); })) {
    sampling_ = sampling;
  } else {
    check_sizes(stages);
  }
}

JointStage Combiner::next_stage() {
  const std::vector<Level>& levels = stages_[stage_++];
  return sampling_ ? sampled_stage(levels, *sampling_) : whole_stage(levels);
}

JointStage Combiner::sampled_stage(const std::vector<Level>& levels, const Sampling& sampling) {
  const Place place = levels.empty() ? Place{} : levels.front().origin;
  const double width = width_of(levels);
  JointStage stage;
  std::map<std::vector<int>, int> outcome_of;
  for (const std::vector<int>& node : nodes_) {
    const Marginals marginals = marginals_after(node, levels);
    double combinations = 1;
    for (const std::vector<Realization>& marginal : marginals) combinations *= count(marginal);
    const double size = std::min<double>(combinations, sampling.size);
    check_limit(std::round(size * width), limits::drawn_values, "random values in one stage", place);
    check_growing(numbers_ += size * count(levels), limits::imported_numbers, "numbers in all stages", place);
    has_left_out_ = has_left_out_ || size < combinations;
    std::vector<Realization>& distribution = stage.distributions.emplace_back();
    for (const auto& [parts, weight] : size < combinations
                                           ? sampled_combinations(marginals, sampling, stage_)
                                           : all_combinations(marginals, static_cast<int>(size))) {
      const auto [outcome, is_new] = outcome_of.try_emplace(parts, count(stage.outcomes));
      if (is_new) stage.outcomes.push_back({parts});
      distribution.push_back({outcome->second, weight});
    }
    check_growing(count(stage.outcomes), limits::outcomes, "outcomes in one stage", place);
  }
  nodes_.clear();
  std::map<std::vector<int>, int> node_of;
  for (JointOutcome& outcome : stage.outcomes) {
    std::vector<int> node;
    for (int k = 0; k < count(levels); ++k) {
      if (levels[k].nodes > 1) node.push_back(levels[k].outcomes[outcome.parts[k]].node);
    }
    const auto [known, is_new] = node_of.try_emplace(node, count(nodes_));
    if (is_new) nodes_.push_back(std::move(node));
    outcome.node = known->second;
  }
  return stage;
}

}  // namespace pfsddp::reader::smps
