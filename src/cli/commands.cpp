#include "cli/commands.hpp"

#include "cli/console.hpp"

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
    case Stop::dead_end:
      return Exit::numerical_failure;
    case Stop::too_large:
      return Exit::invalid;
    default:
      return Exit::finished;
  }
}

// What to do about it, in the command line's terms.
std::string_view help_for(app::Cause cause) {
  switch (cause) {
    case app::Cause::unreadable_policy:
      return "`pfsddp solve MODEL --out DIR` saves a policy as DIR/policy.json";
    case app::Cause::newer_policy:
      return "use the newer pfsddp that saved it";
    case app::Cause::other_model:
      return "use the model, data and --set values that it was trained with, or train a new one with "
             "--warm-start";
    case app::Cause::unrelated_model:
      return "drop --warm-start";
    case app::Cause::users_file:
      return "give --out another path, or move or remove what is in the way";
    case app::Cause::input_file:
      return "rename it, or give --out another path";
    default:
      return "";
  }
}

}  // namespace

Reply::Reply(const Options& options) {
  on_diagnostic = [&options](const Diagnostic& diagnostic) {
    if (diagnostic.severity == Severity::warning && options.quiet) return;
    end_live_line();
    write_all(stderr, render(diagnostic, uses_color(options, stderr)));
  };
}

void Reply::fail(Exit code, Diagnostic diagnostic) {
  exit = code;
  findings.failed = true;
  add(std::move(diagnostic));
}

void Reply::fail(app::Failure failure) {
  for (Diagnostic& diagnostic : failure.diagnostics) {
    if (diagnostic.help.empty()) diagnostic.help = help_for(failure.cause);
    fail(failure.cause == app::Cause::option ? Exit::usage : Exit::invalid, std::move(diagnostic));
  }
}

void answer_with_result(const Options& options, Reply& reply) {
  reply.exit = exit_of(reply.findings.result->stop);
  reply.text = reply.summary(uses_color(options, stdout)).value_or("");
}

}  // namespace pfsddp::cli
