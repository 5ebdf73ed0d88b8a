// pfsddp decide: one stage's decision under a saved policy.
#include "app/decision.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace pfsddp::cli {

void run_decide(const Options& options, Reply& reply) {
  std::optional<app::FittedPolicy> policy;
  app::Model model = load_model(options, reply, policy);
  const StageDecision::Status status = decide(std::move(model), std::move(policy).value(),
                                              {options.stage, options.states, options.draws, options.outcome,
                                               options.settings, results_request(options)},
                                              reply);
  const report::Findings& findings = reply.findings;
  if (findings.decided) {
    reply.text =
        decision_text(*findings.problem, *findings.decided, findings.context, uses_color(options, stdout));
  } else {
    reply.exit = status == StageDecision::Status::failed ? Exit::numerical_failure : Exit::no_solution;
  }
}

}  // namespace pfsddp::cli
