#include "engine/passes/lanes.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace pfsddp::engine {

struct Lanes::Threads {
  tbb::task_arena arena;
};

Lanes::Lanes(const Chain& chain, const StepOptions& options, int lanes, int threads)
    : chain_(chain), solvers_(lanes) {
  for (std::vector<StageSolver>& lane : solvers_) {
    for (int t = 0; t < count(chain.subproblems); ++t) lane.emplace_back(chain, t, options);
  }
  const int cores = tbb::info::default_concurrency();
  const int used = std::min({threads > 0 ? threads : cores, cores, lanes});
  if (used > 1) threads_ = std::make_unique<Threads>(tbb::task_arena(used));
}

Lanes::~Lanes() = default;

void Lanes::forget() {
  for (std::vector<StageSolver>& lane : solvers_) {
    for (StageSolver& solver : lane) solver.forget();
  }
}

std::vector<StageResult> Lanes::solve(const Policy& policy, int t, std::span<const Task> tasks,
                                      const Digest& digest) {
  std::vector<StageResult> results(tasks.size());
  const int busy = std::min(size(), count(tasks));
  const auto first_task = [&](int lane) { return static_cast<int>(tasks.size() * lane / busy); };
  const auto run_lane = [&](int lane) {
    for (int k = first_task(lane); k < first_task(lane + 1); ++k) {
      results[k] = solvers_[lane][t].solve(policy, *tasks[k].position, tasks[k].outcome, tasks[k].purpose);
      if (digest) digest(lane, k, results[k]);
    }
  };
  if (threads_ && busy > 1) {
    threads_->arena.execute([&] { tbb::parallel_for(0, busy, run_lane); });
  } else {
    for (int lane = 0; lane < busy; ++lane) run_lane(lane);
  }
  work_ += count(tasks) * count(policy.levels) * work_of(chain_.subproblems[t]);
  return results;
}

lp::Effort Lanes::effort() const {
  lp::Effort total;
  for (const std::vector<StageSolver>& lane : solvers_) {
    for (const StageSolver& solver : lane) total += solver.effort();
  }
  return total;
}

}  // namespace pfsddp::engine
