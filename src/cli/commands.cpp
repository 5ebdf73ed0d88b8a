#include "cli/commands.hpp"

#include "cli/console.hpp"
#include "compiler/compile.hpp"

namespace pfsddp::cli {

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

bool load_model(const Options& options, Reply& reply) {
  Compilation compilation = compile(options.model, options.overrides);
  for (Diagnostic& diagnostic : compilation.diagnostics) tell(options, reply, std::move(diagnostic));
  if (compilation.bad_override || !compilation.problem) {
    reply.exit = compilation.bad_override ? Exit::usage : Exit::invalid;
    reply.findings.failed = true;
    return false;
  }
  reply.findings.problem = std::move(compilation.problem);
  return true;
}

}  // namespace pfsddp::cli
