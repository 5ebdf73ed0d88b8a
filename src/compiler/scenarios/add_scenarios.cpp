#include "compiler/scenarios/add_scenarios.hpp"

#include <array>

#include "compiler/lower/lower_stage.hpp"
#include "compiler/scenarios/node_matcher.hpp"
#include "compiler/scenarios/row_reader.hpp"
#include "problem/cycle.hpp"

namespace pfsddp::compiler {
namespace {

constexpr int faulty = -1;  // The outcome of a row that holds a mistake.

// A row of the file. In a model that repeats, its stage may lie past T.
struct Taker {
  int scenario = 0;
  int stage = 0;
};

// The outcomes of one stage: the trained ones, then the further ones.
struct Outcomes {
  TupleSet cells{0};
  std::vector<Taker> first_taker{};  // By further outcome.
};

class ScenarioAdder {
 public:
  ScenarioAdder(const ScenarioFile& file, const std::vector<TrainedDraws>& trained, const Entities& entities,
                Workspace& work)
      : file_(file), trained_(trained), entities_(entities), work_(work), vocabularies_(trained, work) {
    for (const std::string& name : file.names) scenarios_.push_back({name});
    for (const TrainedDraws& own : trained) outcomes_.push_back({own.cells});
  }

  // Reads the rows of each of the file's stages in turn.
  void read_rows(const Problem& problem);

  // In the order of the stages. False if the budget is broken.
  bool add_to(Stage& stage, SizeBudget& budget);

  AddedScenarios take_scenarios() { return {std::move(scenarios_), std::move(deferred_)}; }

 private:
  [[nodiscard]] const TrainedDraws& trained() const { return trained_[stage_ - 1]; }
  void begin_stage(int number);
  void match_nodes(const Outcomes& outcomes, Stage& stage);
  [[nodiscard]] Span place_of(Taker taker, std::optional<int> cell) const;
  void name_scenario(Diagnostic& diagnostic, Taker taker, DrawMask read);
  bool is_trained_value(int cell, const Label& value);

  const ScenarioFile& file_;
  const std::vector<TrainedDraws>& trained_;
  const Entities& entities_;
  Workspace& work_;
  Vocabularies vocabularies_;
  std::vector<Scenario> scenarios_;
  std::vector<Outcomes> outcomes_;  // By stage - 1.
  int stage_ = 0;
  std::vector<DeferredOutcomes> deferred_;
  TupleSet trained_values_{2};  // Pairs of a cell and a value in this stage. Filled at the first mistake.
};

void ScenarioAdder::begin_stage(int number) {
  stage_ = number;
  trained_values_ = TupleSet(2);
  work_.evaluator.begin_stage(number);
}

void ScenarioAdder::read_rows(const Problem& problem) {
  Taker taker;
  work_.evaluator.annotate_with(
      [&](Diagnostic& diagnostic, DrawMask) { name_scenario(diagnostic, taker, 0); });
  for (taker.stage = 1; taker.stage <= count(file_.rows); ++taker.stage) {
    const int stage_before = stage_;
    begin_stage(stage_at(problem, taker.stage - 1) + 1);
    Outcomes& outcomes = outcomes_[stage_ - 1];
    RowReader reader(file_, taker.stage, trained(), vocabularies_, work_);
    for (taker.scenario = 0; taker.scenario < count(scenarios_); ++taker.scenario) {
      std::vector<int>& path = scenarios_[taker.scenario].outcomes;
      std::optional<Tuple> before = Tuple();
      if (!path.empty()) {
        before = path.back() == faulty ? std::nullopt
                                       : std::optional(outcomes_[stage_before - 1].cells[path.back()]);
      }
      path.push_back(faulty);
      if (const std::optional<Tuple> values = reader.read(taker.scenario, before)) {
        const auto [outcome, is_new] = outcomes.cells.insert(*values);
        if (is_new) outcomes.first_taker.push_back(taker);
        path.back() = outcome;
      }
    }
  }
  work_.evaluator.annotate_with({});
}

bool ScenarioAdder::add_to(Stage& stage, SizeBudget& budget) {
  if (stage.number > count(file_.rows)) {
    deferred_.emplace_back();
    return true;
  }
  begin_stage(stage.number);
  Outcomes outcomes = std::move(outcomes_[stage_ - 1]);
  DeferredOutcomes& deferred = deferred_.emplace_back(DeferredOutcomes{trained().cells.size()});
  if (outcomes.first_taker.empty()) return budget.admits(stage);

  Evaluator& evaluator = work_.evaluator;
  evaluator.annotate_with([&](Diagnostic& diagnostic, DrawMask read) {
    const int further = outcomes.cells.find(evaluator.drawn()).value() - trained().cells.size();
    name_scenario(diagnostic, outcomes.first_taker.at(further), read);
  });
  auto lowered = lower_stage_deferring(stage_, outcomes.cells, deferred.first, entities_, budget, work_);
  evaluator.annotate_with({});
  if (!lowered) return false;
  replace_outcomes(stage, std::move(lowered->first));
  match_nodes(outcomes, stage);
  deferred.changes_of = [changes_of = std::move(lowered->second),
                         cells = std::make_shared<TupleSet>(std::move(outcomes.cells))](int outcome) {
    return changes_of((*cells)[outcome]);
  };
  return budget.admits(stage);
}

void ScenarioAdder::match_nodes(const Outcomes& outcomes, Stage& stage) {
  NodeMatcher matcher(trained(), vocabularies_);
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    const Tuple draws = outcomes.cells[outcome];
    stage.outcomes[outcome].node = matcher.nearest(draws);
    const Tuple used = matcher.example(stage.outcomes[outcome].node);
    for (const int cell : matcher.substituted_labels(draws, stage.outcomes[outcome].node)) {
      const Taker taker = outcomes.first_taker[outcome - trained().cells.size()];
      Diagnostic diagnostic =
          diagnose(mistake::substituted_node, work_.sources.locate(place_of(taker, cell)), file_.titles[cell],
                   spelled(draws[cell]), taker.stage, spelled(used[cell]));
      diagnostic.notes.push_back(phrase(note::in_scenario, file_.names[taker.scenario], taker.stage));
      work_.log.add_in_data(std::move(diagnostic));
    }
  }
}

// Of the cell, or of the whole row.
Span ScenarioAdder::place_of(Taker taker, std::optional<int> cell) const {
  const int row = file_.rows[taker.stage - 1][taker.scenario];
  if (row == ScenarioFile::absent) return file_.first_mention[taker.scenario];
  return cell ? file_.place(row, *cell) : file_.place(row);
}

// Points at the values that were read and that the stage never draws, or else at the row.
void ScenarioAdder::name_scenario(Diagnostic& diagnostic, Taker taker, DrawMask read) {
  constexpr int cells_shown = 3;
  const Tuple values = work_.evaluator.drawn();
  const std::string& name = file_.names[taker.scenario];
  int shown = 0;
  for (int cell = 0; cell < count(values) && shown < cells_shown; ++cell) {
    if ((read & mask_of(cell)) == 0 || is_trained_value(cell, values[cell])) continue;
    diagnostic.related.push_back({work_.sources.locate(place_of(taker, cell)),
                                  phrase(note::scenario_value, name, file_.titles[cell])});
    ++shown;
  }
  if (shown == 0)
    diagnostic.related.push_back(
        {work_.sources.locate(place_of(taker, {})), phrase(note::scenario_row, name)});
}

bool ScenarioAdder::is_trained_value(int cell, const Label& value) {
  const auto pair = [](int position, const Label& label) { return std::array{Label{1.0 * position}, label}; };
  const TupleSet& cells = trained().cells;
  if (trained_values_.size() == 0) {
    for (int outcome = 0; outcome < cells.size(); ++outcome) {
      for (int k = 0; k < cells.width(); ++k) trained_values_.insert(pair(k, cells[outcome][k]));
    }
  }
  return trained_values_.find(pair(cell, value)).has_value();
}

}  // namespace

AddedScenarios add_scenarios(const std::filesystem::path& path, const std::vector<TrainedDraws>& trained,
                             const Entities& entities, Problem& problem, Workspace& work) {
  const std::optional<ScenarioFile> file = read_scenario_file(path, work);
  if (!file) return {};
  work.evaluator.fix_lags();
  ScenarioAdder adder(*file, trained, entities, work);
  adder.read_rows(problem);
  SizeBudget budget(work);
  for (Stage& stage : problem.stages) {
    if (!adder.add_to(stage, budget)) return {};
  }
  return adder.take_scenarios();
}

}  // namespace pfsddp::compiler
