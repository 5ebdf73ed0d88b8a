#include "engine/policy/aggregation.hpp"

#include <algorithm>
#include <cmath>

#include "engine/policy/risk.hpp"

namespace pfsddp::engine {
namespace {

const StageResult& worst_at(Level level, std::span<const Child> children) {
  return *std::ranges::max(children, {}, [&](const Child& child) {
            return child.result->value[level];
          }).result;
}

// Scaled up where its slopes are small, so that the parent's LP tolerance is one on the state.
NewCut law_cut(const StageResult& child) {
  double steepest = 0;
  for (const double slope : child.minorant[law_level]->slope) steepest = std::max(steepest, std::abs(slope));
  NewCut cut{law_level, {}, &child};
  const double unit = steepest > 0 ? std::clamp(steepest, 1e-6, 1.0) : child.value[law_level];
  cut.affine.add(1 / unit, *child.minorant[law_level]);
  return cut;
}

// beta >= sum p [v + g'(x - x^)], or the same for each block, where every outcome separates.
void add_expected_cuts(const PolicyGraph& graph, int t, std::span<const double> state,
                       std::span<const Child> children, std::vector<NewCut>& cuts) {
  Affine mean;
  for (const Child& child : children) mean.add(child.probability, *child.result->minorant[expected_level]);
  if (std::ranges::any_of(children, [](const Child& child) { return child.result->block_values.empty(); })) {
    cuts.push_back({expected_level, std::move(mean)});
    return;
  }
  for (int block = 0; block < graph.blocks; ++block) {
    Affine& cut = cuts.emplace_back(NewCut{block_coordinate(block)}).affine;
    cut.slope.resize(mean.slope.size());
    for (const Child& child : children)
      cut.intercept += child.probability * child.result->block_values[block];
    for (int k = 0; k < count(state); ++k) {
      if (graph.subproblems[t].block_of_incoming[k] != block) continue;
      const int coordinate = first_state_coordinate(graph) + k;
      cut.slope[coordinate] = mean.slope[coordinate];
      cut.intercept -= cut.slope[coordinate] * state[k];
    }
  }
}

// Outcome i proves  Q_i + lambda_i B_i >= f_i(x)  and  B_i >= v_i(x)  for any budget B_i. The parent knows
// only beta = sum p_i B_i, so with L = max r_i lambda_i / p_i it adds (L p_i - r_i lambda_i) times the second
// to r_i times the first:
//
//   theta + L beta >= sum [r_i f_i(x) + (L p_i - r_i lambda_i) v_i(x)].
//
// The weights r are held down where L would pass `ceiling`. An outcome of weight 0 needs no minorant, and may
// even be unbounded.
std::optional<NewCut> cost_cut(const Subproblem& subproblem, std::span<const Child> children,
                               double ceiling) {
  std::vector<double> probabilities;
  std::vector<double> costs;
  std::vector<double> limits;
  for (const Child& child : children) {
    probabilities.push_back(child.probability);
    costs.push_back(child.result->value[cost_level]);
    const std::optional<Affine>& minorant = child.result->minorant[cost_level];
    const double lambda = minorant ? -minorant->slope[expected_level] : 0;
    limits.push_back(lambda > 0 ? child.probability * std::max(1.0, ceiling / lambda) : infinity);
  }
  const std::vector<double> weights = risk_weights(subproblem.risk, probabilities, costs, limits);
  for (int i = 0; i < count(children); ++i) {
    const StageResult& child = *children[i].result;
    if (child.status != StageResult::Status::solved || (weights[i] > 0 && !child.minorant[cost_level]))
      return std::nullopt;
  }
  const auto rate = [&](int i) {
    if (weights[i] == 0) return 0.0;
    return weights[i] / probabilities[i] * -children[i].result->minorant[cost_level]->slope[expected_level];
  };
  double common = 0;
  for (int i = 0; i < count(children); ++i) common = std::max(common, rate(i));

  NewCut cut{cost_level};
  for (int i = 0; i < count(children); ++i) {
    const StageResult& child = *children[i].result;
    if (weights[i] > 0) cut.affine.add(subproblem.discount * weights[i], *child.minorant[cost_level]);
    if (common > rate(i)) {
      cut.affine.add(subproblem.discount * probabilities[i] * (common - rate(i)),
                     *child.minorant[expected_level]);
    }
  }
  cut.affine.slope[expected_level] = -subproblem.discount * common;
  return cut;
}

}  // namespace

std::vector<NewCut> combine(const PolicyGraph& graph, int t, std::span<const double> state,
                            std::span<const Child> children, const Safeguards& safeguards) {
  const StageResult& most_lawless = worst_at(law_level, children);
  if (most_lawless.status == StageResult::Status::infeasible) return {law_cut(most_lawless)};

  const auto all_have = [&](Level level) {
    return std::ranges::all_of(children,
                               [&](const Child& child) { return child.result->minorant[level].has_value(); });
  };
  std::vector<NewCut> cuts;
  if (all_have(worst_level)) {
    const StageResult& worst = worst_at(worst_level, children);
    cuts.push_back({worst_level, *worst.minorant[worst_level], &worst});
  }
  if (all_have(expected_level)) add_expected_cuts(graph, t, state, children, cuts);
  if (std::optional<NewCut> cut =
          cost_cut(graph.subproblems[t], children, safeguards.ceiling[cost_level][expected_level]))
    cuts.push_back(std::move(*cut));
  return cuts;
}

}  // namespace pfsddp::engine
