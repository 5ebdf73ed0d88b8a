#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "compiler/compile.hpp"
#include "formats/read/read.hpp"
#include "library/from_matrices.hpp"
#include "library/handles.hpp"

namespace pfsddp {
namespace {

using library::ModelData;
using library::refuse;

void check_options(const std::filesystem::path& file, const CompileOptions& options) {
  const bool imported = is_exchange_file(file);
  const auto check = [&](std::string_view name, bool misplaced) {
    if (!misplaced) return;
    refuse(Error::Kind::argument, "CompileOptions::{} does not apply to {}, which is {}", name,
           printable(file.string()), imported ? "in an exchange format" : "in the modeling language");
  };
  check("set", imported && !options.set.empty());
  check("scenarios", imported && !options.scenarios.empty());
  check("hard", !imported && !options.hard.empty());
  check("validation", !imported && options.validation);
}

Compilation read(const std::filesystem::path& file, const CompileOptions& options, bool with_scenarios) {
  if (is_exchange_file(file)) {
    Import found = import_problem(file, {options.hard, with_scenarios});
    return {std::move(found.problem), std::move(found.diagnostics), found.bad_option,
            std::move(found.scenarios)};
  }
  std::vector<Override> overrides;
  overrides.reserve(options.set.size());
  for (const auto& [name, value] : options.set) overrides.push_back({name, value});
  return with_scenarios ? compile(file, overrides, options.scenarios) : compile(file, overrides);
}

// Throws its errors, and adds its new warnings to `data`.
Problem take_problem(Compilation& compilation, ModelData& data) {
  std::vector<std::string> errors;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    std::vector<std::string>& texts = diagnostic.severity == Severity::error ? errors : data.warnings;
    std::string text = library::text_of(diagnostic);
    if (std::ranges::find(texts, text) == texts.end()) texts.push_back(std::move(text));
  }
  if (compilation.bad_override || !compilation.problem) {
    refuse(compilation.bad_override ? Error::Kind::argument : Error::Kind::model, "{}",
           fmt::join(errors, "\n"));
  }
  return std::move(*compilation.problem);
}

}  // namespace

std::string v1::version() {
  return PFSDDP_VERSION;
}

Model::Model(std::shared_ptr<const ModelData> data) : data_(std::move(data)) {}

Model Model::compile(const std::filesystem::path& file, const CompileOptions& options) {
  check_options(file, options);
  const auto data = std::make_shared<ModelData>();
  for (const auto& [name, value] : options.set)
    data->assignments.push_back(fmt::format("{}={}", name, value));
  Compilation compilation = read(file, options, false);
  data->problem = take_problem(compilation, *data);
  if (options.validation || !options.scenarios.empty()) {
    compilation = read(file, options, true);
    data->extended = take_problem(compilation, *data);
    for (Scenario& scenario : compilation.scenarios)
      data->scenarios.push_back({std::move(scenario.name), std::move(scenario.outcomes)});
  }
  return Model(data);
}

Model Model::build(const matrices::Problem& problem) {
  return Model(std::make_shared<const ModelData>(library::from_matrices(problem)));
}

int Model::first_stage() const {
  return data_->problem.stages.front().number;
}

int Model::last_stage() const {
  return data_->problem.stages.back().number;
}

std::vector<std::string> Model::states(int stage) const {
  const Problem& problem = data_->problem;
  const Stage& found = problem.stages[data_->index_of(stage)];
  std::vector<std::string> names(found.incoming);
  for (int k = 0; k < found.incoming; ++k) names[k] = name_of(problem, found.columns[ColumnIndex(k)]);
  return names;
}

std::vector<std::string> Model::outcomes(int stage) const {
  std::vector<std::string> labels;
  for (const Outcome& outcome : data_->asked().stages[data_->index_of(stage)].outcomes)
    labels.push_back(outcome.label);
  return labels;
}

std::vector<double> Model::probabilities(int stage, int previous_outcome) const {
  const std::vector<Stage>& stages = data_->asked().stages;
  const int t = data_->index_of(stage);
  int node = 0;
  if (t > 0) {
    data_->check_outcome(t - 1, previous_outcome);
    node = stages[t - 1].outcomes[previous_outcome].node;
  } else if (previous_outcome != 0) {
    refuse(Error::Kind::argument, "stage {} is the first, so the outcome before it is 0, not {}", stage,
           previous_outcome);
  }
  std::vector<double> chances(stages[t].outcomes.size());
  for (const Realization& realization : stages[t].distributions[node])
    chances[realization.outcome] += realization.probability;
  return chances;
}

std::vector<Path> Model::scenarios() const {
  return data_->scenarios;
}

std::vector<std::string> Model::warnings() const {
  return data_->warnings;
}

}  // namespace pfsddp
