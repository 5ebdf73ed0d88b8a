#include "app/simulation.hpp"

#include <cerrno>
#include <system_error>

#include "app/batched_simulation.hpp"
#include "app/failure.hpp"
#include "app/page.hpp"
#include "engine/run/simulate.hpp"
#include "report/csv/scenario_tables.hpp"

namespace pfsddp::app {
namespace {

constexpr int most_infeasible_named = 5;

}  // namespace

// Drafts the tables by scenario, and keeps the numbers for the quantiles.
class Simulation::Recorder {
 public:
  Recorder(OutFolder& folder, const Problem& problem)
      : folder_(folder),
        tables_(problem,
                [&folder](const std::string& name, std::string_view text) { folder.append(name, text); }),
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
  [[nodiscard]] Failure failure(std::error_code error) const {
    return {Cause::write, {write_error("a temporary file in " + folder_.path().string(), error.message())}};
  }

  OutFolder& folder_;
  report::ScenarioTables tables_;
  File scratch_;
  report::QuantileSpill spill_;
};

Simulation::Simulation(const Model& model, const SavedPolicy& policy, SimulationRequest request,
                       Transcript& transcript)
    : model_(model), policy_(policy), request_(std::move(request)), transcript_(transcript) {
  if (!request_.results) return;
  const ResultsRequest& results = *request_.results;
  folder_.emplace(results.folder, ResultKind::simulation, model_, results.policy_read);
  page_ = begin_page(model_, results.caption);
  recorder_ = std::make_unique<Recorder>(*folder_, *model_.problem);
}

Simulation::~Simulation() = default;

report::Source Simulation::source() const {
  if (!model_.scenarios.empty()) return report::Source::given;
  const std::optional<Evaluation>& evaluation = transcript_.findings.result->evaluation;
  const bool whole_tree = (evaluation && evaluation->exact) ||
                          (is_evaluated_whole(*model_.problem) && !request_.settings.simulations);
  return whole_tree ? report::Source::tree : report::Source::sample;
}

void Simulation::run(const SimulationProgress& progress) {
  report::Findings& findings = transcript_.findings;
  report::Context& context = findings.context;
  const std::vector<Scenario>& given = model_.scenarios;
  double share = 0;
  const auto on_scenario = [&](const ScenarioRecord& scenario) {
    const std::string name = given.empty() ? std::to_string(scenario.index + 1) : given[scenario.index].name;
    if (scenario.broke_constraints && count(context.first_infeasible) < most_infeasible_named)
      context.first_infeasible.push_back(name);
    if (recorder_) recorder_->add(name, scenario);
    share += scenario.probability;
    if (progress.on_scenario) progress.on_scenario(scenario.index + 1, share);
  };
  Settings settings = request_.settings;
  settings.best_duals = recorder_ != nullptr;  // Only the tables show duals.
  const SimulationObserver observer{on_scenario, progress.interrupted};
  findings.result = model_.deferred.empty() ? simulate(*model_.problem, policy_, settings, given, observer)
                                            : simulate_in_batches(model_, policy_, settings, observer);
  context.trained = policy_.iterations;
  context.simulated = source();
  if (progress.on_end) progress.on_end();
  transcript_.add_error_of_result(model_);
}

void Simulation::write() {
  if (!folder_) return;
  const report::Findings& findings = transcript_.findings;
  std::vector<report::Quantiles> quantiles;
  if (findings.result->evaluation) {
    quantiles = recorder_->finish();
  } else {
    folder_->discard();
  }
  publish_results(*folder_, findings, quantiles,
                  simulated_page(findings, std::move(page_), policy_, quantiles));
}

}  // namespace pfsddp::app
