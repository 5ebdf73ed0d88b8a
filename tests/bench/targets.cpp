// The sections on the time to a good policy.
#include <algorithm>
#include <cmath>

#include "tests/bench/sections.hpp"
#include "tests/bench/stopt.hpp"

namespace pfsddp::bench {
namespace {

void print_run(std::string_view name, const Measurement& run) {
  fmt::print("  {:<8} {:5} iterations {:8.2f} s  bound {:.6e} {:6.0f} MB\n", name, run.iterations(),
             run.last().seconds, run.last().bound, run.megabytes);
}

// The bound at about every doubling of the iterations.
void print_curve(const Measurement& run) {
  fmt::print("          ");
  for (int k = std::max(1, run.iterations() / 16); k < run.iterations(); k *= 2) {
    fmt::print(" {:.4e} at {:.1f} s;", run.history[k - 1].bound, run.history[k - 1].seconds);
  }
  fmt::print("\n");
}

Run for_stopt(Run run, const Plan& plan) {
  run.solver = Solver::stopt;
  run.settings.paths = plan.peer_paths;
  run.settings.time_limit = plan.peer_seconds;
  return run;
}

bool stopt_solves_the_same(const Plan& plan) {
  bool sound = true;
  for (const int months : {2, 3}) {
    Run run{
        plan.cases.four_area, {{"months", std::to_string(months)}}, {.gap = 1e-8, .threads = plan.threads}};
    if (months == 2) run.settings.method = Method::extensive;
    const double optimum = measure_soundly(run, sound).cost;
    run.settings.iterations = 1000;
    run.target = optimum * (1 - 1e-7);
    const double bound = measure(for_stopt(run, plan)).last().bound;
    fmt::print("  {} months: the optimum is {:.3f}, StOpt's bound {:.3f}\n", months, optimum, bound);
    sound &= require(bound <= optimum * (1 + 1e-6) && bound >= optimum * (1 - 1e-4), "StOpt disagrees");
  }
  return sound;
}

// OpenMP's threads spin while they wait. That is fastest on an idle machine, and ruinous on a busy one.
void warn_if_stopt_is_hindered(Run run) {
  run.settings.iterations = 3;
  const double several = measure(run).last().seconds;
  run.settings.threads = 1;
  const double one = measure(run).last().seconds;
  if (several <= 1.1 * one) return;
  fmt::print(
      "  UNFAIR to StOpt: its threads take {:.1f} times as long as one. Use an idle machine, or set "
      "OMP_WAIT_POLICY=passive.\n",
      several / one);
}

void compare_with_stopt(const Measurement& own, const Measurement& peer, double bound) {
  const double own_seconds = seconds_to(own, bound);
  const double peer_seconds = seconds_to(peer, bound);
  if (std::isnan(peer_seconds)) {
    fmt::print("    StOpt had not reached it after {:.1f} s: over {:.1f} times the default's time\n",
               peer.last().seconds, peer.last().seconds / own_seconds);
  } else {
    fmt::print("    StOpt {:.2f} s: {:.1f} times the default's time (over 1: {})\n", peer_seconds,
               peer_seconds / own_seconds, verdict(peer_seconds > own_seconds));
  }
}

bool is_close(double value, double reference, double tolerance) {
  return std::abs(value - reference) <= tolerance * std::max(1.0, std::abs(reference));
}

bool compare_with_penalty(const Plan& plan, std::string_view name, const Path& model, bool has_floor) {
  bool sound = true;
  Run run = plan.training(model, 60);
  run.settings.simulations = has_floor ? plan.simulations : 0;
  const Measurement own = measure_soundly(run, sound);
  run.settings.method = Method::penalty;
  run.settings.penalty = plan.penalty;
  const Measurement priced = measure_soundly(run, sound);

  fmt::print(" {}\n", name);
  print_run("pf", own);
  print_run("penalty", priced);
  if (has_floor) {
    fmt::print("  simulated violation: pf {:.4g}, penalty {:.4g}; cost: pf {:.5e}, penalty {:.5e}\n",
               own.expected_violation, priced.expected_violation, own.cost, priced.cost);
    sound &= require(own.violation_bound <= 1e-6, "the floor is said to be impossible");
  }
  const double bound = std::min(own.last().bound, priced.last().bound);
  const double per_iteration = own.last().seconds / priced.last().seconds;
  const double to_bound = seconds_to(own, bound) / seconds_to(priced, bound);
  const double most = has_floor ? 1.2 : 1.05;  // The same time, give or take the noise.
  fmt::print("  pf / penalty: {:.2f} for the same iterations, {:.2f} to the bound {:.6e} (at most {}: {})\n",
             per_iteration, to_bound, bound, most, verdict(std::max(per_iteration, to_bound) <= most));
  return sound;
}

}  // namespace

bool four_area(const Plan& plan) {
  bool sound = !has_stopt || stopt_solves_the_same(plan);
  Run run = plan.training(plan.cases.four_area, 400);
  run.settings.plain = true;
  const Measurement plain = measure_soundly(run, sound);
  if (!require(plain.iterations() == run.settings.iterations, "--plain stopped early")) return false;
  print_run("plain", plain);
  print_curve(plain);

  run.settings = {.gap = 0, .time_limit = 1 + plain.seconds, .threads = plan.threads, .simulations = 0};
  run.target = plain.last().bound;
  const Measurement own = measure_soundly(run, sound);
  print_run("default", own);
  print_curve(own);
  Measurement peer;
  if (has_stopt) {
    if (plan.threads > 1 && !plan.quick) warn_if_stopt_is_hindered(for_stopt(run, plan));
    peer = measure(for_stopt(run, plan));
    print_run("StOpt", peer);
    print_curve(peer);
  } else {
    fmt::print("  StOpt is left out: the benchmark was built without it (Debian's libstopt-dev).\n");
  }

  for (const int iterations : {std::max(1, plain.iterations() / 4), plain.iterations()}) {
    const double bound = plain.history[iterations - 1].bound;
    const double ratio = seconds_to(plain, bound) / seconds_to(own, bound);
    fmt::print("  To {:.6e}, the bound of {} plain iterations: default {:.2f} s\n", bound, iterations,
               seconds_to(own, bound));
    fmt::print("    plain {:.2f} s: {:.1f} times the default's time (10: {}; 5: {})\n",
               seconds_to(plain, bound), ratio, verdict(ratio >= 10), verdict(ratio >= 5));
    if (has_stopt) compare_with_stopt(own, peer, bound);
  }
  fmt::print("  Peak memory {:.0f} MB (under 500: {})\n", own.megabytes, verdict(own.megabytes < 500));
  return sound;
}

bool history(const Plan& plan) {
  bool sound = true;
  int met = 0;
  fmt::print(
      "  year  iterations   gap %     violation   (extensive)  cost / LP's  seconds (extensive)  ratio"
      "    MB (extensive)\n");
  for (const int year : plan.years) {
    Run run{plan.cases.history, {{"first_year", std::to_string(year)}}, {.threads = plan.threads}};
    if (plan.quick) run.overrides.push_back({"months", "12"});
    const Measurement own = measure_soundly(run, sound);
    run.settings.method = Method::extensive;
    const Measurement single = measure_soundly(run, sound);
    const bool exact = is_close(own.worst_violation, single.worst_violation, 1e-6);
    const bool converged = own.stop == Stop::converged;
    const bool good = exact && converged && own.iterations() <= 67 && own.seconds <= single.seconds;
    met += good ? 1 : 0;
    fmt::print(
        "  {} {:11} {:7.3f} {:13.4f} {:13.4f} {:12.5f} {:8.2f} {:11.2f} {:6.2f} {:5.0f} {:11.0f}  {}\n", year,
        own.iterations(), 100 * own.gap, own.worst_violation, single.worst_violation, own.cost / single.cost,
        own.seconds, single.seconds, own.seconds / single.seconds, own.megabytes, single.megabytes,
        verdict(good));
    sound &= require(!converged || (exact && is_close(own.cost, single.cost, 0.0051)), "the answers differ");
  }
  fmt::print("  Met in {} of {} years\n", met, plan.years.size());
  return sound;
}

bool penalty_free(const Plan& plan) {
  const Path& model = plan.cases.four_area;
  fmt::print("  The penalty is {}. A floor keeps the reservoirs a fifth full.\n", plan.penalty);
  bool sound = compare_with_penalty(plan, "No hard constraints", model, false);
  sound &= compare_with_penalty(plan, "A floor in every month",
                                write_with_floor(plan.scratch / "monthly.sddp", model, "t >= 1"), true);
  sound &= compare_with_penalty(plan, "A floor in November alone, which takes foresight",
                                write_with_floor(plan.scratch / "yearly.sddp", model, "month == 11"), true);
  return sound;
}

}  // namespace pfsddp::bench
