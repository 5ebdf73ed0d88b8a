#include "app/transcript.hpp"

#include "formats/read/read.hpp"
#include "report/failure.hpp"
#include "report/summary.hpp"
#include "report/wording.hpp"

namespace pfsddp::app {

void Transcript::add(Diagnostic diagnostic) {
  if (on_diagnostic) on_diagnostic(diagnostic);
  findings.diagnostics.push_back(std::move(diagnostic));
}

void Transcript::add_model(const Model& model, int first_warning) {
  for (int k = first_warning; k < count(model.warnings); ++k) add(model.warnings[k]);
  findings.problem = model.problem;
}

void Transcript::add_error_of_result(const Model& model) {
  const std::optional<Explanation>& explanation = findings.context.explanation;
  if (auto error = report::failure_of(*findings.problem, *findings.result,
                                      explanation ? explanation->remedy : Remedy{},
                                      is_exchange_file(model.request.path))) {
    add(std::move(*error));
  }
}

std::optional<std::string> Transcript::summary(bool color) const {
  if (report::failure_of(*findings.problem, *findings.result)) return std::nullopt;
  std::string text = report::summary_text(*findings.problem, *findings.result, findings.context, color);
  if (findings.scores)
    text += '\n' + report::section("Policies",
                                   scores_text(*findings.problem, *findings.scores, findings.context), color);
  return text;
}

}  // namespace pfsddp::app
