// The section on tiers of priority and on the frontier, both on the history case.
#include <map>

#include "engine/run/frontier.hpp"
#include "engine/run/solve.hpp"
#include "tests/bench/sections.hpp"

namespace pfsddp::bench {
namespace {

// Each declared hard constraint outranks those declared after it.
Problem ranked_as_declared(Problem problem) {
  std::map<EntityIndex, std::optional<int>> priorities;
  for (EntityIndex entity; entity < problem.entities.end_index(); ++entity) {
    if (symbol_of(problem, entity).kind == SymbolKind::hard)
      priorities[entity] = 1 + problem.entities[entity].symbol.value;
  }
  set_tiers(problem, priorities);
  return problem;
}

bool time_tiers(const Problem& problem, const Settings& settings) {
  const Result weighted = solve(problem, settings);
  const Problem ranked = ranked_as_declared(problem);
  const Result tiered = solve(ranked, settings);
  const double ratio = tiered.seconds / weighted.seconds;
  fmt::print("  {} tiers: {} iterations in {:.1f} s; one tier: {} in {:.1f} s; {:.2f} times (3: {})\n",
             tier_count(ranked), tiered.iterations, tiered.seconds, weighted.iterations, weighted.seconds,
             ratio, verdict(ratio <= 3));
  return require(weighted.stop == Stop::converged && tiered.stop == Stop::converged,
                 "a run did not converge");
}

// A run afresh has the gap that the frontier's own run had.
bool time_frontier(const Problem& problem, Settings settings) {
  const Frontier frontier = trace_frontier(problem, settings);
  double afresh = 0;
  for (const FrontierPoint& point : frontier.points) {
    settings.frontier_price = point.trained_at;
    if (point.trained_at < infinity) settings.gap = default_gap / 2;
    afresh += solve(problem, settings).seconds;
  }
  const double ratio = frontier.seconds / afresh;
  fmt::print(
      "  The frontier: {} points by {} runs in {:.1f} s; its points afresh: {:.1f} s; {:.2f} times (0.5: "
      "{})\n",
      frontier.points.size(), frontier.runs, frontier.seconds, afresh, ratio, verdict(ratio < 0.5));
  return require(frontier.end == Frontier::End::complete, "the frontier is not complete");
}

}  // namespace

bool priorities(const Plan& plan) {
  bool sound = true;
  for (const int year : plan.years) {
    std::vector<Override> overrides{{"first_year", std::to_string(year)}};
    if (plan.quick) overrides.push_back({"months", "12"});
    const Problem problem = compile(plan.cases.history, overrides).problem.value();
    fmt::print(" {}\n", year);
    sound &= time_tiers(problem, {.threads = plan.threads});
    sound &= time_frontier(problem, {.threads = plan.threads});
  }
  return sound;
}

}  // namespace pfsddp::bench
