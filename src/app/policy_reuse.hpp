// A saved policy for a model that may have changed since. Each function throws Failure.
#pragma once

#include <functional>

#include "app/policy_store.hpp"
#include "engine/types/guide.hpp"
#include "engine/types/settings.hpp"
#include "report/context.hpp"

namespace pfsddp::app {

struct FittedPolicy {
  SavedPolicy policy{};
  std::optional<report::Reuse> reuse{};  // None if the model is the policy's own.
  int first_kept = 0;                    // See ReusedPolicy.
};

// Keeps the cuts that still hold. That is enough to train on.
FittedPolicy fit_or_reuse(StoredPolicy stored, const Model& model);

// Makes the cuts that are missing, if the decisions from that index of the model's stages on need any.
void complete_policy(FittedPolicy& fitted, const Model& model, const Settings& settings,
                     const std::function<bool()>& interrupted, int first_stage = 0);

// For a warm start. The stored policy and the model must outlive it.
Guide guide_of(const StoredPolicy& stored, const Model& model);

}  // namespace pfsddp::app
