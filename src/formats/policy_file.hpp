// A policy together with what ties it to its model: the content of policy.json.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::formats {

// One SavedValueFunction in the user's terms.
struct FutureNames {
  int stage = 1;    // The user's t.
  int through = 1;  // The last stage that is solved in one LP with it.
  std::vector<std::string> states{};
  std::vector<std::string> nodes{};
  // These two let a changed problem reuse the cuts. Release 0.1.0 saved no fingerprints.
  std::vector<std::string> fingerprints{};  // By node: see `node_fingerprints`.
  double discount = 1;                      // From this stage's money to that of the cuts.

  // If the stage comes round again: the first node that follows the last stage, and `return_factor`.
  struct Again {
    int first_node = 1;
    double factor = 1;

    bool operator==(const Again&) const = default;
  };
  std::optional<Again> again{};

  bool operator==(const FutureNames&) const = default;
};

// All that a policy file knows of its model.
struct ModelCard {
  std::string fingerprint{};
  Sense sense = Sense::minimize;
  std::vector<std::string> settings{};  // Each as NAME=VALUE. They only explain a refusal.
  std::vector<FutureNames> futures{};   // Parallel to SavedPolicy::futures.
  std::optional<Sampling> sampling{};   // What draws the same sample again. The fingerprint checks it.
  std::vector<std::optional<int>> priorities{};  // As in Problem, if there are several tiers.

  [[nodiscard]] bool repeats() const {
    return std::ranges::any_of(futures, [](const FutureNames& future) { return future.again.has_value(); });
  }
  [[nodiscard]] int stages() const { return futures.back().through - futures.front().stage + 1; }

  bool operator==(const ModelCard&) const = default;
};

struct PolicyFile {
  ModelCard model{};
  SavedPolicy policy{};

  bool operator==(const PolicyFile&) const = default;
};

// The policy must fit the problem (see `misfit`).
ModelCard card_of(const Problem& problem, const SavedPolicy& policy,
                  const std::vector<std::string>& settings);

// How the problem differs from the one that the card is of, in at least one sentence.
std::vector<std::string> differences(const ModelCard& card, const Problem& problem,
                                     const std::vector<std::string>& settings);

// Puts the file's states and nodes in the problem's order, so that its policy fits. If it is for another
// model, gives what differs instead, in at least one sentence.
[[nodiscard]] std::vector<std::string> adopt(PolicyFile& file, const Problem& problem,
                                             const std::vector<std::string>& settings);

}  // namespace pfsddp::formats
