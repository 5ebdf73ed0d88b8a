// What identifies a problem and its parts, however its model is laid out.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

// A 64-bit hash of a sequence, the same on every machine. It guards against accidents, not forgery. Saved
// policies hold its values, so a change to it is a change of their format.
class Digest {
 public:
  Digest& word(std::uint64_t value);
  Digest& text(std::string_view value);
  Digest& number(double value);  // Every bit counts, but for the sign of zero.

  [[nodiscard]] std::uint64_t value() const { return state_; }
  [[nodiscard]] std::string hex() const;

 private:
  std::uint64_t state_ = 0;
};

// One `name[indices] = value` of an outcome's label. Texts are without their quotes.
struct DrawnValue {
  std::string name{};
  std::vector<std::string> indices{};
  std::string value{};  // A tuple stays as the label spells it.
};

std::vector<DrawnValue> draws_in(std::string_view label);

// For each stage, a name for each of its `distributions`: the draws that all outcomes leading to that node
// share. A stage's only node has the empty name. Where draws do not tell nodes apart, a hash of their past
// does. The name of a node that follows the last stage begins with `again`.
std::vector<std::vector<std::string>> node_names(const Problem& problem);

// Sixteen hex digits that depend on the sense, and on each stage's names, tiers, numbers, discount, risk,
// outcomes, probabilities and nodes. They do not depend on any order but that of the stages, on source
// positions, on entries that are zero, on `expr`s, on the measure of violation, or on a number's digits past
// the ninth or so.
std::string fingerprint(const Problem& problem);

// The same for what follows each node: by stage, one for each of its `distributions`. Two nodes that have the
// same have the same value function, so it leaves out the initial state, the earlier stages, the stages'
// numbers and the names of draws. Only a `penalty` makes the discount up to the stage count too.
std::vector<std::vector<std::string>> node_fingerprints(const Problem& problem, bool penalty);

// By stage and row: a hash of its name.
std::vector<std::vector<std::uint64_t>> row_fingerprints(const Problem& problem);

}  // namespace pfsddp
