#include "cli/commands.hpp"

#include "cli/console.hpp"
#include "formats/read/read.hpp"
#include "report/failure.hpp"
#include "report/summary.hpp"

namespace pfsddp::cli {
namespace {

Exit exit_of(Stop stop) {
  switch (stop) {
    case Stop::interrupted:
      return Exit::interrupted;
    case Stop::infeasible:
    case Stop::unbounded:
      return Exit::no_solution;
    case Stop::numerical_failure:
      return Exit::numerical_failure;
    case Stop::too_large:
      return Exit::invalid;
    default:
      return Exit::finished;
  }
}

}  // namespace

void tell(const Options& options, Reply& reply, Diagnostic diagnostic) {
  if (diagnostic.severity == Severity::error || !options.quiet) {
    write_all(stderr, render(diagnostic, uses_color(options, stderr)));
  }
  reply.findings.diagnostics.push_back(std::move(diagnostic));
}

void fail(const Options& options, Reply& reply, Exit exit, Diagnostic diagnostic) {
  reply.exit = exit;
  reply.findings.failed = true;
  tell(options, reply, std::move(diagnostic));
}

void answer_with_result(const Options& options, Reply& reply) {
  const Problem& problem = *reply.findings.problem;
  const Result& result = *reply.findings.result;
  reply.exit = exit_of(result.stop);
  const std::optional<Explanation>& explanation = reply.findings.context.explanation;
  if (auto failure = report::failure_of(problem, result, explanation ? explanation->remedy : Remedy{},
                                        is_exchange_file(options.model))) {
    tell(options, reply, *failure);
  } else {
    reply.text = report::summary_text(problem, result, reply.findings.context, uses_color(options, stdout));
  }
}

}  // namespace pfsddp::cli
