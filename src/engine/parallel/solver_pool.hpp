// Parallel solves whose results do not depend on the number of threads or ranks.
//
// A warm-started LP's answer depends on what it solved before. So the pool has a fixed number of slots, each
// with its own LPs for every subproblem. Tasks are dealt to slots by their place in the list alone, and ranks
// and their threads take whole slots.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/parallel/communicator.hpp"
#include "engine/stage/stage_solver.hpp"

namespace pfsddp::engine {

struct Task {
  const TrialPoint* point = nullptr;
  int outcome = 0;
  Purpose purpose = Purpose::cut;
};

class SolverPool {
 public:
  // Called on the slot's thread, with the slot, the task's index and its result.
  using OnResult = std::function<void(int, int, StageResult&)>;

  // `threads` 0 means all cores.
  SolverPool(const PolicyGraph& graph, StageOptions options, int slots, int threads,
             const Communicator* communicator = nullptr);
  SolverPool(const SolverPool&) = delete;
  SolverPool& operator=(const SolverPool&) = delete;
  ~SolverPool();

  // Calls StageSolver::solve for each task. Their points belong to one subproblem. The results last until the
  // next call.
  std::span<const StageResult> solve(const Policy& policy, std::span<const Task> tasks,
                                     const OnResult& on_result = {});

  // Once `cancelled` says so, from any thread, the solves that are left end as `stopped`. It must stay true.
  void cancel_when(std::function<bool()> cancelled) { cancelled_ = std::move(cancelled); }

  // Drops the LPs, so that what follows does not depend on what came before.
  void forget();

  [[nodiscard]] const PolicyGraph& graph() const { return graph_; }
  [[nodiscard]] int slots() const { return count(solvers_); }
  // The `work_of` all tasks so far: a clock that runs the same on every machine.
  [[nodiscard]] double work() const { return work_; }
  void reset_work() { work_ = 0; }

 private:
  struct Threads;

  [[nodiscard]] bool is_cancelled() const { return cancelled_ && cancelled_(); }
  void for_each_slot(int first, int step, int end, const std::function<void(int)>& work);

  const PolicyGraph& graph_;
  StageOptions options_;
  std::function<bool()> cancelled_;
  const Communicator* communicator_;
  std::vector<std::vector<StageSolver>> solvers_;  // By slot, then subproblem.
  std::unique_ptr<Threads> threads_;
  std::vector<StageResult> results_;  // Kept, so that each is freed by the thread that replaces it.
  double work_ = 0;
};

}  // namespace pfsddp::engine
