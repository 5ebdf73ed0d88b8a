// What a user may say about a fit.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pfsddp::fit {

inline constexpr int default_max_order = 6;
inline constexpr int default_outcomes = 100;
inline constexpr int highest_order = 200;
inline constexpr int longest_period = 100'000;

struct Request {
  std::string sheet{};
  std::vector<std::string> time_columns{};   // A date or an index; or a cycle and a season. None: found.
  std::vector<std::string> value_columns{};  // None: all that hold numbers.
  std::optional<int> period{};

  std::vector<int> orders{};  // One for all seasons, or one for each. None: chosen.
  std::optional<int> max_order{};
  std::optional<int> outcomes{};  // The most that a season keeps.
  std::optional<int> states{};    // Asks for a Markov chain.

  int first_season = 1;         // Of a model's stage 1, as the user counts.
  std::optional<int> stages{};  // Of each scenario. None: one cycle.
  std::uint64_t seed = 1;
};

}  // namespace pfsddp::fit
