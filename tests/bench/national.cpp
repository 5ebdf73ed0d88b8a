// The sections on the national system under uncertainty.
#include <algorithm>
#include <cmath>

#include "tests/bench/sections.hpp"

namespace pfsddp::bench {
namespace {

void print_estimate(const char* name, double value, double half_width, double bound) {
  fmt::print("  {:<18} {:12.6g} {:<12} bound {:12.6g}  ratio {:.4f}\n", name, value,
             half_width > 0 ? fmt::format("+- {:.3g}", half_width) : "", bound, value / bound);
}

Measurement train_and_print(std::string_view title, const Run& run, bool& sound) {
  Measurement done = measure_soundly(run, sound);
  fmt::print(" {}: {} iterations in {:.0f} s, {:.0f} s with the evaluation, {:.0f} MB\n", title,
             done.iterations(), done.last().seconds, done.seconds, done.megabytes);
  sound &= require(done.iterations() > 0, "no iteration was finished in that time");
  const bool worst = run.settings.violation == ViolationMeasure::worst;
  if (worst) print_estimate("worst violation", done.worst_violation, 0, done.violation_bound);
  print_estimate("expected violation", done.expected_violation, done.violation_half_width,
                 worst ? done.expected_violation_bound : done.violation_bound);
  print_estimate("cost", done.cost, done.cost_half_width, done.cost_bound);
  fmt::print("  gap {:.1f}%; the largest value of a state is {:.2g}\n", 100 * done.gap,
             done.largest_state_value);
  return done;
}

Run limited(Run run, const Plan& plan, double gap, double seconds) {
  run.settings.gap = gap;
  run.settings.iterations = plan.iterations;
  run.settings.time_limit = seconds;
  run.settings.simulations = plan.quick ? std::optional(plan.simulations) : std::nullopt;
  return run;
}

}  // namespace

bool throughput(const Plan& plan) {
  bool sound = true;
  Run run = plan.sampled(36, 10, 110);
  const int last = *run.settings.iterations;
  const int first = last * 10 / 11;
  // Both builds follow two paths, and solve each stage for the path's own outcome and then for all ten.
  const double solves = 2 * (plan.quick ? 12 : 36) * 11.0 * (last - first);
  const auto rate_of = [&](std::string_view name) {
    const Measurement done = measure_soundly(run, sound);
    const double rate = solves / (done.history.at(last - 1).seconds - done.history.at(first - 1).seconds);
    fmt::print("  {:<9} {:.0f} stage solves a second in iterations {} to {}; {:.0f} s in all, bound {:.4e}\n",
               name, rate, first + 1, last, done.last().seconds, done.last().bound);
    return rate;
  };
  const double own = rate_of("default");
  if (plan.baseline.empty()) return sound;
  run.solver = Solver::baseline;
  run.baseline = plan.baseline;
  const double ratio = own / rate_of("baseline");
  fmt::print("  {:.1f} times the baseline (5: {}; 10: {})\n", ratio, verdict(ratio >= 5),
             verdict(ratio >= 10));

  Run areas = plan.training(plan.cases.four_area, 150);
  const Measurement now = measure_soundly(areas, sound);
  areas.solver = Solver::baseline;
  areas.baseline = plan.baseline;
  const Measurement before = measure_soundly(areas, sound);
  const double slowdown = now.last().seconds / before.last().seconds;
  fmt::print(
      "  Four areas, {} iterations: {:.1f} s to {:.4e}, the baseline {:.1f} s to {:.4e} (no slower: {})\n",
      now.iterations(), now.last().seconds, now.last().bound, before.last().seconds, before.last().bound,
      verdict(slowdown <= 1));
  return sound;
}

bool three_years(const Plan& plan) {
  bool sound = true;
  const Measurement done = train_and_print("36 months, 10 outcomes",
                                           limited(plan.sampled(36, 10, 0), plan, 0.05, plan.seconds), sound);
  fmt::print("  Converged to 5%: {}\n", verdict(done.stop == Stop::converged));
  return sound;
}

// A time limit leaves a quarter more for the evaluation, so training gets four fifths of the time.
bool national(const Plan& plan) {
  bool sound = true;
  Run run = limited(plan.sampled(66, 20, 0), plan, 0.01, 0.8 * plan.long_seconds);
  const Measurement done = train_and_print("66 months, 20 outcomes, expected", run, sound);
  fmt::print("  Violation within 1%: {}; cost within 25%: {}; under 2 GB: {}\n",
             verdict(done.expected_violation <= 1.01 * done.violation_bound),
             verdict(done.cost <= 1.25 * done.cost_bound), verdict(done.megabytes < 2048));
  return sound;
}

bool national_variants(const Plan& plan) {
  bool sound = true;
  Run run = limited(plan.sampled(66, 20, 0), plan, 0.01, 0.8 * plan.long_seconds);
  run.settings.violation = ViolationMeasure::worst;
  train_and_print("66 months, 20 outcomes, worst", run, sound);
  run.model = write_with_risk(plan.scratch / "averse.sddp", run.model);
  train_and_print("The same under CVaR", run, sound);
  return sound;
}

bool against_penalty(const Plan& plan) {
  bool sound = true;
  Run run = limited(plan.sampled(36, 10, 0), plan, 0, plan.seconds / 4);
  run.settings.simulations = 0;
  run.simulated_paths = plan.simulations;
  fmt::print("  {:.0f} s of training each, and then the same {} paths\n", *run.settings.time_limit,
             plan.simulations);
  fmt::print("  method          iterations  expected violation             cost\n");
  const auto print_row = [&](const std::string& name) {
    const Measurement done = measure_soundly(run, sound);
    fmt::print("  {:<15} {:10} {:10.0f} +- {:<6.0f} {:.3e} +- {:.1e}\n", name, done.iterations(),
               done.expected_violation, done.violation_half_width, done.cost, done.cost_half_width);
  };
  print_row("pf");
  run.settings.method = Method::penalty;
  for (const double penalty : {1e6, 1e7, 1e8}) {
    run.settings.penalty = penalty;
    print_row(fmt::format("penalty {:.0e}", penalty));
  }
  return sound;
}

}  // namespace pfsddp::bench
