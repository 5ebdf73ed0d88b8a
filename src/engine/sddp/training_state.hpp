// What every pass works on: the policy graph, the policy so far, and the solvers.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "engine/parallel/solver_pool.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/sddp/configuration.hpp"
#include "engine/sddp/tilting.hpp"
#include "engine/sddp/tracer.hpp"
#include "engine/types/observer.hpp"

namespace pfsddp::engine {

struct TrainingState {
  // The policy starts from `saved` if there is one, else without a cut.
  TrainingState(const Problem& problem, const Settings& settings, const SavedPolicy* saved,
                const trace::Sink& trace = {});

  // The same graph with slacks on the ordinary constraints too, to decide where they cannot hold.
  [[nodiscard]] PolicyGraph elastic_graph(const SavedPolicy* saved) const;
  [[nodiscard]] SavedPolicy save() const;
  [[nodiscard]] std::optional<double> saved_violation_price() const;  // In the model's units.

  // Readies a state that has been trained at one frontier price for a run at another. The cuts hold at every
  // price, and stay, as do the loaded LPs.
  void move_to_frontier_price(double price);
  // What a unit of weighted violation in the last tier adds to the objective, in the user's units and sense.
  [[nodiscard]] double price_in_objective() const;

  // From now on, passes and solves end when it says so.
  void stop_by(const Stopwatch& stopwatch);
  void report_activity(const Activity& activity) const {
    if (on_activity) on_activity(activity);
  }

  // The iterations of all the runs that trained the policy.
  [[nodiscard]] std::int64_t total_iterations() const { return earlier_iterations + finished_iterations; }
  // The work of one path from the first stage to the last. See `work_of`.
  [[nodiscard]] double path_work() const;
  // The paths of a sample whose size the user has not chosen.
  [[nodiscard]] int default_sample_size() const;

  Configuration configuration;
  PolicyGraph graph;
  Policy policy;
  StageOptions options;
  SolverPool solvers;
  std::optional<Tracer> tracer;
  std::optional<Tilting> tilting;
  std::vector<Purpose> integer_cuts;  // The kinds in use beside the relaxation's. See integer_schedule.hpp.
  std::function<bool()> must_stop = [] { return false; };  // Polled between subproblems.
  std::function<void(const Activity&)> on_activity{};

  int iteration = 0;  // The latest one that this run has begun.
  int finished_iterations = 0;
  std::int64_t earlier_iterations = 0;
  std::int64_t paths_drawn = 0;  // By all runs, so that further training draws new ones.
};

}  // namespace pfsddp::engine
