#include "engine/parallel/solver_pool.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>

#include "engine/parallel/packing.hpp"

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace pfsddp::engine {
namespace {

// oneTBB orders a parallel loop after what precedes it and before what follows, but inside a library into
// which ThreadSanitizer cannot see. These tell it so, and are otherwise empty.
enum class Edge { fork, join };
#ifdef __SANITIZE_THREAD__
std::array<char, 2> edges;
void leave_by(Edge edge) {
  __tsan_release(&edges.at(static_cast<int>(edge)));
}
void arrive_by(Edge edge) {
  __tsan_acquire(&edges.at(static_cast<int>(edge)));
}
#else
void leave_by(Edge /*edge*/) {}
void arrive_by(Edge /*edge*/) {}
#endif

}  // namespace

struct SolverPool::Threads {
  tbb::task_arena arena;
};

SolverPool::SolverPool(const PolicyGraph& graph, StageOptions options, int slots, int threads,
                       const Communicator* communicator)
    : graph_(graph), options_(std::move(options)), communicator_(communicator), solvers_(slots) {
  options_.lp.solver.stop = [this] { return is_cancelled(); };
  for (std::vector<StageSolver>& slot : solvers_) {
    for (const Subproblem& subproblem : graph.subproblems) slot.emplace_back(graph, subproblem, options_);
  }
  const int cores = tbb::info::default_concurrency();
  const int used = std::min({threads > 0 ? threads : cores, cores, slots});
  if (used > 1) threads_ = std::make_unique<Threads>(tbb::task_arena(used));
}

SolverPool::~SolverPool() = default;

void SolverPool::forget() {
  for (std::vector<StageSolver>& slot : solvers_) {
    for (StageSolver& solver : slot) solver.forget();
  }
}

void SolverPool::for_each_slot(int first, int step, int end, const std::function<void(int)>& work) {
  if (threads_ && first + step < end) {
    // Each thread starts on the same slots every time, for its cache and allocator, and then takes any left.
    const int slots = (end - first + step - 1) / step;
    const int threads = std::min(slots, threads_->arena.max_concurrency());
    std::vector<std::atomic<bool>> taken(slots);
    const auto take = [&](int k) {
      if (!taken[k].exchange(true, std::memory_order_relaxed)) work(first + k * step);
    };
    const auto serve = [&](int thread) {
      arrive_by(Edge::fork);
      for (int k = thread; k < slots; k += threads) take(k);
      for (int k = slots - 1; k >= 0; --k) take(k);
      leave_by(Edge::join);
    };
    leave_by(Edge::fork);
    threads_->arena.execute([&] { tbb::parallel_for(0, threads, serve, tbb::static_partitioner()); });
    arrive_by(Edge::join);
  } else {
    for (int slot = first; slot < end; slot += step) work(slot);
  }
}

std::span<const StageResult> SolverPool::solve(const Policy& policy, std::span<const Task> tasks,
                                               const OnResult& on_result) {
  if (tasks.empty()) return {};
  const int t = tasks.front().point->node.subproblem;
  assert(std::ranges::all_of(tasks, [&](const Task& task) { return task.point->node.subproblem == t; }));
  if (results_.size() < tasks.size()) results_.resize(tasks.size());
  const std::span results(results_.data(), tasks.size());
  const int busy = std::min(slots(), count(tasks));
  const auto first_task = [&](int slot) { return static_cast<int>(tasks.size() * slot / busy); };
  const int rank = communicator_ != nullptr ? communicator_->rank : 0;
  const int ranks = communicator_ != nullptr ? communicator_->size : 1;
  for_each_slot(rank, ranks, busy, [&](int slot) {
    for (int k = first_task(slot); k < first_task(slot + 1); ++k) {
      const auto [point, outcome, purpose] = tasks[k];
      results[k] = is_cancelled() ? unsolved(graph_.objectives, {})
                                  : solvers_[slot][t].solve(policy, *point, outcome, purpose);
      if (results[k].status == StageResult::Status::failed && is_cancelled())
        results[k].status = StageResult::Status::stopped;
      if (on_result && communicator_ == nullptr) on_result(slot, k, results[k]);
    }
  });

  if (communicator_ != nullptr) {
    const auto results_of = [&](int owner) {
      std::vector<StageResult*> own;
      for (int slot = owner; slot < busy; slot += ranks) {
        for (int k = first_task(slot); k < first_task(slot + 1); ++k) {
          if (owner != rank) results[k] = {};
          own.push_back(&results[k]);
        }
      }
      return own;
    };
    const std::vector<Bytes> messages = communicator_->share(pack(results_of(rank)));
    for (int owner = 0; owner < ranks; ++owner) {
      if (owner != rank) unpack(messages[owner], results_of(owner));
    }
    for_each_slot(0, 1, on_result ? busy : 0, [&](int slot) {
      for (int k = first_task(slot); k < first_task(slot + 1); ++k) on_result(slot, k, results[k]);
    });
  }
  work_ += count(tasks) * count(policy.levels) * work_of(graph_.subproblems[t]);
  return results;
}

}  // namespace pfsddp::engine
