#include "app/policy_reuse.hpp"

#include <algorithm>

#include "app/failure.hpp"
#include "engine/run/reuse.hpp"
#include "formats/policy_reuse.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::app {
namespace {

[[noreturn]] void refuse_policy(const StoredPolicy& stored, const formats::ModelCard& card,
                                const Model& model, Cause cause, std::string reason) {
  std::vector<std::string> notes = differences(card, *model.problem, assignments_of(model));
  notes.push_back(std::move(reason));
  throw Failure{cause,
                {{.code = "E806",
                  .message = "the policy " + stored.path.string() + " was trained on another model",
                  .notes = std::move(notes)}}};
}

report::Reuse reuse_of(const ReusedPolicy& reused, const formats::ModelCard& card, const Problem& problem) {
  const std::vector<SavedValueFunction>& futures = reused.policy.futures;
  const int last = problem.stages.back().number;
  report::Reuse reuse{.first_stage = reused.first_kept < count(futures)
                                         ? problem.stages[futures[reused.first_kept].stage].number
                                         : last + 1,
                      .shift = card.futures.back().through - last};
  for (const SavedValueFunction& future : std::span(futures).subspan(reused.first_kept)) {
    for (const NodeCuts& node : future.nodes) {
      for (const std::vector<SavedCut>* cuts : families_of(node)) reuse.cuts += count(*cuts);
    }
  }
  return reuse;
}

}  // namespace

FittedPolicy fit_or_reuse(StoredPolicy stored, const Model& model) {
  const Problem& problem = *model.problem;
  if (stored.file.model.fingerprint == fingerprint(problem)) return {fit_policy(std::move(stored), model)};
  const formats::ModelCard card = stored.file.model;
  std::optional<ReusedPolicy> reused = reuse_policy(std::move(stored.file), problem);
  if (!reused) {
    refuse_policy(stored, card, model, Cause::other_model,
                  card.futures.back().fingerprints.empty()
                      ? "it has no fingerprints by stage, which it gains when it is resumed on its own model"
                      : "the change reaches the last stage that has cuts, so none of them holds");
  }
  adapt_cuts(problem, *reused);
  const report::Reuse reuse = reuse_of(*reused, card, problem);
  return {std::move(reused->policy), reuse, reused->first_kept};
}

void complete_policy(FittedPolicy& fitted, const Model& model, const Settings& settings,
                     const std::function<bool()>& interrupted, int first_stage) {
  if (!fitted.reuse) return;
  // A decision needs only the value function after it. That of the first stage also needs the root's budgets.
  if (first_stage > 0 && first_stage >= fitted.policy.futures[fitted.first_kept - 1].stage) return;
  ReusedPolicy reused{std::move(fitted.policy), fitted.first_kept};
  rebuild_early_cuts(*model.problem, reused, settings, interrupted);
  fitted.policy = std::move(reused.policy);
  fitted.reuse->rebuilt = true;
}

Guide guide_of(const StoredPolicy& stored, const Model& model) {
  const formats::PolicyFile& file = stored.file;
  const Problem& problem = *model.problem;
  if (!can_guide(file, problem)) {
    refuse_policy(stored, file.model, model, Cause::unrelated_model,
                  "a warm start needs a policy with the model's sense, and with some of its states");
  }
  return {[&file, &problem](int shift) { return guiding_policy(file, problem, shift); }, file.model.stages(),
          file.policy.paths_drawn};
}

}  // namespace pfsddp::app
