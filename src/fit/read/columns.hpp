// Which columns of a history give the time, the site, the path and the values.
#pragma once

#include "fit/read/grid.hpp"

namespace pfsddp::fit {

// What tells the columns of values from one another.
enum class Across { sites, seasons, paths };

struct Columns {
  // The time is a date, in one column or as year, month and day, perhaps with an hour. Or else it is a cycle
  // with a season, or either alone. With none of these, each row is a step.
  std::vector<int> date{};
  std::optional<int> hour{};
  std::optional<int> cycle{};
  std::optional<int> season{};  // Without a cycle it may count on, as a stage does.
  int seasons = 0;              // In a cycle, if the names imply that.

  std::optional<int> path{};
  std::optional<int> site{};
  std::vector<int> values{};
  Across across = Across::sites;

  [[nodiscard]] std::vector<int> of_time() const;
};

// Throws Refusal.
Columns find_columns(const Grid& grid, const Request& request);

}  // namespace pfsddp::fit
