// policy.json, as docs/policies.md describes it.
#pragma once

#include <array>
#include <functional>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "formats/policy_file.hpp"

namespace pfsddp::formats {

inline constexpr std::string_view policy_format = "pfsddp policy";

// Raised when an older release would misread the file. Every earlier version must stay readable. A
// file gets the lowest version that holds it: 2 if it has a price of violation, 3 if it has several tiers
// or is a point of a frontier, and 4 if its stages repeat.
inline constexpr int policy_version = 4;

// The file's words, in the order of each enum.
inline constexpr std::array<std::string_view, 3> method_words{"pf", "paper", "penalty"};
inline constexpr std::array<std::string_view, 2> measure_words{"worst", "expected"};
inline constexpr std::array<std::string_view, 2> sense_words{"minimize", "maximize"};

// The key of a node's cuts for one tier, counted from 0: `worst` for the first, and then `worst_2` and so on.
inline std::string tier_key(const std::string& family, int tier) {
  return tier == 0 ? family : family + '_' + std::to_string(tier + 1);
}

// Hands the text to `sink` in small pieces. The same content always gives the same bytes.
void write_policy(const ModelCard& model, const SavedPolicy& policy,
                  const std::function<void(std::string_view)>& sink);

// Of the content, not of its text.
std::string checksum(const ModelCard& model, const SavedPolicy& policy);

// The same for the members called `reuse`. The first checksum leaves them out, so that release 0.1.0, which
// ignores them, can still read the file. None if there are no such members.
std::optional<std::string> reuse_checksum(const ModelCard& model, const SavedPolicy& policy);

struct PolicyReading {
  std::optional<PolicyFile> file{};  // It has a future, and one slope in each cut for each named state.
  std::string failure{};             // Why there is no file.
  bool too_new = false;
};

// Only the fuzzer ignores it, to reach what lies behind.
enum class Checksum { verify, ignore };

PolicyReading read_policy(std::istream& text, Checksum checksum = Checksum::verify);

}  // namespace pfsddp::formats
