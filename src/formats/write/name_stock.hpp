// Names that LP and MPS readers accept, kept as close to the user's as those formats allow.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace pfsddp::formats {

// Hands out each name once.
class NameStock {
 public:
  // `flow[São Paulo,S]` becomes `flow(Sao_Paulo,S)`, a keyword gains `_`, and a repeat gains `~2`.
  std::string take(std::string_view wanted);

 private:
  std::unordered_map<std::string, int> uses_;
};

// The same for a format that takes any text as a name: only a repeat changes.
class VerbatimNames {
 public:
  std::string take(const std::string& wanted);

 private:
  std::unordered_map<std::string, int> uses_;
  std::unordered_set<std::string> taken_;
};

// Whether `name` differs from `wanted` by more than its brackets.
bool is_respelled(std::string_view wanted, std::string_view name);

}  // namespace pfsddp::formats
