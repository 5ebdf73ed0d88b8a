// Parallel solves whose results do not depend on the number of threads.
//
// A warm-started LP's answer depends on what it solved before. So LPs belong to a fixed number of lanes, not
// to threads; tasks are dealt to lanes by their position alone, and processes and their threads
// take whole lanes.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/parallel/communicator.hpp"
#include "engine/stage/stage_solver.hpp"

namespace pfsddp::engine {

struct Task {
  const TrialPoint* position = nullptr;
  int outcome = 0;
  Purpose purpose = Purpose::cut;
};

class SolverPool {
 public:
  // Called on the lane's thread, with the lane, the task's index and its result.
  using Digest = std::function<void(int, int, StageResult&)>;

  // `threads` 0 means all cores.
  SolverPool(const PolicyGraph& graph, const StepOptions& options, int lanes, int threads,
             const Communicator* communicator = nullptr);
  SolverPool(const SolverPool&) = delete;
  SolverPool& operator=(const SolverPool&) = delete;
  ~SolverPool();

  // Solves subproblem `t` for each task. The results last until the next call.
  std::span<const StageResult> solve(const Policy& policy, int t, std::span<const Task> tasks,
                                     const Digest& digest = {});

  // Drops the LPs, so that what follows does not depend on what came before.
  void forget();

  [[nodiscard]] const PolicyGraph& graph() const { return graph_; }
  [[nodiscard]] int size() const { return count(solvers_); }
  // The `work_of` all tasks so far: a clock that runs the same on every machine.
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Threads;

  void for_each_lane(int first, int step, int end, const std::function<void(int)>& work);

  const PolicyGraph& graph_;
  const Communicator* communicator_;
  std::vector<std::vector<StageSolver>> solvers_;  // By lane, then subproblem.
  std::unique_ptr<Threads> threads_;
  std::vector<StageResult> results_;  // Kept, so that each is freed by the thread that replaces it.
  double work_ = 0;
};

}  // namespace pfsddp::engine
