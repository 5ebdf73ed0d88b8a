#include "formats/read/sof/layer.hpp"

#include <algorithm>
#include <utility>

#include "formats/read/limits.hpp"

namespace pfsddp::reader::sof {
namespace {

bool is_random(const Term& term) {
  return term.random[0] != none;
}

std::pair<bool, std::string_view> column_key(const Variable& variable) {
  return {variable.out.has_value(), variable.out.value_or(variable.name)};
}

// Without `values`, random terms count as 0.
double sum_of(const std::vector<Term>& terms, const std::vector<double>& values) {
  double sum = 0;
  for (const Term& term : terms) {
    double product = term.coefficient;
    for (const int factor : term.random) {
      if (factor != none) product = values.empty() ? 0 : product * values[factor];
    }
    sum += product;
  }
  return sum;
}

}  // namespace

Layer::Layer(Sketch& sketch, int stage, const std::vector<const Subproblem*>& subproblems,
             const StateColumns& incoming)
    : sketch_(sketch), stage_(stage) {
  for (const Subproblem* subproblem : subproblems) {
    for (const Variable& variable : subproblem->variables) {
      if (variable.is_decision() && !variable.is_integer) continuous_.insert(column_key(variable));
    }
  }
  double numbers = 0;
  for (const Subproblem* subproblem : subproblems) {
    Formulas formulas = formulas_of(*subproblem, incoming);
    const bool is_base = differences_.empty();
    Difference& difference = differences_.emplace_back(Difference{undo_besides(formulas)});
    for (auto& [cell, terms] : formulas) {
      const auto [field, position] = cell;
      const double value = sum_of(terms, {});
      double& base = sketch.at(field, position);
      if (is_base) undo_.push_back({field, position, std::exchange(base, value)});
      if (std::ranges::any_of(terms, is_random)) {
        difference.random[cell] = std::move(terms);
      } else if (value != base) {
        difference.fixed.push_back({field, position, value});
      }
    }
    check_growing(numbers += count(difference.fixed), limits::imported_numbers, "numbers in all stages",
                  subproblem->objective_origin);
  }
}

int Layer::column_of(const Variable& variable) {
  const auto [column, is_new] =
      variable.out ? outgoing_.try_emplace(*variable.out) : controls_.try_emplace(variable.name);
  if (is_new)
    column->second =
        sketch_.add_column({std::string(variable.name), variable.origin, stage_, variable.out.has_value(),
                            variable.internal, !continuous_.contains(column_key(variable))},
                           0, 0);
  return column->second;
}

void Layer::equate_to_integer(const Variable& variable, int column, Formulas& formulas) {
  const auto [found, is_new] = integer_twins_.try_emplace(column);
  auto& [twin, row] = found->second;
  if (is_new) {
    Item item{.name = fmt::format("{}.whole", variable.name),
              .origin = variable.origin,
              .stage = stage_,
              .internal = true,
              .is_integer = true};
    twin = sketch_.add_column(item, 0, 0);
    item.name = fmt::format("{}.integer", variable.name);
    row = sketch_.add_row(std::move(item), -infinity, infinity);
  }
  formulas[{Field::column_lower, twin}] = {{variable.lower}};
  formulas[{Field::column_upper, twin}] = {{variable.upper}};
  formulas[{Field::row_lower, row}] = formulas[{Field::row_upper, row}] = {{0}};
  formulas[{Field::coefficient, sketch_.entry(row, column)}] = {{1}};
  formulas[{Field::coefficient, sketch_.entry(row, twin)}] = {{-1}};
}

Layer::Formulas Layer::formulas_of(const Subproblem& subproblem, const StateColumns& incoming) {
  Formulas formulas;
  std::vector<int> columns;
  for (const Variable& variable : subproblem.variables) {
    columns.push_back(variable.in              ? incoming.at(*variable.in)
                      : variable.is_decision() ? column_of(variable)
                                               : none);
    if (!variable.is_decision()) continue;
    formulas[{Field::column_lower, columns.back()}] = {{variable.lower}};
    formulas[{Field::column_upper, columns.back()}] = {{variable.upper}};
    if (variable.is_integer && !sketch_.columns[columns.back()].is_integer)
      equate_to_integer(variable, columns.back(), formulas);
  }
  for (const Term& term : subproblem.objective) {
    const Cell cell = term.decision == none
                          ? Cell{Field::cost_constant, stage_}
                          : Cell{Field::cost_coefficient, sketch_.cost(stage_, columns[term.decision])};
    formulas[cell].push_back(term);
  }
  for (const Constraint& constraint : subproblem.constraints) {
    const auto [found, is_new] = rows_.try_emplace(constraint.key);
    if (is_new)
      found->second = sketch_.add_row(
          {constraint.name, constraint.origin, stage_, false, constraint.internal}, -infinity, infinity);
    const int row = found->second;
    std::vector<Term>& lower = formulas[{Field::row_lower, row}] = {{constraint.lower}};
    std::vector<Term>& upper = formulas[{Field::row_upper, row}] = {{constraint.upper}};
    for (Term term : constraint.terms) {
      if (term.decision != none) {
        formulas[{Field::coefficient, sketch_.entry(row, columns[term.decision])}].push_back(term);
        continue;
      }
      term.coefficient = -term.coefficient;
      if (constraint.lower > -infinity) lower.push_back(term);
      if (constraint.upper < infinity) upper.push_back(term);
    }
  }
  return formulas;
}

std::vector<Change> Layer::undo_besides(const Formulas& kept) const {
  std::vector<Change> changes;
  std::ranges::copy_if(undo_, std::back_inserter(changes),
                       [&](const Change& change) { return !kept.contains({change.field, change.position}); });
  return changes;
}

std::vector<Change> Layer::changes(int subproblem, const std::vector<double>& values) const {
  const Difference& difference = differences_[subproblem];
  std::vector<Change> all = difference.fixed;
  for (const auto& [cell, terms] : difference.random)
    all.push_back({cell.first, cell.second, sum_of(terms, values)});
  return all;
}

}  // namespace pfsddp::reader::sof
