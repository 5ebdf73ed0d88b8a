// The section on integer decisions: the gallery's unit commitment, with 20 units over 24 periods.
#include "compiler/compile.hpp"
#include "engine/run/solve.hpp"
#include "report/names.hpp"
#include "tests/bench/sections.hpp"

namespace pfsddp::bench {

bool integers(const Plan& plan) {
  const Problem problem = compile(PFSDDP_MODELS "/unit_commitment.sddp",
                                  {{"units", plan.quick ? "3" : "20"}, {"periods", plan.quick ? "3" : "24"}})
                              .problem.value();
  bool sound = true;
  for (const std::optional<IntegerCuts> kind :
       {std::optional<IntegerCuts>(), std::optional(IntegerCuts::relaxation),
        std::optional(IntegerCuts::strengthened), std::optional(IntegerCuts::lagrangian),
        std::optional(IntegerCuts::l_shaped)}) {
    std::optional<SavedPolicy> policy;
    double seconds = 0;
    for (const double share : {0.1, 0.4}) {
      seconds += share * plan.seconds;
      const Settings settings{.iterations = plan.iterations,
                              .time_limit = share * plan.seconds,
                              .threads = plan.threads,
                              .simulations = 100,
                              .integer_cuts = kind};
      Result result = solve(problem, settings, {}, policy ? &*policy : nullptr);
      sound &= require(result.evaluation.has_value(), "no evaluation");
      if (!result.evaluation) break;
      fmt::print(
          "  {:<12} within {:.0f} s: {} iterations, bound {:.0f}, cost {:.0f} +/- {:.0f}, gap {:.2f}%, worst "
          "violation {}\n",
          kind ? report::keyword(*kind) : "automatic", seconds, result.policy->iterations,
          result.cost_bound.value_or(unknown), result.evaluation->cost, result.evaluation->cost_half_width,
          100 * result.gap.value_or(unknown), result.evaluation->tiers.front().worst);
      policy = std::move(result.policy);
    }
  }
  return sound;
}

}  // namespace pfsddp::bench
