// The cuts that are rows of one LP.
//
// An acceleration: of a large pool, only a few cuts matter near the current solution. So an LP may hold just
// those, and take in any other when a solution violates it. The optimum is the same.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "engine/policy/value_function.hpp"
#include "lp/solver.hpp"

namespace pfsddp::engine {

struct CutId {
  int coordinate = 0;
  int index = 0;  // In that coordinate's pool.
};

class CutRows {
 public:
  // The cuts become the last rows of `solver`. `column_of` gives its column for each coordinate of cut space,
  // and `obeyed` lists the coordinates whose cuts it must satisfy. Unless `on_demand`, all of them are rows.
  CutRows(lp::Solver& solver, std::vector<int> column_of, std::vector<int> obeyed, bool on_demand);

  [[nodiscard]] int column_of(int coordinate) const { return column_of_[coordinate]; }

  // From now on the cuts are those of `function`, which belongs to that Markov node of the successor.
  void switch_to(int markov, const ValueFunction& function);
  // Drops idle rows, and takes note of the cuts added since the last call.
  void update();

  // An optimum satisfies all the cuts, be they rows or not.
  lp::Status solve(lp::Start start);

  // The cuts whose rows have a multiplier beyond `least`.
  [[nodiscard]] std::vector<CutId> binding(double least) const;

 private:
  struct Row {
    CutId id{};
    std::int64_t last_needed = 0;  // In calls of `solve`.
  };
  // Which cuts of one node are rows.
  struct Selection {
    std::vector<Row> rows{};
    std::vector<std::vector<bool>> is_row{};  // By coordinate, then cut; as long as the pool when last seen.
  };

  void add_row_for(CutId id);
  void load(CutId id);
  void drop_idle_rows();
  bool load_violated_cuts(std::span<const double> primal);
  bool load_all_cuts();

  lp::Solver& solver_;
  std::vector<int> column_of_;
  std::vector<int> obeyed_;
  bool on_demand_;
  int first_row_;
  int drop_at_;  // The number of cut rows at which idle ones are dropped.

  int markov_ = 0;
  const ValueFunction* function_ = nullptr;
  Selection selection_;
  std::map<int, Selection> other_selections_;  // By Markov node.
  std::int64_t solves_ = 0;
  std::vector<double> point_;
};

}  // namespace pfsddp::engine
