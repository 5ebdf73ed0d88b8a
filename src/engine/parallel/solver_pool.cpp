#include "engine/parallel/solver_pool.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>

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

SolverPool::SolverPool(const PolicyGraph& graph, const StepOptions& options, int lanes, int threads,
                       const Communicator* communicator)
    : graph_(graph), communicator_(communicator), solvers_(lanes) {
  for (std::vector<StageSolver>& lane : solvers_) {
    for (int t = 0; t < count(graph.subproblems); ++t) lane.emplace_back(graph, t, options);
  }
  const int cores = tbb::info::default_concurrency();
  const int used = std::min({threads > 0 ? threads : cores, cores, lanes});
  if (used > 1) threads_ = std::make_unique<Threads>(tbb::task_arena(used));
}

SolverPool::~SolverPool() = default;

void SolverPool::forget() {
  for (std::vector<StageSolver>& lane : solvers_) {
    for (StageSolver& solver : lane) solver.forget();
  }
}

void SolverPool::for_each_lane(int first, int step, int end, const std::function<void(int)>& work) {
  if (threads_ && first + step < end) {
    // A thread starts on the same lanes each time, whose LPs its cache and allocator know, and then helps.
    const int lanes = (end - first + step - 1) / step;
    const int threads = std::min(lanes, threads_->arena.max_concurrency());
    std::vector<std::atomic<bool>> taken(lanes);
    const auto take = [&](int k) {
      if (!taken[k].exchange(true, std::memory_order_relaxed)) work(first + k * step);
    };
    const auto serve = [&](int thread) {
      arrive_by(Edge::fork);
      for (int k = thread; k < lanes; k += threads) take(k);
      for (int k = lanes - 1; k >= 0; --k) take(k);
      leave_by(Edge::join);
    };
    leave_by(Edge::fork);
    threads_->arena.execute([&] { tbb::parallel_for(0, threads, serve, tbb::static_partitioner()); });
    arrive_by(Edge::join);
  } else {
    for (int lane = first; lane < end; lane += step) work(lane);
  }
}

std::span<const StageResult> SolverPool::solve(const Policy& policy, int t, std::span<const Task> tasks,
                                               const Digest& digest) {
  if (results_.size() < tasks.size()) results_.resize(tasks.size());
  const std::span results(results_.data(), tasks.size());
  const int busy = std::min(size(), count(tasks));
  const auto first_task = [&](int lane) { return static_cast<int>(tasks.size() * lane / busy); };
  const int rank = communicator_ != nullptr ? communicator_->rank : 0;
  const int ranks = communicator_ != nullptr ? communicator_->size : 1;
  for_each_lane(rank, ranks, busy, [&](int lane) {
    for (int k = first_task(lane); k < first_task(lane + 1); ++k) {
      results[k] = solvers_[lane][t].solve(policy, *tasks[k].position, tasks[k].outcome, tasks[k].purpose);
      if (digest && communicator_ == nullptr) digest(lane, k, results[k]);
    }
  });

  if (communicator_ != nullptr) {
    const auto results_of = [&](int member) {
      std::vector<StageResult*> own;
      for (int lane = member; lane < busy; lane += ranks) {
        for (int k = first_task(lane); k < first_task(lane + 1); ++k) {
          if (member != rank) results[k] = {};
          own.push_back(&results[k]);
        }
      }
      return own;
    };
    const std::vector<Bytes> messages = communicator_->share(pack(results_of(rank)));
    for (int member = 0; member < ranks; ++member) {
      if (member != rank) unpack(messages[member], results_of(member));
    }
    for_each_lane(0, 1, digest ? busy : 0, [&](int lane) {
      for (int k = first_task(lane); k < first_task(lane + 1); ++k) digest(lane, k, results[k]);
    });
  }
  work_ += count(tasks) * count(policy.levels) * work_of(graph_.subproblems[t]);
  return results;
}

}  // namespace pfsddp::engine
