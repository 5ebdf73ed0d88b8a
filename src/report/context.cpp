#include "report/context.hpp"

#include <fmt/format.h>

#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {

bool estimates_model(const Evaluation& evaluation, const Context& context) {
  return context.simulated != Source::given && (evaluation.exact || context.simulated != Source::tree);
}

bool is_random(const Problem& problem, const Evaluation& evaluation) {
  return !is_deterministic(problem) || evaluation.scenarios > 1;
}

std::optional<FirstSaving> first_saving_of(const Result& result, const Context& context) {
  return context.explanation && context.explanation->first_saving ? context.explanation->first_saving
                                                                  : result.first_saving;
}

bool is_mean_under_risk(const Problem& problem, const Evaluation& evaluation) {
  return !evaluation.exact && is_risk_averse(problem);
}

std::optional<double> gap_of(const Problem& problem, const Result& result, const Context& context) {
  const std::optional<Evaluation>& evaluation = result.evaluation;
  const bool apart = evaluation && (!estimates_model(*evaluation, context) ||
                                    (is_mean_under_risk(problem, *evaluation) && !evaluation->estimate) ||
                                    evaluation->infeasible_scenarios > 0);
  return apart ? std::nullopt : result.gap;
}

std::string_view scenario_adjective(const Context& context) {
  if (context.simulated == Source::given) return "given";
  return context.simulated == Source::tree ? "simulated" : "sampled";
}

std::string reuse_text(const Problem& problem, const Reuse& reuse) {
  const int last = problem.stages.back().number;
  const auto span = [](int from, int to) {
    return from == to ? fmt::format("stage {}", from) : fmt::format("stages {}-{}", from, to);
  };
  if (reuse.first_stage > last) return "the model has changed, and no stage kept its cuts";
  std::string text = fmt::format("the model has changed: kept the cuts of {}", span(reuse.first_stage, last));
  if (reuse.shift != 0)
    text += fmt::format(" (once {})", span(reuse.first_stage + reuse.shift, last + reuse.shift));
  if (reuse.rebuilt)
    text += ", and made new ones for " + span(problem.stages.front().number, reuse.first_stage - 1);
  return text;
}

std::string scenarios_text(const Evaluation& evaluation, const Context& context) {
  if (evaluation.exact) return counted(evaluation.scenarios, "scenario");
  return counted(evaluation.scenarios, fmt::format("{} scenario", scenario_adjective(context)));
}

}  // namespace pfsddp::report
