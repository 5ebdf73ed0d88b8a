// The sections on growth: in threads, in the size of the job, and in ranks.
#include <algorithm>
#include <cmath>

#include "tests/bench/sections.hpp"

namespace pfsddp::bench {
namespace {

double per_iteration(const Measurement& run) {
  return run.last().seconds / run.iterations();
}

bool compare_threads(const Plan& plan, std::string_view name, Run run) {
  bool sound = true;
  const Measurement several = measure_soundly(run, sound);
  run.settings.threads = 1;
  const Measurement one = measure_soundly(run, sound);
  run.has_rival = true;
  const Measurement shared = measure_soundly(run, sound);
  const double ratio = one.last().seconds / several.last().seconds;
  const bool same = one.digest == several.digest;
  fmt::print(
      "  {:<9} {} iterations: 1 thread {:.2f} s, {:.0f} MB; {} threads {:.2f} s, {:.0f} MB; {:.2f} times "
      "(1.7: {}); {} bounds and cuts\n"
      "            two separate runs at once do {:.2f} times the work of one, which is this machine's "
      "limit\n",
      name, one.iterations(), one.last().seconds, one.megabytes, plan.threads, several.last().seconds,
      several.megabytes, ratio, verdict(ratio >= 1.7), same ? "identical" : "different",
      2 * one.last().seconds / shared.last().seconds);
  return require(same, "the numbers depend on the threads") && sound;
}

bool scale_training(const Plan& plan) {
  const int months = plan.quick ? 4 : 120;
  const int outcomes = plan.quick ? 20 : 82;
  const int iterations = plan.iterations.value_or(15);
  bool sound = true;
  const auto train = [&](int more_months, int more_outcomes, int more_iterations) {
    Run run = plan.training(write_four_area(plan.scratch / "scaled", outcomes * more_outcomes), 0);
    run.overrides = {{"months", std::to_string(months * more_months)}};
    run.settings.iterations = iterations * more_iterations;
    Measurement measured = measure_soundly(run, sound);
    fmt::print("  {:6} {:9} {:11} {:15.2f} {:6.0f}", months * more_months, outcomes * more_outcomes,
               measured.iterations(), 1000 * per_iteration(measured), measured.megabytes);
    return measured;
  };
  fmt::print(" Generated four-area systems\n  stages  outcomes  iterations  ms / iteration     MB\n");
  const Measurement base = train(1, 1, 1);
  fmt::print("\n");
  const auto compare = [&](const Measurement& larger) {
    const double time = per_iteration(larger) / per_iteration(base);
    const double memory = larger.megabytes / base.megabytes;
    fmt::print("  time x {:.1f}, memory x {:.1f} (at most 10: {})\n", time, memory,
               verdict(std::max(time, memory) <= 10));
  };
  compare(train(10, 1, 1));
  compare(train(1, 10, 1));
  compare(train(1, 1, 10));
  return sound;
}

void scale_compiling(const Plan& plan) {
  const auto compile_only = [](std::string_view name, const Path& model, int months) {
    const Measurement run =
        measure({.model = model, .overrides = {{"months", std::to_string(months)}}, .solver = Solver::none});
    const double each = 1e6 * run.compile_seconds / run.nonzeros;
    fmt::print("  {:<24} {:9.0f} {:8.3f} {:13.2f} {:6.0f}\n", name, run.nonzeros, run.compile_seconds, each,
               run.megabytes);
    return each;
  };
  const int plants = plan.quick ? 14 : 147;
  const int months = plan.quick ? 6 : 66;
  fmt::print(" Compiling                  nonzeros  seconds  us / nonzero     MB\n");
  compile_only("the history case", plan.cases.history, months);
  std::vector<double> each;
  for (const int factor : {1, 3, 10}) {
    each.push_back(compile_only(fmt::format("{} generated plants", factor * plants),
                                write_plants(plan.scratch / "scaled", factor * plants).history, months));
  }
  const double growth = each.back() / each.front();
  fmt::print("  Time per nonzero at ten times the size: x {:.2f} (linear, taken as at most 1.5: {})\n",
             growth, verdict(growth <= 1.5));
}

// Fits  busy(N) = repeated + shared / N  to one rank and eight, and adds two all-gathers for each exchange.
bool estimate_ranks(std::string_view name, Run run, int most_ranks) {
  constexpr int measured_ranks = 8;
  constexpr double latency = 20e-6;     // Seconds: an assumption, as for 10 Gbit/s Ethernet.
  constexpr double bandwidth = 1.25e9;  // Bytes a second.
  bool sound = true;
  run.ranks = 1;
  const Measurement one = measure_soundly(run, sound);
  run.ranks = measured_ranks;
  const Measurement several = measure_soundly(run, sound);

  const double iterations = one.iterations();
  const double alone = one.traffic.busy_seconds / iterations;
  const double together = several.traffic.busy_seconds / iterations;
  const double exchanges = several.traffic.exchanges / iterations;
  const double bytes = several.traffic.bytes / iterations;
  const double shared = std::clamp((alone - together) * measured_ranks / (measured_ranks - 1), 0.0, alone);
  fmt::print(" {}, the mean of {} iterations\n", name, iterations);
  fmt::print(
      "  measured: {:.0f} exchanges, {:.3f} MB, the largest {:.1f} kB; busy {:.4f} s on 1 rank, {:.4f} s "
      "on {}\n",
      exchanges, bytes / 1e6, several.traffic.largest / 1e3, alone, together, measured_ranks);
  fmt::print("  fitted: {:.4f} s shared, {:.4f} s repeated by every rank\n  ESTIMATED speed-up:", shared,
             alone - shared);
  for (int ranks = 2; ranks <= most_ranks; ranks *= 2) {
    const double network = exchanges * 2 * latency * std::log2(ranks) + bytes / bandwidth;
    fmt::print("  {:.1f} on {}", alone / (alone - shared + shared / ranks + network), ranks);
  }
  fmt::print(" ranks\n");
  return require(one.digest == several.digest, "the numbers depend on the ranks") && sound;
}

Run under_expected(Run run) {
  run.settings.violation = ViolationMeasure::expected;
  return run;
}

}  // namespace

bool threads(const Plan& plan) {
  bool sound = compare_threads(plan, "four-area", plan.training(plan.cases.four_area, 60));
  sound &= compare_threads(plan, "sampled", plan.sampled(36, 10, 25));
  return compare_threads(plan, "history", plan.training(plan.cases.history, 12)) && sound;
}

bool scaling(const Plan& plan) {
  const bool sound = scale_training(plan);
  scale_compiling(plan);
  return sound;
}

bool messages(const Plan& plan) {
  const int many = plan.quick ? 9 : 64;
  bool sound = true;
  for (const auto& [name, model] :
       {std::pair{"four-area", plan.cases.four_area}, std::pair{"sampled", plan.cases.sampled}}) {
    Run run = under_expected(plan.training(model, 20));
    sound &= estimate_ranks(fmt::format("{}, default paths", name), run, 8);
    run.settings.paths = many;
    run.settings.iterations = std::max(2, *run.settings.iterations / 10);
    sound &= estimate_ranks(fmt::format("{}, {} paths", name, many), run, many);
  }
  return sound;
}

}  // namespace pfsddp::bench
