// The LP of one subproblem for one level, kept loaded:
//
//   minimise  this level's share in the subproblem + its future + price x overspend of each earlier budget
//   s.t.      the subproblem's rows, at a given incoming state and outcome
//             spent + future - overspend <= budget      for each earlier level of violation
//             the node's cuts, up to this level
//
// At the law level, the share is how far the laws are missed.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/graph/policy_graph.hpp"
#include "engine/policy/cut_pool.hpp"
#include "lp/solver.hpp"

namespace pfsddp::engine {

struct CutId {
  int future = 0;
  int index = 0;
};

struct StepOptions {
  std::array<bool, level_count> budget{};  // The levels that get a budget row.
  // Keep only the cuts that matter as rows, and add any other when a solution breaks it. The optimum is the
  // same. Also turns on the accelerations of lp::SolverOptions.
  bool accelerated = true;
  bool traced = false;  // See StageResult::steps.
};

class Step {
 public:
  Step(const PolicyGraph& graph, int t, Level level, const StepOptions& options);

  // `pool` is that of the outcome's node. Cuts may have been added to it since the last call.
  void prepare(int outcome, std::span<const double> incoming, const CutPool& pool);

  // An infinite budget frees the row. An infinite price forbids overspending.
  void set_budget(Level level, double budget, double price);

  lp::Status solve(lp::Start start = lp::Start::dual);

  lp::Solver& lp() { return *lp_; }
  [[nodiscard]] const lp::Program& program() const { return lp_->program(); }
  [[nodiscard]] const lp::Solution& solution() const { return lp_->solution(); }
  [[nodiscard]] int future_column(int future) const { return column_of_[future]; }
  [[nodiscard]] double future(int future) const { return solution().primal[column_of_[future]]; }
  [[nodiscard]] double overspend(Level level) const;
  // What one more unit of that budget would save.
  [[nodiscard]] double multiplier(Level level) const;
  // The cuts whose rows have a multiplier beyond `least`.
  [[nodiscard]] std::vector<CutId> binding_cuts(double least) const;

 private:
  struct Budget {
    int row = 0;
    int overspend = 0;
  };
  struct LoadedCut {
    CutId id{};
    std::int64_t last_needed = 0;  // In solves of this step.
  };
  // Which cuts of one node's pool are rows.
  struct Selection {
    std::vector<LoadedCut> rows{};
    std::vector<std::vector<bool>> loaded{};  // By future, then cut; as long as the pool was when last seen.
  };

  void switch_outcome(int outcome);
  void switch_node(int node);
  void add_row_for(CutId id);
  void load(CutId id);
  void load_new_cuts();
  void drop_idle_cuts();
  bool load_broken_cuts();
  bool load_all_cuts();

  const Subproblem& subproblem_;
  Level level_;
  bool accelerated_;
  std::vector<int> futures_;    // Those whose cuts this level obeys.
  std::vector<int> column_of_;  // By coordinate.
  std::array<std::optional<Budget>, level_count> budgets_;
  std::optional<lp::Solver> lp_;
  int first_cut_row_ = 0;

  int outcome_ = 0;
  int node_ = 0;
  const CutPool* pool_ = nullptr;
  Selection selection_;
  std::map<int, Selection> resting_;  // Of the other nodes.
  int tidy_at_ = 0;                   // The number of cut rows at which idle ones are dropped.
  std::int64_t solves_ = 0;
  std::vector<double> point_;
};

}  // namespace pfsddp::engine
