#include "library/handles.hpp"

namespace pfsddp {

Error::Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

// Here, so that the library alone holds the type's identity.
Error::~Error() = default;

namespace library {

int ModelData::index_of(int stage) const {
  const int first = problem.stages.front().number;
  const int last = problem.stages.back().number;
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

}  // namespace library
}  // namespace pfsddp
