// A simulation as tidy CSV, scenario by scenario.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "report/csv/series.hpp"

namespace pfsddp::report {

// That of the list of scenarios comes first.
std::vector<std::string> scenario_file_names();

class ScenarioTables {
 public:
  // Takes more text for the file of that name.
  using Sink = std::function<void(const std::string&, std::string_view)>;

  // Writes the headers.
  ScenarioTables(const Problem& problem, Sink sink);

  [[nodiscard]] int series() const { return count(series_); }

  // Writes the scenario's lines. Gives its value of each of series_of(problem), until the next call.
  std::span<const double> add(std::string_view name, const ScenarioRecord& scenario);

 private:
  void add_draws(const std::string& name_cell, const ScenarioRecord& scenario);

  const Problem& problem_;
  Sink sink_;
  std::vector<Series> series_;
  std::vector<std::string> files_;
  IndexedVector<EntityIndex, std::string> name_cells_;
  int draw_indices_ = 1;
  std::vector<double> values_;
  std::array<std::string, all_tables.size()> lines_;
};

}  // namespace pfsddp::report
