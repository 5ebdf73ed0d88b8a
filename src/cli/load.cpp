// From the MODEL argument to a problem.
#include <algorithm>

#include "base/diagnostic_log.hpp"
#include "cli/commands.hpp"
#include "compiler/compile.hpp"
#include "formats/read/catalogue.hpp"
#include "formats/read/read.hpp"

namespace pfsddp::cli {
namespace {

// An option that the other kind of file takes.
std::optional<Diagnostic> misplaced_option(const Options& options) {
  namespace flaw = reader::flaw;
  const std::string name = options.model.string();
  if (is_exchange_file(options.model)) {
    if (!options.overrides.empty())
      return diagnose(flaw::only_for_models, {}, "--set", name, flaw::no_params);
    if (options.scenarios) return diagnose(flaw::only_for_models, {}, "--scenarios", name, flaw::no_draws);
  } else if (!options.hard.empty()) {
    return diagnose(flaw::only_for_imports, {}, "--hard", "an imported problem", name, flaw::write_hard);
  } else if (options.validation) {
    return diagnose(flaw::only_for_imports, {}, "--validation", "a StochOptFormat file", name,
                    flaw::use_scenarios);
  }
  return std::nullopt;
}

Compilation read_model(const Options& options, bool with_scenarios) {
  if (!is_exchange_file(options.model))
    return compile(options.model, options.overrides, with_scenarios ? options.scenarios : std::nullopt);
  Import imported = import_problem(options.model, {options.hard, with_scenarios});
  return {std::move(imported.problem), std::move(imported.diagnostics), imported.bad_option,
          std::move(imported.scenarios)};
}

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
  if (std::optional<Diagnostic> mistake = misplaced_option(options)) {
    fail(options, reply, Exit::usage, std::move(*mistake));
    return false;
  }
  Compilation compilation = read_model(options, false);
  return take_problem(options, reply, compilation);
}

bool load_scenarios(const Options& options, Reply& reply, std::vector<Scenario>& scenarios) {
  reply.findings.problem.reset();  // One is enough to hold in memory.
  Compilation compilation = read_model(options, true);
  std::erase_if(compilation.diagnostics, [&](const Diagnostic& diagnostic) {
    return std::ranges::any_of(reply.findings.diagnostics, [&](const Diagnostic& told) {
      return render(told, false) == render(diagnostic, false);
    });
  });
  scenarios = std::move(compilation.scenarios);
  return take_problem(options, reply, compilation);
}

}  // namespace pfsddp::cli
