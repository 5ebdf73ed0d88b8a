// The layout of a scenario file: which column holds each draw, and which row each scenario's stage.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "compiler/workspace.hpp"
#include "data/cell_reader.hpp"

namespace pfsddp::compiler {

struct ScenarioFile {
  static constexpr int absent = -1;

  Csv csv;
  CellReader reader;
  std::vector<std::string> titles{};  // By cell of the draws: `year`, `outage[a]`.
  std::vector<int> column_of{};       // Likewise.
  std::vector<std::string> names{};   // Of the scenarios, by first appearance.
  std::vector<Span> first_mention{};  // By scenario.
  // By stage - 1 and scenario, up to the file's last stage. Only stage 1 may be absent.
  std::vector<std::vector<int>> rows{};

  [[nodiscard]] Span place(int row, int cell) const {
    return csv.cells[row * csv.header.size() + column_of[cell]];
  }
  [[nodiscard]] Cell read(int row, int cell) const { return reader.read(place(row, cell), column_of[cell]); }
  [[nodiscard]] Span place(int row) const {
    const Span first = csv.cells[row * csv.header.size()];
    return {first.file, first.begin, csv.cells[(row + 1) * csv.header.size() - 1].end};
  }
};

// None if the header, a name or a stage is wrong, which is logged. The draws' values are not read yet.
std::optional<ScenarioFile> read_scenario_file(const std::filesystem::path& path, Workspace& work);

}  // namespace pfsddp::compiler
