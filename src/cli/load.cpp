// From the options to the requests that app/ takes.
#include "app/policy_store.hpp"
#include "base/diagnostic_log.hpp"
#include "cli/commands.hpp"
#include "formats/read/catalogue.hpp"

namespace pfsddp::cli {
namespace {

Diagnostic misplaced(app::ModelOption option, const std::string& name) {
  namespace flaw = reader::flaw;
  if (option == app::ModelOption::overrides)
    return diagnose(flaw::only_for_models, {}, "--set", name, flaw::no_params);
  if (option == app::ModelOption::scenarios)
    return diagnose(flaw::only_for_models, {}, "--scenarios", name, flaw::no_draws);
  if (option == app::ModelOption::hard)
    return diagnose(flaw::only_for_imports, {}, "--hard", "an imported problem", name, flaw::write_hard);
  return diagnose(flaw::only_for_imports, {}, "--validation", "a StochOptFormat file", name,
                  flaw::use_scenarios);
}

}  // namespace

app::Model load_model(const Options& options, Reply& reply) {
  app::ModelRequest request{.path = options.model,
                            .overrides = options.overrides,
                            .scenarios = options.scenarios,
                            .hard = options.hard,
                            .validation = options.validation};
  if (const auto option = misplaced_option(request))
    throw app::Failure{app::Cause::option, {misplaced(*option, options.model.string())}};
  app::Model model = app::load_model(std::move(request));
  reply.add_model(model);
  return model;
}

std::optional<std::filesystem::path> policy_read(const Options& options) {
  if (!options.policy) return std::nullopt;
  return app::policy_file_in(*options.policy);
}

std::optional<app::ResultsRequest> results_request(const Options& options) {
  if (!options.out) return std::nullopt;
  app::ResultsRequest results{.folder = *options.out};
  for (const Override& given : options.overrides)
    results.caption.push_back("--set " + given.name + '=' + given.value);
  for (const std::string& pattern : options.hard) results.caption.push_back("--hard " + pattern);
  if (options.scenarios) results.caption.push_back("--scenarios " + options.scenarios->filename().string());
  results.policy_read = policy_read(options);
  return results;
}

}  // namespace pfsddp::cli
