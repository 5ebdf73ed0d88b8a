#include "engine/analysis/temporary.hpp"

#include <algorithm>
#include <map>

#include "engine/sddp/bounds.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/rollout.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// The limits in this file are round figures, which keep an explanation to a small share of the run.

// By default, this many hard constraints are examined, and then more until their LPs add up to this size.
constexpr int fewest_examined = 8;
constexpr double affordable_size = 3e5;

// Up to this size of one stage, a window keeps all its rows.
constexpr double small_stage = 1000;

// What a policy with no cuts violates: the textbook's first iteration, which joined stages never show.
Witnesses run_without_cuts(const Inquiry& inquiry, const Settings& settings, const Result& result) {
  constexpr double affordable_work = 3e8;
  const Problem& problem = inquiry.problem;
  TrainingState training(problem, {.violation = result.measure, .threads = settings.threads, .join = 1},
                         nullptr);
  training.stop_by(Stopwatch({}, inquiry.must_stop));
  const double affordable_paths = affordable_work / training.path_work();
  std::vector<Path> paths(static_cast<int>(std::clamp(affordable_paths, 3.0, 200.0)));
  for (int k = 0; k < count(paths); ++k) {
    paths[k].key = path_key(settings.seed, Use::simulation, k);
    if (k < 2 || k % 8 == 0) paths[k].stress = k < 2 ? k : 1 + k / 8;
  }
  const bool whole = tree_nodes(problem) <= affordable_paths * count(problem.stages);
  const Rollout rollout = whole ? follow_tree(training, Purpose::decide) : follow_paths(training, paths);
  Witnesses witnesses;
  add_witnesses(training.graph, rollout.layers, witnesses);
  return witnesses;
}

// Whether a hard constraint's first run of violations on a trajectory could have been avoided, and from when.
class Hindsight {
 public:
  enum class Timing { in_time, too_late, unknown };

  Hindsight(const Inquiry& inquiry, const Temporary& temporary)
      : inquiry_(inquiry), temporary_(temporary), trajectory_(*temporary.scenario) {
    last_ = temporary.stages.front();
    while (std::ranges::binary_search(temporary.stages, last_ + 1)) ++last_;
    for (const RowViolation& violation : trajectory_.violations) {
      if (inquiry.constraint_of(violation) != temporary.entity) {
        allowed_[{violation.stage, violation.row.value}] =
            violation.amount / inquiry.units.row[violation.stage][violation.row];
      } else if (subtree_size(inquiry.problem, last_, inquiry.rows_of(Inquiry::all_rows)) > small_stage &&
                 !inquiry.thorough) {
        block_ = inquiry.block_of(violation);
      }
    }
  }

  // The last stage that is in time; -1 if none is. Steps back in doubling strides, then bisects.
  std::optional<int> last_stage_in_time() {
    int in_time = -1;
    int too_late = temporary_.stages.front() + 1;
    for (int stride = 1; in_time + 1 < too_late; stride *= in_time < 0 ? 2 : 1) {
      const int stage = in_time < 0 ? std::max(0, too_late - stride) : (in_time + too_late) / 2;
      const Timing timing = acting_from(stage);
      if (timing == Timing::unknown) return std::nullopt;
      (timing == Timing::in_time ? in_time : too_late) = stage;
    }
    return in_time;
  }

  [[nodiscard]] double size_solved() const { return size_solved_; }

 private:
  // From the trajectory's state at `first`: the least violation of the hard constraint, with no other
  // violated more than it is on the trajectory.
  Timing acting_from(int first) {
    SubtreeLp subtree =
        make_subtree_lp(inquiry_.problem, inquiry_.units, nodes_along(trajectory_, first, last_),
                        trajectory_.incoming[first], inquiry_.rows_of(block_));
    for (const SubtreeLp::Slack& slack : subtree.slacks) {
      const SubtreeLp::Place place = subtree.rows[slack.row];
      if (slack.entity == temporary_.entity) {
        subtree.program.cost[slack.column] = 1;
      } else {
        const auto allowed = allowed_.find({subtree.nodes[place.node].stage, place.position});
        subtree.program.column_upper[slack.column] = allowed == allowed_.end()
                                                         ? tolerance::shown_slack
                                                         : allowed->second + tolerance::repeated_violation;
      }
    }
    size_solved_ += subtree.program.rows() + count(subtree.program.terms);
    lp::Solver solver(std::move(subtree.program), inquiry_.solver_options());
    if (solver.solve() != lp::Status::optimal) return Timing::unknown;
    return solver.solution().objective <= tolerance::shown_slack ? Timing::in_time : Timing::too_late;
  }

  const Inquiry& inquiry_;
  const Temporary& temporary_;
  const Trajectory& trajectory_;
  int last_ = 0;  // Of the first run of violations.
  int block_ = Inquiry::all_rows;
  std::map<std::pair<int, int>, double> allowed_;  // By stage and row, scaled.
  double size_solved_ = 0;
};

Temporary candidate(const Inquiry& inquiry, EntityIndex entity, const Witness& witness,
                    const Result& result) {
  Temporary temporary{entity, witness.trajectory};
  for (const RowViolation& violation : witness.trajectory->violations) {
    if (inquiry.constraint_of(violation) != entity) continue;
    temporary.stages.push_back(violation.stage);
    temporary.largest = std::max(temporary.largest, violation.amount);
  }
  if (const auto seen = result.early_violations.find(entity); seen != result.early_violations.end())
    temporary.last_iteration = seen->second.last_iteration;
  return temporary;
}

}  // namespace

std::vector<Temporary> find_temporary(const Inquiry& inquiry, const Settings& settings, const Result& result,
                                      const std::vector<Attribution>& attributions) {
  Witnesses early = inquiry.must_stop() ? Witnesses{} : run_without_cuts(inquiry, settings, result);
  for (const auto& [entity, seen] : result.early_violations) early.try_emplace(entity, seen.first);
  std::erase_if(
      early, [&](const auto& temporary) { return result.evaluation->witnesses.contains(temporary.first); });

  for (const Attribution& attribution : attributions) {
    for (const Rival& rival : attribution.rivals) early.erase(rival.entity);
    for (const Rival& rival : attribution.gave_way_to) early.erase(rival.entity);
  }

  std::map<const Trajectory*, std::map<EntityIndex, double>> weighted;
  std::vector<Temporary> candidates;
  for (const auto& [entity, witness] : early) {
    candidates.push_back(candidate(inquiry, entity, witness, result));
    if (!weighted.contains(witness.trajectory.get()))
      weighted[witness.trajectory.get()] = inquiry.weighted_violations(*witness.trajectory);
  }
  std::ranges::stable_sort(candidates, std::greater{}, [&](const Temporary& temporary) {
    return weighted[temporary.scenario.get()][temporary.entity];
  });

  std::vector<Temporary> kept;
  double size = 0;
  for (Temporary& temporary : candidates) {
    // Hindsight is an LP, and might find a way out that whole decisions cannot take.
    if (!inquiry.must_stop() && !has_integers(inquiry.problem) &&
        (inquiry.thorough || count(kept) < fewest_examined || size < affordable_size)) {
      Hindsight hindsight(inquiry, temporary);
      temporary.act_from = hindsight.last_stage_in_time();
      size += hindsight.size_solved();
    }
    if (temporary.act_from != -1 && temporary.act_from != temporary.stages.front())
      kept.push_back(std::move(temporary));
  }
  return kept;
}

}  // namespace pfsddp::engine
