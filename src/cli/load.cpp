// From the MODEL argument to a problem.
#include <algorithm>

#include "cli/commands.hpp"
#include "compiler/compile.hpp"

namespace pfsddp::cli {
namespace {

bool take_problem(const Options& options, Reply& reply, Compilation& compilation) {
  for (Diagnostic& diagnostic : compilation.diagnostics) tell(options, reply, std::move(diagnostic));
  if (compilation.bad_override || !compilation.problem) {
    reply.exit = compilation.bad_override ? Exit::usage : Exit::invalid;
    reply.findings.failed = true;
    return false;
  }
  reply.findings.problem = std::move(compilation.problem);
  return true;
}

}  // namespace

bool load_model(const Options& options, Reply& reply) {
  Compilation compilation = compile(options.model, options.overrides);
  return take_problem(options, reply, compilation);
}

bool load_scenarios(const Options& options, Reply& reply, std::vector<Scenario>& scenarios) {
  reply.findings.problem.reset();  // One is enough to hold in memory.
  Compilation compilation = compile(options.model, options.overrides, options.scenarios);
  std::erase_if(compilation.diagnostics, [&](const Diagnostic& diagnostic) {
    return std::ranges::any_of(reply.findings.diagnostics, [&](const Diagnostic& told) {
      return render(told, false) == render(diagnostic, false);
    });
  });
  scenarios = std::move(compilation.scenarios);
  return take_problem(options, reply, compilation);
}

}  // namespace pfsddp::cli
