#include "engine/analysis/temporary.hpp"

#include <algorithm>
#include <map>

#include "engine/sddp/bounds.hpp"
#include "engine/sddp/forward_pass.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/training.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// By default, this many rules are examined, and then more until their LPs have added up to this size.
constexpr int fewest_examined = 8;
constexpr double affordable_size = 3e5;

// Up to this size of one stage, a window keeps all its rows.
constexpr double small_stage = 1000;

// What a policy with no cuts violates: the textbook's first iteration, which joined stages never show.
Witnesses run_without_cuts(const Inquiry& inquiry, const Settings& settings, const Result& result) {
  constexpr double affordable_work = 3e8;
  const Problem& problem = inquiry.problem;
  Rig rig(problem, {.violation = result.measure, .threads = settings.threads, .join = 1}, nullptr);
  rig.workspace.must_stop = inquiry.must_stop;
  const double affordable_paths = affordable_work / rig.path_work();
  std::vector<Path> paths(static_cast<int>(std::clamp(affordable_paths, 3.0, 200.0)));
  for (int k = 0; k < count(paths); ++k) {
    paths[k].key = path_key(settings.seed, Use::simulation, k);
    if (k < 2 || k % 8 == 0) paths[k].stress = k < 2 ? k : 1 + k / 8;
  }
  Statistics unused;
  const bool whole = tree_nodes(problem) <= affordable_paths * count(problem.stages);
  const Walk walk = whole ? follow_tree(rig.workspace, start_of(rig.workspace), Purpose::decide, unused)
                          : follow_paths(rig.workspace, start_of(rig.workspace), paths, unused);
  Witnesses witnesses;
  add_witnesses(rig.graph, walk.layers, witnesses);
  return witnesses;
}

// Whether a rule's first run of misses on a trail could have been avoided, and from when.
class Hindsight {
 public:
  enum class Verdict { in_time, too_late, unknown };

  Hindsight(const Inquiry& inquiry, const Temporary& rule)
      : inquiry_(inquiry), rule_(rule), trajectory_(*rule.scenario) {
    last_ = rule.stages.front();
    while (std::ranges::binary_search(rule.stages, last_ + 1)) ++last_;
    for (const RowViolation& violation : trajectory_.violations) {
      if (inquiry.constraint_of(violation) != rule.entity) {
        excused_[{violation.stage, violation.row.value}] =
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
    int too_late = rule_.stages.front() + 1;
    for (int stride = 1; in_time + 1 < too_late; stride *= in_time < 0 ? 2 : 1) {
      const int stage = in_time < 0 ? std::max(0, too_late - stride) : (in_time + too_late) / 2;
      const Verdict verdict = acting_from(stage);
      if (verdict == Verdict::unknown) return std::nullopt;
      (verdict == Verdict::in_time ? in_time : too_late) = stage;
    }
    return in_time;
  }

  [[nodiscard]] double size_solved() const { return size_solved_; }

 private:
  // From the trail's state at `first`: the least violation of the rule, with no other missed by more than the
  // trail misses it.
  Verdict acting_from(int first) {
    constexpr double leeway = 1e-7;
    SubtreeLp subtree =
        make_subtree_lp(inquiry_.problem, inquiry_.units, nodes_along(trajectory_, first, last_),
                        trajectory_.incoming[first], inquiry_.rows_of(block_));
    for (const SubtreeLp::Slack& slack : subtree.slacks) {
      const SubtreeLp::Place place = subtree.rows[slack.row];
      if (slack.entity == rule_.entity) {
        subtree.program.cost[slack.column] = 1;
      } else {
        const auto excuse = excused_.find({subtree.nodes[place.node].stage, place.position});
        subtree.program.column_upper[slack.column] =
            excuse == excused_.end() ? least_miss : excuse->second + leeway;
      }
    }
    size_solved_ += subtree.program.rows() + count(subtree.program.terms);
    lp::Solver solver(std::move(subtree.program), inquiry_.solver_options());
    if (solver.solve() != lp::Status::optimal) return Verdict::unknown;
    return solver.solution().objective <= least_miss ? Verdict::in_time : Verdict::too_late;
  }

  const Inquiry& inquiry_;
  const Temporary& rule_;
  const Trajectory& trajectory_;
  int last_ = 0;  // Of the first run of misses.
  int block_ = Inquiry::all_rows;
  std::map<std::pair<int, int>, double> excused_;  // By stage and row, scaled.
  double size_solved_ = 0;
};

Temporary candidate(const Inquiry& inquiry, EntityIndex entity, const Witness& witness,
                    const Result& result) {
  Temporary rule{entity, witness.trajectory};
  for (const RowViolation& violation : witness.trajectory->violations) {
    if (inquiry.constraint_of(violation) != entity) continue;
    rule.stages.push_back(violation.stage);
    rule.largest = std::max(rule.largest, violation.amount);
  }
  if (const auto seen = result.early_violations.find(entity); seen != result.early_violations.end())
    rule.last_iteration = seen->second.last_iteration;
  return rule;
}

}  // namespace

std::vector<Temporary> find_temporary(const Inquiry& inquiry, const Settings& settings, const Result& result,
                                      const std::vector<Attribution>& attributions) {
  Witnesses early = inquiry.must_stop() ? Witnesses{} : run_without_cuts(inquiry, settings, result);
  for (const auto& [entity, sighting] : result.early_violations) early.try_emplace(entity, sighting.first);
  std::erase_if(early, [&](const auto& rule) { return result.evaluation->witnesses.contains(rule.first); });

  for (const Attribution& attribution : attributions) {
    for (const Rival& rival : attribution.rivals) early.erase(rival.entity);
  }

  std::map<const Trajectory*, std::map<EntityIndex, double>> weighted;
  std::vector<Temporary> rules;
  for (const auto& [entity, witness] : early) {
    rules.push_back(candidate(inquiry, entity, witness, result));
    if (!weighted.contains(witness.trajectory.get()))
      weighted[witness.trajectory.get()] = inquiry.weighted_violations(*witness.trajectory);
  }
  std::ranges::stable_sort(rules, std::greater{},
                           [&](const Temporary& rule) { return weighted[rule.scenario.get()][rule.entity]; });

  std::vector<Temporary> kept;
  double size = 0;
  for (Temporary& rule : rules) {
    if (!inquiry.must_stop() &&
        (inquiry.thorough || count(kept) < fewest_examined || size < affordable_size)) {
      Hindsight hindsight(inquiry, rule);
      rule.act_from = hindsight.last_stage_in_time();
      size += hindsight.size_solved();
    }
    if (rule.act_from != -1 && rule.act_from != rule.stages.front()) kept.push_back(std::move(rule));
  }
  return kept;
}

}  // namespace pfsddp::engine
