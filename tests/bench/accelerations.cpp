// The section on what each acceleration is worth, when it alone is turned off.
#include <functional>

#include "tests/bench/sections.hpp"

namespace pfsddp::bench {
namespace {

using enum Acceleration;
using Comparison = std::function<std::string(const Measurement& run, const Measurement& with_all)>;

// A run that takes this many times as long as the one with all accelerations is stopped.
constexpr double patience = 4;

bool turn_off_each(std::string_view title, Run run, std::initializer_list<Acceleration> accelerations,
                   const Comparison& compare) {
  bool sound = true;
  fmt::print(" {}\n", title);
  const Measurement with_all = measure_soundly(run, sound);
  fmt::print("  {:<25} {}\n", "with all", compare(with_all, with_all));
  run.settings.time_limit = 1 + patience * with_all.seconds;
  for (const Acceleration acceleration : accelerations) {
    run.settings.turned_off = acceleration;
    const Measurement without = measure_soundly(run, sound);
    fmt::print("  without {:<17} {}\n", acceleration_names.at(static_cast<std::size_t>(acceleration)),
               without.stop == Stop::time_limit ? fmt::format("over {} times as long", patience)
                                                : compare(without, with_all));
  }
  return sound;
}

std::string by_time(const Measurement& run, const Measurement& with_all) {
  return fmt::format("{:4} iterations {:7.1f} s, {:.2f} times", run.iterations(), run.last().seconds,
                     run.last().seconds / with_all.last().seconds);
}

std::string by_policy(const Measurement& run, const Measurement& with_all) {
  return fmt::format("{}; violation {:.0f} over {:.0f}; cost {:.3e} over {:.4e}", by_time(run, with_all),
                     run.expected_violation, run.violation_bound, run.cost, run.cost_bound);
}

}  // namespace

bool accelerations(const Plan& plan) {
  bool sound = turn_off_each("Four areas", plan.training(plan.cases.four_area, 40),
                             {warm_simplex, cuts_on_demand, warm_start_order}, by_time);
  Run to_a_bound = plan.training(plan.cases.four_area, plan.quick ? 8 : 300);
  const Measurement narrow = measure_soundly(to_a_bound, sound);
  to_a_bound.settings.iterations.reset();
  to_a_bound.settings.time_limit = 1 + patience * narrow.seconds;
  to_a_bound.target = narrow.last().bound;
  const double seconds = seconds_to(measure_soundly(to_a_bound, sound), to_a_bound.target);
  fmt::print("  To the bound {:.4e}: {:.1f} s, and without wide passes {:.1f} s, {:.2f} times\n",
             to_a_bound.target, seconds, narrow.last().seconds, narrow.last().seconds / seconds);
  const Path floored = write_with_floor(plan.scratch / "floored.sddp", plan.cases.four_area, "t >= 1");
  sound &= turn_off_each("Four areas with a floor", plan.training(floored, 40), {met_tiers}, by_time);

  Run history{plan.cases.history, {{"first_year", "2011"}}, {.threads = plan.threads}};
  if (plan.quick) history.overrides.push_back({"months", "12"});
  sound &= turn_off_each("History, to convergence", history,
                         {warm_simplex, presolve, blocks, joined_stages, running_means}, by_time);

  sound &= turn_off_each("Sampled, 36 months and 10 outcomes", plan.sampled(36, 10, 25),
                         {warm_simplex, presolve, cuts_on_demand, warm_start_order, few_slots}, by_time);
  Run sampled = plan.sampled(36, 10, 80);
  sampled.simulated_paths = plan.simulations;
  return turn_off_each("The same, with each policy simulated on the same paths", sampled,
                       {blocks, neighbour_means, tilted_paths, low_price, violation_price}, by_policy) &&
         sound;
}

}  // namespace pfsddp::bench
