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
  if (option == app::ModelOption::core || option == app::ModelOption::time) {
    return diagnose(flaw::only_for_imports, {}, option == app::ModelOption::core ? "--core" : "--time",
                    "an SMPS problem", name, flaw::drop_it);
  }
  if (option == app::ModelOption::hard)
    return diagnose(flaw::only_for_imports, {}, "--hard", "an imported problem", name, flaw::write_hard);
  return diagnose(flaw::only_for_imports, {}, "--validation", "a StochOptFormat file", name,
                  flaw::use_scenarios);
}

app::ModelRequest model_request(const Options& options) {
  app::ModelRequest request{.path = options.model,
                            .initial = options.initial,
                            .overrides = options.overrides,
                            .scenarios = options.scenarios,
                            .defer_scenarios = true,
                            .hard = options.hard,
                            .validation = options.validation,
                            .core = options.core,
                            .time = options.time};
  if (options.samples) request.sampling = Sampling{*options.samples, options.settings.seed};
  request.relax = options.relax;
  if (options.terminal)
    request.terminal = {*options.terminal, options.terminal_stage, options.terminal_map,
                        options.terminal_free};
  if (const auto option = misplaced_option(request))
    throw app::Failure{app::Cause::option, {misplaced(*option, options.model.string())}};
  return request;
}

// `fit` takes the stored policy and the model.
template <class Policy, class Fit>
app::Model load_with_policy(const Options& options, Reply& reply, std::optional<Policy>& policy,
                            const Fit& fit) {
  if (!options.policy) return load_model(options, reply);
  app::ModelRequest request = model_request(options);
  app::StoredPolicy stored = app::read_stored_policy(*options.policy);
  app::Model model = load_model_for(stored, std::move(request));
  reply.add_model(model);
  policy = fit(std::move(stored), model);
  return model;
}

}  // namespace

app::Model load_model(const Options& options, Reply& reply) {
  app::Model model = app::load_model(model_request(options));
  reply.add_model(model);
  return model;
}

app::Model load_model(const Options& options, Reply& reply, std::optional<SavedPolicy>& policy) {
  return load_with_policy(options, reply, policy, app::fit_policy);
}

app::Model load_model(const Options& options, Reply& reply, std::optional<app::FittedPolicy>& policy) {
  return load_with_policy(options, reply, policy, app::fit_or_reuse);
}

std::optional<std::filesystem::path> policy_read(const Options& options) {
  const std::optional<std::filesystem::path>& path = options.policy ? options.policy : options.warm_start;
  return path ? std::optional(app::policy_file_in(*path)) : std::nullopt;
}

std::optional<app::ResultsRequest> results_request(const Options& options) {
  if (!options.out) return std::nullopt;
  app::ResultsRequest results{.folder = *options.out};
  for (const Override& given : options.overrides)
    results.caption.push_back("--set " + given.name + '=' + given.value);
  for (const std::string& pattern : options.hard) results.caption.push_back("--hard " + pattern);
  if (options.initial) results.caption.push_back("--initial " + options.initial->filename().string());
  if (options.terminal) results.caption.push_back("--terminal " + options.terminal->filename().string());
  if (options.relax) results.caption.emplace_back("--relax");
  if (options.samples) results.caption.push_back("--samples " + std::to_string(*options.samples));
  if (options.scenarios) results.caption.push_back("--scenarios " + options.scenarios->filename().string());
  results.policy_read = policy_read(options);
  return results;
}

}  // namespace pfsddp::cli
