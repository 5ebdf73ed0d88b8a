#include "tests/bench/measure.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <barrier>
#include <cstdio>
#include <ctime>
#include <stdexcept>
#include <thread>

#include "engine/parallel/communicator.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "problem/fingerprint.hpp"
#include "tests/bench/baseline.hpp"
#include "tests/bench/stopt.hpp"

namespace pfsddp::bench {
namespace {

double seconds_on(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::uint64_t digest_of(const Result& result) {
  Digest digest;
  for (const Iteration& iteration : result.history) {
    digest.number(iteration.cost_bound.value_or(0)).number(iteration.violation_bound().value_or(0));
  }
  const auto add = [&](const std::vector<SavedCut>& cuts) {
    for (const SavedCut& cut : cuts) {
      digest.number(cut.intercept);
      for (const double slope : cut.budget_slopes) digest.number(slope);
      for (const double slope : cut.slopes) digest.number(slope);
    }
  };
  if (!result.policy) return digest.value();
  for (const SavedValueFunction& future : result.policy->futures) {
    for (const NodeCuts& node : future.nodes) {
      for (const auto* family : families_of(node)) add(*family);
    }
  }
  return digest.value();
}

void record(const Evaluation& evaluation, Measurement& into) {
  into.cost = evaluation.cost;
  into.cost_half_width = evaluation.cost_half_width;
  into.worst_violation = evaluation.tiers.front().worst;
  into.expected_violation = evaluation.tiers.front().expected;
  into.violation_half_width = evaluation.tiers.front().half_width;
  for (const StageStatistics& stage : evaluation.stages) {
    for (const Spread& value : stage.state_values)
      into.largest_state_value = std::max({into.largest_state_value, -value.min, value.max});
  }
}

void record(const Result& result, Measurement& into) {
  into.stop = result.stop;
  into.seconds = result.seconds;
  into.cost_bound = result.cost_bound.value_or(unknown);
  into.gap = result.gap.value_or(unknown);
  into.violation_bound = result.violation_bound().value_or(unknown);
  into.expected_violation_bound =
      result.tiers.empty() ? unknown : result.tiers.front().expected.value_or(unknown);
  into.digest = digest_of(result);
  for (const Iteration& iteration : result.history) {
    into.history.push_back({iteration.seconds, iteration.cost_bound.value_or(unknown)});
  }
  if (result.evaluation) record(*result.evaluation, into);
}

Result solve_alone(const Problem& problem, const Run& run) {
  std::atomic<bool> reached = false;
  const auto watch = [&](const Iteration& iteration) {
    if (iteration.cost_bound.value_or(-infinity) >= run.target) reached = true;
  };
  std::jthread rival;
  if (run.has_rival) rival = std::jthread([&] { solve(problem, run.settings); });
  return solve(problem, run.settings, {.on_iteration = watch, .interrupted = [&] { return reached.load(); }});
}

// Each rank is timed by its own processor time, so the machine needs no core for each.
Result solve_on_ranks(const Problem& problem, const Run& run, Traffic& traffic) {
  std::vector<Bytes> messages(run.ranks);
  std::vector<double> busy(run.ranks);
  std::barrier<> all_here(run.ranks);
  const auto count_exchange = [&] {
    double bytes = 0;
    for (const Bytes& message : messages) bytes += count(message);
    traffic = {traffic.exchanges + 1, traffic.bytes + bytes, std::max(traffic.largest, bytes),
               traffic.busy_seconds + std::ranges::max(busy)};
  };
  const auto member = [&](int rank) {
    double since = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    const auto share = [&](const Bytes& own) {
      busy[rank] = seconds_on(CLOCK_THREAD_CPUTIME_ID) - since;
      messages[rank] = own;
      all_here.arrive_and_wait();
      if (rank == 0) count_exchange();
      std::vector<Bytes> heard = messages;
      all_here.arrive_and_wait();
      since = seconds_on(CLOCK_THREAD_CPUTIME_ID);
      return heard;
    };
    const Communicator communicator{rank, run.ranks, share};
    Settings settings = run.settings;
    settings.threads = 1;
    settings.communicator = &communicator;
    return solve(problem, settings);
  };
  std::vector<std::jthread> others;
  for (int rank = 1; rank < run.ranks; ++rank) others.emplace_back(member, rank);
  return member(0);
}

Measurement carry_out(const Run& run) {
  Measurement measurement;
  const double start = seconds_on(CLOCK_MONOTONIC);
  const Compilation compilation = compile(run.model, run.overrides);
  measurement.compile_seconds = seconds_on(CLOCK_MONOTONIC) - start;
  if (!compilation.problem || compilation.bad_option) {
    std::string text;
    for (const Diagnostic& diagnostic : compilation.diagnostics) text += render(diagnostic, false);
    throw std::runtime_error(text);
  }
  const Problem& problem = *compilation.problem;
  for (const Stage& stage : problem.stages) measurement.nonzeros += count(stage.matrix.column);
  if (run.solver == Solver::stopt) {
    measurement.history = solve_with_stopt(problem, run.settings, run.target);
  } else if (run.solver == Solver::baseline) {
    measurement.history = solve_with_baseline(run);
  } else if (run.solver == Solver::pfsddp) {
    const Result result =
        run.ranks > 0 ? solve_on_ranks(problem, run, measurement.traffic) : solve_alone(problem, run);
    record(result, measurement);
    if (run.simulated_paths > 0 && result.policy) {
      const Settings sample{.threads = run.settings.threads, .simulations = run.simulated_paths};
      record(simulate(problem, *result.policy, sample).evaluation.value(), measurement);
    }
  }
  return measurement;
}

[[noreturn]] void be_the_child(const Run& run, std::FILE* parent) {
  try {
    const Measurement measurement = carry_out(run);
    const Figures& figures = measurement;
    std::fwrite(&figures, sizeof figures, 1, parent);
    for (const Point& point : measurement.history) std::fwrite(&point, sizeof point, 1, parent);
    std::_Exit(std::fclose(parent) == 0 ? 0 : 1);
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
  } catch (...) {
    std::fputs("a library failed\n", stderr);
  }
  std::_Exit(1);
}

}  // namespace

Measurement measure(const Run& run) {
  int ends[2];
  if (pipe(ends) != 0) throw std::runtime_error("cannot make a pipe");
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot start a process");
  close(ends[child == 0 ? 0 : 1]);
  if (child == 0) be_the_child(run, fdopen(ends[1], "w"));

  std::FILE* stream = fdopen(ends[0], "r");
  if (stream == nullptr) throw std::runtime_error("cannot read a pipe");
  Figures figures;
  const bool answered = std::fread(&figures, sizeof figures, 1, stream) == 1;
  Measurement measurement{figures};
  for (Point point; answered && std::fread(&point, sizeof point, 1, stream) == 1;)
    measurement.history.push_back(point);
  std::fclose(stream);
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) != child || status != 0 || !answered) {
    throw std::runtime_error("the run on " + run.model.string() + " failed" +
                             (WIFSIGNALED(status) ? " with signal " + std::to_string(WTERMSIG(status)) : ""));
  }
  measurement.megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  return measurement;
}

double seconds_to(const Measurement& measurement, double bound) {
  const auto found =
      std::ranges::find_if(measurement.history, [&](const Point& point) { return point.bound >= bound; });
  return found != measurement.history.end() ? found->seconds : unknown;
}

}  // namespace pfsddp::bench
