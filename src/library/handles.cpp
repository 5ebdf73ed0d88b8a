#include "library/handles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace pfsddp {

Error::Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

// Here, so that the library alone holds the type's identity.
Error::~Error() = default;

namespace library {

int ModelData::index_of(int stage) const {
  const int first = problem().stages.front().number;
  const int last = problem().stages.back().number;
  if (stage < first || stage > last) {
    refuse(Error::Kind::argument, "there is no stage {}: the model has stages {} to {}", stage, first, last);
  }
  return stage - first;
}

void ModelData::check_outcome(int index, int outcome) const {
  const Stage& stage = asked().stages[index];
  if (outcome < 0 || outcome >= count(stage.outcomes)) {
    refuse(Error::Kind::argument, "stage {} has no outcome {}: it has outcomes 0 to {}", stage.number,
           outcome, count(stage.outcomes) - 1);
  }
  if (stranded.contains({index, outcome})) {
    refuse(Error::Kind::argument, "outcome {} of stage {} leads to a node that the model never reaches",
           outcome, stage.number);
  }
}

const Decider& PolicyData::decider() const {
  const std::lock_guard lock(mutex_);
  if (decider_) return *decider_;
  const Problem& problem = Access::data(model).asked();
  if (const auto reason = misfit(saved, problem)) {
    refuse(Error::Kind::mismatch, "the policy does not fit the model: {}", *reason);
  }
  return decider_.emplace(problem, saved);
}

std::string text_of(const Diagnostic& diagnostic) {
  std::string text = render(diagnostic, false);
  while (text.ends_with('\n')) text.pop_back();
  return text;
}

void add_text(std::vector<std::string>& texts, const Diagnostic& diagnostic) {
  std::string text = text_of(diagnostic);
  if (std::ranges::find(texts, text) == texts.end()) texts.push_back(std::move(text));
}

void refuse(const app::Failure& failure) {
  using app::Cause;
  if (failure.cause == Cause::option || failure.cause == Cause::model) {
    std::vector<std::string> errors;
    for (const Diagnostic& diagnostic : failure.diagnostics) {
      if (diagnostic.severity == Severity::error) add_text(errors, diagnostic);
    }
    refuse(failure.cause == Cause::option ? Error::Kind::argument : Error::Kind::model, "{}",
           fmt::join(errors, "\n"));
  }
  const Diagnostic& error = failure.diagnostics.front();
  const std::string notes = error.notes.empty() ? "" : fmt::format(": {}", fmt::join(error.notes, "; "));
  Error::Kind kind = Error::Kind::file;
  if (failure.cause == Cause::other_model) kind = Error::Kind::mismatch;
  if (failure.cause == Cause::unsound_policy) kind = Error::Kind::numerical;
  const bool taken = failure.cause == Cause::users_file || failure.cause == Cause::input_file;
  throw Error(kind, printable(error.message + notes + (taken ? "; choose another name" : "")));
}

}  // namespace library
}  // namespace pfsddp
