#include "compiler/scenarios/row_reader.hpp"

namespace pfsddp::compiler {

RowReader::RowReader(const ScenarioFile& file, int stage, const TrainedDraws& trained,
                     const Vocabularies& vocabularies, Workspace& work)
    : file_(file),
      stage_(stage),
      trained_(trained),
      vocabularies_(vocabularies),
      work_(work),
      draws_(draws_of(work.model)),
      varies_(work.model.draw_cells),
      values_(work.model.draw_cells) {
  for (int cell = 0; cell < count(varies_); ++cell) varies_[cell] = trained.varies(cell);
}

std::optional<Tuple> RowReader::read(int scenario, std::optional<Tuple> previous) {
  const int row = file_.rows[stage_ - 1][scenario];
  bool valid = true;
  for (const Draw& draw : draws_) {
    for (int cell = draw.first_cell(); cell < draw.first_cell() + draw.cells(); ++cell) {
      const Cell written = written_at(row, cell);
      if (!written.text.empty() && !written.missing) {
        valid = read_cell(scenario, cell, written) && valid;
        continue;
      }
      // What it depends on is unknown, and reported already.
      if (is_conditional(draw, stage_) && !(valid && previous)) return std::nullopt;
      const int errors_before = work_.log.errors();
      if (const std::optional<Label> value = only_value(draw, cell, previous)) {
        values_[cell] = *value;
        continue;
      }
      if (work_.log.errors() == errors_before) report_empty(scenario, cell);
      valid = false;
    }
  }
  return valid ? std::optional(Tuple(values_)) : std::nullopt;
}

// One of the draw's own labels is taken as it stands, whatever else it may look like.
Cell RowReader::written_at(int row, int cell) const {
  if (row == ScenarioFile::absent) return {};
  std::string text = cell_text(work_.sources, file_.place(row, cell));
  return vocabularies_.is_own(cell, text) ? Cell{std::move(text)} : file_.read(row, cell);
}

bool RowReader::read_cell(int scenario, int cell, const Cell& written) {
  const auto place = [&] {
    return work_.sources.locate(file_.place(file_.rows[stage_ - 1][scenario], cell));
  };
  const auto refuse = [&](Diagnostic diagnostic) {
    diagnostic.notes.push_back(phrase(note::in_scenario, file_.names[scenario], stage_));
    work_.log.add_in_data(std::move(diagnostic));
    return false;
  };
  if (written.doubt != Doubt::none) return refuse(doubtful_cell(written.doubt, written.text, place(), false));
  const std::optional<Label> value = vocabularies_.read(cell, written);
  if (!value) return refuse(vocabularies_.refusal(cell, written.text, file_.titles[cell], place()));
  values_[cell] = *value;

  if (!trained_.is_remembered(cell) || vocabularies_.has_node_for(cell, *value)) return true;
  return refuse(vocabularies_.lack_of_node(cell, *value, file_.titles[cell], place()));
}

// A conditional draw is made again, because the scenario's earlier values may be unseen ones. So is
// one of which a sample holds a single value.
std::optional<Label> RowReader::only_value(const Draw& draw, int cell, std::optional<Tuple> previous) {
  // The trained outcomes of a stage that comes round again are those of its first turn and of its later ones.
  const bool is_mixed = work_.evaluator.stage() == work_.model.repeat_from;
  if (!is_mixed && !is_conditional(draw, stage_) && (varies_[cell] || !work_.is_sampled))
    return varies_[cell] ? std::nullopt : std::optional(trained_.cells[0][cell]);
  work_.evaluator.recall(previous.value_or(Tuple()));
  work_.evaluator.draw(0, Tuple(values_).first(draw.first_cell()));
  const std::vector<Label> results = distribution_of(draw, stage_, work_).values;
  work_.evaluator.recall({});
  const Label value = results[cell - draw.first_cell()];
  for (int k = cell - draw.first_cell(); k < count(results); k += draw.cells()) {
    if (results[k] != value) return std::nullopt;
  }
  return value == unknown_draw() ? std::nullopt : std::optional(value);
}

void RowReader::report_empty(int scenario, int cell) {
  const int row = file_.rows[stage_ - 1][scenario];
  const std::string& name = file_.names[scenario];
  Diagnostic diagnostic =
      row == ScenarioFile::absent
          ? diagnose(mistake::missing_stage, work_.sources.locate(file_.first_mention[scenario]), name,
                     stage_, count(file_.rows))
          : diagnose(mistake::empty_scenario_cell, work_.sources.locate(file_.place(row, cell)),
                     file_.titles[cell]);
  if (const Cell written = written_at(row, cell); written.missing)
    diagnostic.notes.push_back(phrase(note::counts_as_empty, written.text));
  diagnostic.notes.push_back(row == ScenarioFile::absent ? phrase(note::no_first, file_.titles[cell])
                                                         : phrase(note::in_scenario, name, stage_));
  work_.log.add_in_data(std::move(diagnostic));
}

}  // namespace pfsddp::compiler
