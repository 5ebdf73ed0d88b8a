#include "engine/sddp/refinement.hpp"

#include <algorithm>
#include <set>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {
namespace {

// Round figures. Work is in the units of `work_of`.
constexpr double affordable_refinement = 1e11;
constexpr int most_refining_passes = 40;
constexpr int idle_refining_passes = 2;
constexpr int fewest_points_reached = 400;  // That a subproblem keeps, beside its starts.

int most_points_reached(const TrialPoints& starts, int t) {
  return std::max(fewest_points_reached, count(starts[t]));
}

// Takes every outcome while the points are few, and else draws one for each of a share of them.
std::vector<Task> tasks_from(TrainingState& training, const std::vector<TrialPoint>& points, int most) {
  std::vector<Task> tasks;
  for (const TrialPoint& point : points) {
    for (const Realization& realization : training.graph.distribution_at(point.node))
      tasks.push_back({&point, realization.outcome, Purpose::decide});
  }
  if (count(tasks) <= most) return tasks;
  tasks.clear();
  for (int k = 0; k < most; ++k) {
    const std::uint64_t path = path_key(0, Use::training, training.paths_drawn++);
    const TrialPoint& point = points[path % points.size()];
    tasks.push_back({&point, draw(path, 0, training.graph.distribution_at(point.node)), Purpose::decide});
  }
  return tasks;
}

std::vector<TrialPoint> with_budgets(const TrainingState& training, std::vector<TrialPoint> points) {
  for (TrialPoint& point : points)
    point = with_least_budgets(training.graph, training.policy.at(point.node), point);
  return points;
}

// The starts, and the points that the policy reaches from them.
TrialPoints points_from(TrainingState& training, const TrialPoints& starts) {
  TrialPoints points(starts.size());
  std::set<TrialPoint> reached;
  for (int t = 0; t < count(points) && !training.must_stop(); ++t) {
    points[t] = with_budgets(training, starts[t]);
    points[t].insert(points[t].end(), reached.begin(), reached.end());
    reached.clear();
    if (t + 1 == count(points) || points[t].empty()) continue;
    const std::vector<Task> tasks = tasks_from(training, points[t], most_points_reached(starts, t + 1));
    for (const StageResult& result : training.solvers.solve(training.policy, tasks)) {
      if (result.status == StageResult::Status::solved) reached.insert(result.next);
    }
  }
  return points;
}

// At most.
double work_of_pass(const TrainingState& training, const TrialPoints& starts) {
  double work = 0;
  for (int t = 0; t < count(starts); ++t) {
    const Subproblem& subproblem = training.graph.subproblems[t];
    const double points = count(starts[t]) + most_points_reached(starts, t);
    work += points * (1 + count(subproblem.distributions.front())) * count(training.policy.levels) *
            work_of(subproblem);
  }
  return work;
}

}  // namespace

ValueTable::Refinement refine_cuts_at(TrainingState& training, const TrialPoints& starts) {
  const double work = work_of_pass(training, starts);
  if (work > affordable_refinement) {
    BackwardResult result(training.graph.objectives);
    add_cuts(training, starts.front(), result);
    // The later objectives need cuts at the budgets that those have shown.
    add_cuts(training, with_budgets(training, starts.front()), result);
    return ValueTable::Refinement::none;
  }
  for (int pass = 0, idle = 0;
       pass < most_refining_passes && training.solvers.work() + work <= affordable_refinement; ++pass) {
    TrialPoints points = points_from(training, starts);
    BackwardResult result(training.graph.objectives);
    for (int t = count(points) - 1; t >= 0 && !training.must_stop(); --t)
      add_cuts(training, std::move(points[t]), result);
    if (training.must_stop()) break;
    idle = result.any_cut() || result.incomplete ? 0 : idle + 1;
    if (idle == idle_refining_passes) return ValueTable::Refinement::settled;
  }
  return ValueTable::Refinement::partial;
}

}  // namespace pfsddp::engine
