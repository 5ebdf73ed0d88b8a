// pfsddp simulate: run a saved policy, and stream what it does to disk.
#include "engine/run/simulate.hpp"

#include <cerrno>
#include <system_error>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/page.hpp"
#include "cli/policy_store.hpp"
#include "cli/progress.hpp"
#include "cli/result_files.hpp"
#include "report/csv/scenario_tables.hpp"

namespace pfsddp::cli {
namespace {

constexpr int most_infeasible_named = 5;

// Ends the simulation from within its observer.
struct WriteFailure {
  Diagnostic diagnostic;
};

// Drafts the tables by scenario, and keeps the numbers for the quantiles. Throws WriteFailure.
class Recorder {
 public:
  Recorder(OutFolder& folder, const Problem& problem)
      : folder_(folder),
        tables_(problem,
                [&folder](const std::string& name, std::string_view text) {
                  if (auto error = folder.append(name, text)) throw WriteFailure{*error};
                }),
        scratch_(folder.scratch()),
        spill_(scratch_ ? scratch_.get() : throw failure({errno, std::generic_category()}),
               tables_.series()) {}

  void add(std::string_view name, const ScenarioRecord& scenario) try {
    spill_.add(scenario.probability, tables_.add(name, scenario));
  } catch (const std::system_error& error) {
    throw failure(error.code());
  }

  std::vector<report::Quantiles> finish() try {
    return spill_.finish();
  } catch (const std::system_error& error) {
    throw failure(error.code());
  }

 private:
  [[nodiscard]] WriteFailure failure(std::error_code error) const {
    return {write_error("a temporary file in " + folder_.path().string(), error.message())};
  }

  OutFolder& folder_;
  report::ScenarioTables tables_;
  File scratch_;
  report::QuantileSpill spill_;
};

bool has_given_scenarios(const Options& options) {
  return options.scenarios || options.validation;
}

report::Source source_of(const Options& options, const Problem& problem) {
  if (has_given_scenarios(options)) return report::Source::given;
  const bool small = is_evaluated_whole(problem);
  return small && !options.settings.simulations ? report::Source::tree : report::Source::sample;
}

// `recorder` may be null.
void run_policy(const Options& options, report::Findings& findings, const SavedPolicy& policy,
                std::span<const Scenario> scenarios, Recorder* recorder) {
  report::Context& context = findings.context;
  ScenarioProgress progress(is_terminal(stderr));
  double share = 0;
  const auto on_scenario = [&](const ScenarioRecord& scenario) {
    const std::string name =
        scenarios.empty() ? std::to_string(scenario.index + 1) : scenarios[scenario.index].name;
    if (scenario.broke_constraints && count(context.first_infeasible) < most_infeasible_named)
      context.first_infeasible.push_back(name);
    if (recorder != nullptr) recorder->add(name, scenario);
    share += scenario.probability;
    if (!options.quiet) progress.show(scenario.index + 1, share);
  };
  Settings settings = options.settings;
  settings.best_duals = recorder != nullptr;
  findings.result = simulate(*findings.problem, policy, settings, scenarios, {on_scenario, was_interrupted});
  progress.finish();
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  context.simulated = evaluation && evaluation->exact && scenarios.empty()
                          ? report::Source::tree
                          : source_of(options, *findings.problem);
}

std::optional<Diagnostic> run_into_folder(const Options& options, Reply& reply, const SavedPolicy& policy,
                                          std::span<const Scenario> scenarios) {
  OutFolder folder(*options.out);
  if (auto error = prepare_results(folder, options)) return error;
  const report::html::Page page = begin_page(options, *reply.findings.problem);
  try {
    Recorder recorder(folder, *reply.findings.problem);
    run_policy(options, reply.findings, policy, scenarios, &recorder);
    answer_with_result(options, reply);
    if (reply.findings.result->evaluation) {
      const std::vector<report::Quantiles> quantiles = recorder.finish();
      return publish_results(folder, reply.findings, quantiles,
                             simulated_page(reply.findings, page, policy, quantiles));
    }
  } catch (const WriteFailure& failure) {
    return failure.diagnostic;
  }
  OutFolder without_drafts(*options.out);
  return publish_results(without_drafts, reply.findings, {}, simulated_page(reply.findings, page, policy));
}

}  // namespace

void run_simulate(const Options& options, Reply& reply) {
  catch_interrupts(!options.quiet);
  // The policy is matched with the model as it was trained, before given scenarios add their outcomes.
  if (!load_model(options, reply)) return;
  const std::optional<SavedPolicy> policy = load_policy(options, reply);
  if (!policy) return;
  std::vector<Scenario> scenarios;
  if (has_given_scenarios(options) && !load_scenarios(options, reply, scenarios)) return;

  if (!options.out) {
    run_policy(options, reply.findings, *policy, scenarios, nullptr);
    answer_with_result(options, reply);
  } else if (auto error = run_into_folder(options, reply, *policy, scenarios)) {
    fail(options, reply, Exit::invalid, *error);
  }
}

}  // namespace pfsddp::cli
