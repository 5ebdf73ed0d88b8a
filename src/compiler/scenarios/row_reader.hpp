// One stage's rows of a scenario file -> values of the draws.
#pragma once

#include <optional>
#include <vector>

#include "compiler/draws/distribution.hpp"
#include "compiler/scenarios/scenario_file.hpp"
#include "compiler/scenarios/vocabulary.hpp"

namespace pfsddp::compiler {

class RowReader {
 public:
  // The evaluator must stand at `stage` whenever a row is read, or past T at its place in the cycle.
  RowReader(const ScenarioFile& file, int stage, const TrainedDraws& trained,
            const Vocabularies& vocabularies, Workspace& work);

  // A value for every cell. `previous` holds the scenario's values in the stage before, if they are known.
  // None after a mistake, which is logged. Valid until the next call.
  std::optional<Tuple> read(int scenario, std::optional<Tuple> previous);

 private:
  [[nodiscard]] Cell written_at(int row, int cell) const;
  bool read_cell(int scenario, int cell, const Cell& written);
  std::optional<Label> only_value(const Draw& draw, int cell, std::optional<Tuple> previous);
  void report_empty(int scenario, int cell);

  const ScenarioFile& file_;
  int stage_;
  const TrainedDraws& trained_;
  const Vocabularies& vocabularies_;
  Workspace& work_;
  std::vector<Draw> draws_;
  std::vector<bool> varies_;  // By cell, among the trained outcomes.
  std::vector<Label> values_;
};

}  // namespace pfsddp::compiler
