#include "engine/sddp/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/record.hpp"
#include "engine/policy/saving.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// In scaled units. Less is the trace of a budget's margin.
constexpr double least_shown = 1e-5;

double shown(double scaled, double unit) {
  return std::abs(scaled) < least_shown ? 0 : scaled * unit;
}

}  // namespace

// The LP adds up its misses in scaled units, so its slopes mean something only where one row has them all.
void Tracer::add_broken_laws(int t, int outcome, const StepSolution& solution, const Affine& minorant,
                             trace::Step& step) const {
  const Stage& stage = graph_.problem->stages[t];
  const StageRecord record = record_of(graph_, graph_.subproblems[t].parts.front(), realize(stage, outcome),
                                       solution.primal, solution.dual, true);
  for (const int law : graph_.subproblems[t].constraints) {
    if (record.violations[RowIndex(law)] > 0)
      step.violations.push_back({t, RowIndex(law), record.violations[RowIndex(law)]});
  }
  step.future = shown(solution.primal[solution.future_column], 1);
  if (count(step.violations) != (step.future > 0 ? 0 : 1)) return;
  step.slopes = to_saved(graph_, t, law_level, minorant).slopes;
  double steepest = 0;
  for (const double slope : step.slopes) steepest = std::max(steepest, std::abs(slope));
  if (steepest == 0) return;
  // A cut has no unit of its own, and takes that of the state which helps most.
  const double unit = step.future > 0 ? 1 / steepest : graph_.units.row[t][step.violations.front().row];
  step.future *= unit;
  for (double& slope : step.slopes) slope *= unit;
}

trace::Solve Tracer::solve_of(int t, int outcome, std::span<const double> incoming,
                              const StageResult& result) const {
  trace::Solve solve{.stage = t,
                     .outcome = outcome,
                     .incoming = unscaled_state(graph_, t, incoming),
                     .artificially_bounded = result.artificially_bounded};
  for (int k = 0; k < count(incoming); ++k) {
    if (std::abs(incoming[k]) < least_shown) solve.incoming[k] = 0;
  }
  if (result.status == StageResult::Status::failed) return solve;
  for (const StepSolution& solution : result.steps) {
    const double unit = unit_of(graph_, solution.level);
    trace::Step& step = solve.steps.emplace_back(static_cast<trace::ObjectiveKind>(solution.level),
                                                 shown(solution.value, unit));
    if (solution.level == law_level) {
      add_broken_laws(t, outcome, solution, *result.minorant[law_level], step);
      continue;
    }
    step.violations = violations_in(graph_.subproblems[t], solution.primal);
    step.future = shown(solution.primal[solution.future_column], unit);
    if (const std::optional<Affine>& minorant = result.minorant[solution.level]) {
      SavedCut tangent = to_saved(graph_, t, solution.level, *minorant);
      step.slopes = std::move(tangent.slopes);
      step.worst_slope = tangent.worst_slope;
      step.expected_slope = tangent.expected_slope;
    }
  }
  return solve;
}

void Tracer::decided(int t, std::span<const double> incoming, const StageResult& result,
                     ScenarioNode& visit) const {
  trace::Solve solve = solve_of(t, visit.outcome, incoming, result);
  if (visit.paths.empty()) solve.probability = visit.weight;
  if (result.status == StageResult::Status::solved) {
    const Stage& stage = graph_.problem->stages[t];
    const StageValues values = realize(stage, visit.outcome);
    const StepSolution& last = result.steps.back();
    StageRecord record =
        record_of(graph_, graph_.subproblems[t].parts.front(), values, last.primal, last.dual, false);
    for (const double part : record.cost_parts) solve.cost += part;
    visit.violation = weighted_violation(values, record);
    solve.columns = std::move(record.columns);
    visit.cost = stage.discount * solve.cost;
  }
  sink_(solve);
}

void Tracer::walked(const Layers& layers) const {
  trace::Total total{.scenarios = count(layers.back())};
  double weight = 0;
  for (const ScenarioNode& leaf : layers.back()) {
    const ScenarioRecord path = scenario_at(layers, leaf);
    weight += leaf.weight;
    total.cost += leaf.weight * path.cost;
    total.expected_violation += leaf.weight * path.violation;
    total.worst_violation = std::max(total.worst_violation, path.violation);
  }
  total.cost /= weight;
  total.expected_violation /= weight;
  sink_(total);
}

void Tracer::solved_for_cut(int t, const TrialPoint& position, Realization realization,
                            const StageResult& result) const {
  trace::Solve solve = solve_of(t, realization.outcome, position.state, result);
  solve.for_cut = true;
  solve.probability = realization.probability;
  sink_(solve);
}

// For a cost cut, the rows that put a price on the state. For the others, the rules of their own kind that
// have a multiplier, here or behind a binding cut.
void Tracer::add_causes(int t, Level level, const StageResult& child, Causes& causes) const {
  const auto step = std::ranges::find(child.steps, level, &StepSolution::level);
  if (step == child.steps.end() || (level != cost_level && step->value <= lp::tolerance)) return;
  const Stage& stage = graph_.problem->stages[t];
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    const bool relevant = level == cost_level ? holds_incoming_state(stage, i)
                                              : (stage.base.weight[i] == 0) == (level == law_level);
    if (relevant && std::abs(step->dual[i.value]) > least_telling_multiplier)
      causes.insert({t, stage.rows[i]});
  }
  for (const CutId cut : step->binding) {
    if (level == cost_level || level_of(cut.future) != level) continue;
    const auto later = causes_.find({t + 1, child.next.node, cut.future, cut.index});
    if (later != causes_.end()) causes.insert(later->second.begin(), later->second.end());
  }
}

void Tracer::found(int t, int node, const NewCut& cut, std::optional<int> index,
                   std::span<const Child> children) {
  const Level level = level_of(cut.future);
  Causes causes;
  for (const Child& child : children) {
    if (cut.source == nullptr || cut.source == child.result) add_causes(t, level, *child.result, causes);
  }
  sink_(trace::Cut{t,
                   node,
                   static_cast<trace::ObjectiveKind>(level),
                   cut.future >= level_count ? std::optional(cut.future - level_count) : std::nullopt,
                   to_saved(graph_, t, level, cut.affine),
                   index.has_value(),
                   {causes.begin(), causes.end()}});
  if (index && level != cost_level) causes_[{t, node, cut.future, *index}] = std::move(causes);
}

}  // namespace pfsddp::engine
