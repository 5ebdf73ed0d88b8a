#include "compiler/scenarios/add_scenarios.hpp"

#include <array>

#include "compiler/lower/lower_stage.hpp"
#include "compiler/scenarios/node_matcher.hpp"
#include "compiler/scenarios/row_reader.hpp"

namespace pfsddp::compiler {
namespace {

constexpr int faulty = -1;  // The outcome of a row that holds a mistake.

// The outcomes of one stage: the trained ones, then the further ones.
struct Outcomes {
  TupleSet cells{0};
  std::vector<int> first_taker{};  // By further outcome: the first scenario that takes it.
};

class ScenarioAdder {
 public:
  ScenarioAdder(const ScenarioFile& file, const std::vector<TrainedDraws>& trained, const Entities& entities,
                Workspace& work)
      : file_(file), trained_(trained), entities_(entities), work_(work), vocabularies_(trained, work) {
    for (const std::string& name : file.names) scenarios_.push_back({name});
  }

  // In the order of the stages. False if the budget is broken.
  bool add_to(Stage& stage, SizeBudget& budget);

  AddedScenarios take_scenarios() { return {std::move(scenarios_), std::move(deferred_)}; }

 private:
  [[nodiscard]] const TrainedDraws& trained() const { return trained_[stage_ - 1]; }
  Outcomes read_rows();
  void match_nodes(const Outcomes& outcomes, Stage& stage);
  [[nodiscard]] Span place_of(int scenario, std::optional<int> cell) const;
  void name_scenario(Diagnostic& diagnostic, int scenario, DrawMask read);
  bool is_trained_value(int cell, const Label& value);

  const ScenarioFile& file_;
  const std::vector<TrainedDraws>& trained_;
  const Entities& entities_;
  Workspace& work_;
  Vocabularies vocabularies_;
  std::vector<Scenario> scenarios_;
  int stage_ = 0;
  std::vector<DeferredOutcomes> deferred_;
  SharedSet previous_;
  TupleSet trained_values_{2};  // Pairs of a cell and a value in this stage. Filled at the first mistake.
};

bool ScenarioAdder::add_to(Stage& stage, SizeBudget& budget) {
  stage_ = stage.number;
  if (stage_ > count(file_.rows)) {
    deferred_.emplace_back();
    return true;
  }
  trained_values_ = TupleSet(2);
  Evaluator& evaluator = work_.evaluator;
  evaluator.begin_stage(stage_);
  Outcomes outcomes = read_rows();
  ChangeFunction changes_of;
  if (!outcomes.first_taker.empty()) {
    evaluator.begin_stage(stage_);
    evaluator.annotate_with([&](Diagnostic& diagnostic, DrawMask read) {
      const int further = outcomes.cells.find(evaluator.drawn()).value() - trained().cells.size();
      name_scenario(diagnostic, outcomes.first_taker.at(further), read);
    });
    auto lowered =
        lower_stage_deferring(stage_, outcomes.cells, trained().cells.size(), entities_, budget, work_);
    evaluator.annotate_with({});
    if (!lowered) return false;
    replace_outcomes(stage, std::move(lowered->first));
    changes_of = std::move(lowered->second);
    match_nodes(outcomes, stage);
  }
  previous_ = std::make_shared<TupleSet>(std::move(outcomes.cells));
  DeferredOutcomes& deferred = deferred_.emplace_back(DeferredOutcomes{trained().cells.size()});
  if (changes_of)
    deferred.changes_of = [changes_of, cells = previous_](int outcome) {
      return changes_of((*cells)[outcome]);
    };
  return budget.admits(stage);
}

Outcomes ScenarioAdder::read_rows() {
  Outcomes outcomes{trained().cells};
  RowReader reader(file_, stage_, trained(), vocabularies_, work_);
  int scenario = 0;
  work_.evaluator.annotate_with(
      [&](Diagnostic& diagnostic, DrawMask) { name_scenario(diagnostic, scenario, 0); });
  for (; scenario < count(scenarios_); ++scenario) {
    std::vector<int>& path = scenarios_[scenario].outcomes;
    std::optional<Tuple> before = Tuple();
    if (!path.empty())
      before = path.back() == faulty ? std::nullopt : std::optional((*previous_)[path.back()]);
    path.push_back(faulty);
    if (const std::optional<Tuple> values = reader.read(scenario, before)) {
      const auto [outcome, is_new] = outcomes.cells.insert(*values);
      if (is_new) outcomes.first_taker.push_back(scenario);
      path.back() = outcome;
    }
  }
  work_.evaluator.annotate_with({});
  return outcomes;
}

void ScenarioAdder::match_nodes(const Outcomes& outcomes, Stage& stage) {
  NodeMatcher matcher(trained(), vocabularies_);
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    const Tuple draws = outcomes.cells[outcome];
    stage.outcomes[outcome].node = matcher.nearest(draws);
    const Tuple used = matcher.example(stage.outcomes[outcome].node);
    for (const int cell : matcher.substituted_labels(draws, stage.outcomes[outcome].node)) {
      const int scenario = outcomes.first_taker[outcome - trained().cells.size()];
      Diagnostic diagnostic =
          diagnose(mistake::substituted_node, work_.sources.locate(place_of(scenario, cell)),
                   file_.titles[cell], spelled(draws[cell]), stage_, spelled(used[cell]));
      diagnostic.notes.push_back(phrase(note::in_scenario, file_.names[scenario], stage_));
      work_.log.add_in_data(std::move(diagnostic));
    }
  }
}

// Of the cell, or of the whole row.
Span ScenarioAdder::place_of(int scenario, std::optional<int> cell) const {
  const int row = file_.rows[stage_ - 1][scenario];
  if (row == ScenarioFile::absent) return file_.first_mention[scenario];
  return cell ? file_.place(row, *cell) : file_.place(row);
}

// Points at the values that were read and that the stage never draws, or else at the row.
void ScenarioAdder::name_scenario(Diagnostic& diagnostic, int scenario, DrawMask read) {
  constexpr int cells_shown = 3;
  const Tuple values = work_.evaluator.drawn();
  const std::string& name = file_.names[scenario];
  int shown = 0;
  for (int cell = 0; cell < count(values) && shown < cells_shown; ++cell) {
    if ((read & mask_of(cell)) == 0 || is_trained_value(cell, values[cell])) continue;
    diagnostic.related.push_back({work_.sources.locate(place_of(scenario, cell)),
                                  phrase(note::scenario_value, name, file_.titles[cell])});
    ++shown;
  }
  if (shown == 0)
    diagnostic.related.push_back(
        {work_.sources.locate(place_of(scenario, {})), phrase(note::scenario_row, name)});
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
  SizeBudget budget(work);
  for (Stage& stage : problem.stages) {
    if (!adder.add_to(stage, budget)) return {};
  }
  return adder.take_scenarios();
}

}  // namespace pfsddp::compiler
