// The first outcome evaluates everything, and notes what read a draw. Later outcomes evaluate only that.
#include "compiler/lower/lower_stage.hpp"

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
    if (before != after) draft.changes.push_back({outcome, field, entry, after});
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
  std::vector<bool> changes(base.coefficients.size());
  for (const LineChange& change : draft.changes) {
    if (change.entry >= 0) changes[change.entry] = true;
  }
  std::vector<int> position(base.coefficients.size());
  for (int k = 0; k < count(position); ++k) {
    if (base.coefficients[k] == 0 && !changes[k]) continue;
    position[k] = count(to.coefficients);
    to.pattern.column.emplace_back(draft.line.variables[k]);
    to.coefficients.push_back(base.coefficients[k]);
  }
  to.pattern.start.push_back(count(to.coefficients));
  for (const LineChange& change : draft.changes) {
    stage.outcomes[change.outcome].changes.push_back(
        {change.field, change.entry >= 0 ? position[change.entry] : count(to.names), change.value});
  }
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

class StageLowering {
 public:
  StageLowering(const Entities& entities, Workspace& work)
      : entities_(entities), model_(work.model), evaluator_(work.evaluator), lines_(work.evaluator) {}

  bool add_first_outcome(SizeBudget& budget);
  void add_later_outcome();
  Stage finish();

  [[nodiscard]] double entries() const { return entries_; }
  [[nodiscard]] double changes() const { return changes_; }

 private:
  Interval bounds_of_variable(int variable);

  const Entities& entities_;
  const Model& model_;
  Evaluator& evaluator_;
  LineEvaluator lines_;
  Stage stage_;
  std::vector<Draft> drafts_;
  std::vector<int> uncertain_drafts_;
  std::vector<int> uncertain_variables_;
  std::vector<std::pair<const Check*, int>> uncertain_checks_;
  double entries_ = 0;  // Under the first outcome.
  double changes_ = 0;
};

Interval StageLowering::bounds_of_variable(int variable) {
  const Decision& decision = *entities_.decision_of[variable];
  Interval bounds;
  evaluator_.attempt(decision.head, variable - decision.first_variable, [&] {
    bounds = bounds_of(decision.lower, decision.upper, 0, decision.head.span, evaluator_);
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
  for (int variable = 0; variable < model_.variables; ++variable) {
    const Interval bounds = bounds_of_variable(variable);
    if (evaluator_.read_a_draw()) uncertain_variables_.push_back(variable);
    stage_.columns.emplace_back(variable);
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
      entries += count(draft.line.variables);
      if (!budget.admits_growth(entries_, entries, (member + 1.0) / form.head.members->size())) return false;
      if (evaluator_.read_a_draw()) uncertain_drafts_.push_back(count(drafts_));
      if (evaluator_.read_a_draw() || draft.line.certain) drafts_.push_back(std::move(draft));
    }
    entries_ += entries;
  }
  return true;
}

void StageLowering::add_later_outcome() {
  const int number = count(stage_.outcomes);
  Outcome& outcome = stage_.outcomes.emplace_back(Outcome{evaluator_.describe_draws(evaluator_.drawn())});
  for (const auto& uncertain : uncertain_checks_) {
    evaluator_.attempt(uncertain.first->head, uncertain.second, [&] { evaluator_.verify(*uncertain.first); });
  }
  for (const int variable : uncertain_variables_) {
    const auto [lower, upper] = bounds_of_variable(variable);
    const ColumnIndex column(variable);
    if (lower != stage_.base.column_lower[column])
      outcome.changes.push_back({Field::column_lower, variable, lower});
    if (upper != stage_.base.column_upper[column])
      outcome.changes.push_back({Field::column_upper, variable, upper});
  }
  changes_ += count(outcome.changes);
  LineValues values;
  for (const int position : uncertain_drafts_) {
    Draft& draft = drafts_[position];
    const int changes_before = count(draft.changes);
    evaluator_.attempt(draft.line.form->head, draft.line.member, [&] {
      lines_.evaluate(draft.line, values);
      record_changes(draft, number, values);
    });
    changes_ += count(draft.changes) - changes_before;
  }
}

Stage StageLowering::finish() {
  for (Draft& draft : drafts_) {
    if (draft.line.certain) place(draft, stage_);
  }
  return std::move(stage_);
}

}  // namespace

std::optional<Stage> lower_stage(int number, const TupleSet& outcomes, const Entities& entities,
                                 SizeBudget& budget, Workspace& work) {
  StageLowering lowering(entities, work);
  work.evaluator.draw(0, outcomes[0]);
  if (!lowering.add_first_outcome(budget)) return std::nullopt;
  Pace pace = work.evaluator.start_pace();
  for (int outcome = 1; outcome < outcomes.size(); ++outcome) {
    work.evaluator.draw(0, outcomes[outcome]);
    lowering.add_later_outcome();
    const double share = outcome / (outcomes.size() - 1.0);
    if (!budget.admits_growth(lowering.entries(), lowering.changes(), share) ||
        !budget.admits_work(pace, share))
      return std::nullopt;
  }
  Stage stage = lowering.finish();
  stage.number = number;
  return stage;
}

}  // namespace pfsddp::compiler
