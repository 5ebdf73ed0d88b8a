// The first outcome evaluates everything, and notes what read a draw. Later outcomes evaluate only that.
#include "compiler/lower/lower_stage.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "compiler/lower/line.hpp"

namespace pfsddp::compiler {
namespace {

// A change of a line, whose place in the stage is known only once all outcomes have been seen.
struct LineChange {
  int outcome = 0;
  Field field = Field::row_lower;
  int entry = -1;  // The position in Line::variables, for a coefficient.
  double value = 0;
};

struct Draft {
  Line line{};
  EntityIndex entity{};
  std::vector<LineChange> changes{};
  std::vector<bool> varies{};  // By position in Line::variables: whether some outcome changes the entry.
  // Once it is placed: its number among the lines of its kind, and the position of each entry.
  int number = 0;
  std::vector<int> positions{};

  [[nodiscard]] Change placed(const LineChange& change) const {
    return {change.field, change.entry >= 0 ? positions[change.entry] : number, change.value};
  }
};

// Where the lines of one kind go in a stage.
struct Destination {
  std::vector<EntityIndex>& names;
  SparsePattern& pattern;
  std::vector<double>& coefficients;
};

Destination destination_of(SymbolKind kind, Stage& stage) {
  if (kind == SymbolKind::cost) return {stage.cost_parts, stage.costs, stage.base.cost_coefficient};
  if (kind == SymbolKind::expression)
    return {stage.expression_names, stage.expressions, stage.base.expression_coefficient};
  return {stage.rows, stage.matrix, stage.base.coefficient};
}

void record_changes(Draft& draft, int outcome, const LineValues& values) {
  const LineValues& base = draft.line.base;
  const SymbolKind kind = draft.line.form->kind;
  const auto compare = [&](Field field, double before, double after, int entry = -1) {
    if (before == after) return;
    draft.changes.push_back({outcome, field, entry, after});
    if (entry < 0) return;
    draft.varies.resize(draft.line.variables.size());
    draft.varies[entry] = true;
  };
  Field coefficient = Field::coefficient;
  if (is_row(*draft.line.form)) {
    compare(Field::row_lower, base.bounds.lower, values.bounds.lower);
    compare(Field::row_upper, base.bounds.upper, values.bounds.upper);
    compare(Field::weight, base.weight, values.weight);
  } else {
    coefficient = kind == SymbolKind::cost ? Field::cost_coefficient : Field::expression_coefficient;
    compare(kind == SymbolKind::cost ? Field::cost_constant : Field::expression_constant, base.constant,
            values.constant);
  }
  const auto at = [](const std::vector<double>& coefficients, int k) {
    return k < count(coefficients) ? coefficients[k] : 0;
  };
  for (int k = 0; k < count(draft.line.variables); ++k)
    compare(coefficient, at(base.coefficients, k), at(values.coefficients, k), k);
}

// Entries that are zero under every outcome are left out.
void place(Draft& draft, Stage& stage) {
  const Form& form = *draft.line.form;
  LineValues& base = draft.line.base;
  const Destination to = destination_of(form.kind, stage);
  base.coefficients.resize(draft.line.variables.size());
  draft.varies.resize(base.coefficients.size());
  draft.positions.resize(base.coefficients.size());
  draft.number = count(to.names);
  for (int k = 0; k < count(base.coefficients); ++k) {
    if (base.coefficients[k] == 0 && !draft.varies[k]) continue;
    draft.positions[k] = count(to.coefficients);
    to.pattern.column.emplace_back(draft.line.variables[k]);
    to.coefficients.push_back(base.coefficients[k]);
  }
  to.pattern.start.push_back(count(to.coefficients));
  for (const LineChange& change : std::exchange(draft.changes, {}))
    stage.outcomes[change.outcome].changes.push_back(draft.placed(change));
  to.names.push_back(draft.entity);
  if (is_row(form)) {
    stage.base.row_lower.push_back(base.bounds.lower);
    stage.base.row_upper.push_back(base.bounds.upper);
    stage.base.weight.push_back(form.kind == SymbolKind::hard ? base.weight : 0);
  } else {
    (form.kind == SymbolKind::cost ? stage.base.cost_constant : stage.base.expression_constant)
        .push_back(base.constant);
  }
}

Interval whole_within(Interval bounds, bool is_binary) {
  constexpr double rounding = 1e-9;
  const Interval whole{std::ceil(bounds.lower - rounding), std::floor(bounds.upper + rounding)};
  return is_binary ? Interval{std::max(0.0, whole.lower), std::min(1.0, whole.upper)} : whole;
}

class StageLowering {
 public:
  StageLowering(const Entities& entities, Workspace& work)
      : entities_(entities), model_(work.model), evaluator_(work.evaluator), lines_(work.evaluator) {}

  // Keeps the changes of the first `stored` outcomes.
  std::optional<Stage> lower(int number, const TupleSet& outcomes, int stored, SizeBudget& budget);

  // Of an outcome that lower() has seen.
  std::vector<Change> changes_of(int number, Tuple draws);

 private:
  bool add_first_outcome(SizeBudget& budget);
  void add_later_outcome(bool is_stored);
  std::vector<Change> changed_bounds();
  void record_line(Draft& draft, int outcome);
  Interval bounds_of_variable(int variable);

  const Entities& entities_;
  const Model& model_;
  Evaluator& evaluator_;
  LineEvaluator lines_;
  Stage stage_;
  std::vector<Draft> drafts_;
  std::vector<int> uncertain_drafts_;
  std::vector<std::pair<int, Interval>> uncertain_variables_;  // With their bounds under the first outcome.
  LineValues values_;
  std::vector<std::pair<const Check*, int>> uncertain_checks_;
  double entries_ = 0;  // Columns, rows and coefficients, under the first outcome.
  double changes_ = 0;
};

Interval StageLowering::bounds_of_variable(int variable) {
  const Decision& decision = *entities_.decision_of[variable];
  Interval bounds;
  evaluator_.attempt(decision.head, variable - decision.first_variable, [&] {
    bounds = bounds_of(decision.lower, decision.upper, 0, decision.head.span, evaluator_);
    if (!decision.is_integer) return;
    const Interval whole = whole_within(bounds, decision.is_binary);
    if (whole.lower > whole.upper) {
      evaluator_.fail(evaluator_.explain(mistake::no_whole_value, decision.head.span, decision.head.name,
                                         decision.is_binary ? "binary" : "integer", bounds.lower,
                                         bounds.upper));
    }
    if (decision.is_binary) bounds = {std::max(0.0, bounds.lower), std::min(1.0, bounds.upper)};
  });
  return bounds;
}

bool StageLowering::add_first_outcome(SizeBudget& budget) {
  stage_.outcomes.push_back({evaluator_.describe_draws(evaluator_.drawn())});
  for (const Check& check : model_.checks) {
    for (int member = 0; member < check.head.members->size(); ++member) {
      evaluator_.attempt(check.head, member, [&] { evaluator_.verify(check); });
      if (evaluator_.read_a_draw()) uncertain_checks_.emplace_back(&check, member);
    }
  }
  entries_ = model_.variables;
  for (int variable = 0; variable < model_.variables; ++variable) {
    const Interval bounds = bounds_of_variable(variable);
    if (evaluator_.read_a_draw()) uncertain_variables_.emplace_back(variable, bounds);
    stage_.columns.emplace_back(variable);
    if (entities_.decision_of[variable]->is_integer) stage_.integers.emplace_back(variable);
    stage_.base.column_lower.push_back(bounds.lower);
    stage_.base.column_upper.push_back(bounds.upper);
  }
  for (int k = 0; k < count(model_.forms); ++k) {
    const Form& form = model_.forms[k];
    double entries = 0;
    for (int member = 0; member < form.head.members->size(); ++member) {
      Draft draft{{&form, member}, EntityIndex(entities_.first_of_form[k] + member)};
      LineValues values;
      evaluator_.attempt(form.head, member, [&] { lines_.evaluate(draft.line, values); });
      draft.line.base = std::move(values);
      entries += count(draft.line.variables) + (is_row(form) && draft.line.certain ? 1 : 0);
      if (!budget.admits_growth(entries_, entries, (member + 1.0) / form.head.members->size())) return false;
      if (evaluator_.read_a_draw()) uncertain_drafts_.push_back(count(drafts_));
      if (evaluator_.read_a_draw() || draft.line.certain) drafts_.push_back(std::move(draft));
    }
    entries_ += entries;
  }
  return true;
}

std::vector<Change> StageLowering::changed_bounds() {
  std::vector<Change> changes;
  for (const auto& [variable, base] : uncertain_variables_) {
    const auto [lower, upper] = bounds_of_variable(variable);
    if (lower != base.lower) changes.push_back({Field::column_lower, variable, lower});
    if (upper != base.upper) changes.push_back({Field::column_upper, variable, upper});
  }
  return changes;
}

void StageLowering::record_line(Draft& draft, int outcome) {
  evaluator_.attempt(draft.line.form->head, draft.line.member, [&] {
    lines_.evaluate(draft.line, values_);
    record_changes(draft, outcome, values_);
  });
}

void StageLowering::add_later_outcome(bool is_stored) {
  const int number = count(stage_.outcomes);
  Outcome& outcome = stage_.outcomes.emplace_back(Outcome{evaluator_.describe_draws(evaluator_.drawn())});
  for (const auto& uncertain : uncertain_checks_) {
    evaluator_.attempt(uncertain.first->head, uncertain.second, [&] { evaluator_.verify(*uncertain.first); });
  }
  std::vector<Change> bounds = changed_bounds();
  if (is_stored) outcome.changes = std::move(bounds);
  changes_ += count(outcome.changes);
  for (const int position : uncertain_drafts_) {
    Draft& draft = drafts_[position];
    const int changes_before = count(draft.changes);
    record_line(draft, number);
    if (!is_stored) draft.changes.resize(changes_before);
    changes_ += count(draft.changes) - changes_before;
  }
}

std::optional<Stage> StageLowering::lower(int number, const TupleSet& outcomes, int stored,
                                          SizeBudget& budget) {
  evaluator_.draw(0, outcomes[0]);
  if (!add_first_outcome(budget)) return std::nullopt;
  Pace pace = evaluator_.start_pace();
  for (int outcome = 1; outcome < outcomes.size(); ++outcome) {
    evaluator_.draw(0, outcomes[outcome]);
    add_later_outcome(outcome < stored);
    if ((outcome < stored && !budget.admits_growth(entries_, changes_, outcome / (stored - 1.0))) ||
        !budget.admits_work(pace, outcome / (outcomes.size() - 1.0)))
      return std::nullopt;
  }
  for (Draft& draft : drafts_) {
    if (draft.line.certain) place(draft, stage_);
  }
  stage_.number = number;
  return std::move(stage_);
}

std::vector<Change> StageLowering::changes_of(int number, Tuple draws) {
  if (evaluator_.stage() != number) evaluator_.begin_stage(number);
  evaluator_.draw(0, draws);
  std::vector<Change> changes = changed_bounds();
  for (const int position : uncertain_drafts_) {
    Draft& draft = drafts_[position];
    record_line(draft, 0);
    for (const LineChange& change : draft.changes) changes.push_back(draft.placed(change));
    draft.changes.clear();
  }
  changes.shrink_to_fit();
  return changes;
}

}  // namespace

std::optional<Stage> lower_stage(int number, const TupleSet& outcomes, const Entities& entities,
                                 SizeBudget& budget, Workspace& work) {
  return StageLowering(entities, work).lower(number, outcomes, outcomes.size(), budget);
}

void replace_outcomes(Stage& stage, Stage lowered) {
  lowered.risk = stage.risk;
  lowered.discount = stage.discount;
  lowered.distributions = std::move(stage.distributions);
  lowered.label = std::move(stage.label);
  stage = std::move(lowered);
}

std::optional<std::pair<Stage, ChangeFunction>> lower_stage_deferring(int number, const TupleSet& outcomes,
                                                                      int stored, const Entities& entities,
                                                                      SizeBudget& budget, Workspace& work) {
  const auto lowering = std::make_shared<StageLowering>(entities, work);
  std::optional<Stage> stage = lowering->lower(number, outcomes, stored, budget);
  if (!stage) return std::nullopt;
  return std::pair(std::move(*stage),
                   [lowering, number](Tuple draws) { return lowering->changes_of(number, draws); });
}

}  // namespace pfsddp::compiler
