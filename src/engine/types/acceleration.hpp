// The ways in which the engine departs from the textbook for speed. `--plain` turns them all off, and the
// benchmark turns off each alone, to see what it is worth. docs/performance.md describes them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pfsddp {

enum class Acceleration : std::uint8_t {
  warm_simplex,
  presolve,
  cuts_on_demand,
  warm_start_order,
  few_slots,
  met_tiers,
  blocks,
  joined_stages,
  running_means,
  neighbour_means,
  tilted_paths,
  wide_passes,
  low_price,
  violation_price,
};

// In the order of the enum.
inline constexpr std::array<std::string_view, 14> acceleration_names{
    "warm simplex", "presolve",    "cuts on demand", "warm-start order", "few slots",
    "met tiers",    "blocks",      "joined stages",  "running means",    "neighbour means",
    "tilted paths", "wide passes", "low price",      "violation price"};

}  // namespace pfsddp
