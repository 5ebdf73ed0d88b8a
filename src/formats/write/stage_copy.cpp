#include "formats/write/stage_copy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "base/text.hpp"

namespace pfsddp::formats {
namespace {

bool is_range(const StageValues& values, RowIndex i) {
  return values.row_lower[i] > -infinity && values.row_upper[i] < infinity &&
         values.row_lower[i] != values.row_upper[i];
}

// A bound that misses a whole number only by rounding, as 0.3 / 0.1 does, still allows it.
void make_integer(NamedColumn& column) {
  constexpr double rounding = 1e-8;
  column.is_integer = true;
  column.lower = std::ceil(column.lower - rounding);
  column.upper = std::floor(column.upper + rounding);
}

}  // namespace

std::vector<Term> StageCopy::without_worst_only() const {
  std::vector<Term> terms;
  std::ranges::set_difference(violation, worst_only, std::back_inserter(terms), {}, &Term::column,
                              &Term::column);
  return terms;
}

const std::string& StageCopier::name(Role role, int position) {
  std::string& given = given_[{role, position}];
  if (!given.empty()) return given;
  std::string wanted = name_of(problem_, role == Role::column ? stage_.columns[ColumnIndex(position)]
                                                              : stage_.rows[RowIndex(position)]);
  if (role == Role::under || role == Role::over) {
    return given = names_.take(fmt::format("{}({})", role == Role::under ? "under" : "over", wanted));
  }
  if (role == Role::lower || role == Role::upper) wanted += role == Role::lower ? ".lower" : ".upper";
  given = names_.take(wanted);
  if (is_respelled(wanted, given)) respellings_.push_back(fmt::format("{} stands for {}", given, wanted));
  return given;
}

void StageCopier::add_rows(NamedLp& program, RowIndex i, const StageValues& values,
                           const std::vector<Term>& terms, const std::string& tag, StageCopy& copy) {
  const auto add_row = [&](Role role, Relation relation, double right_hand_side) {
    NamedRow row{name(role, i.value) + tag, terms, relation, right_hand_side};
    const auto add_slack = [&](Role side, double sign) {
      const ColumnIndex slack = program.add_column({name(side, i.value) + tag});
      row.terms.push_back({slack, sign});
      copy.violation.push_back({slack, violation_discount_ * values.weight[i]});
      if (problem_.entities[stage_.rows[i]].worst_only) copy.worst_only.push_back(copy.violation.back());
    };
    if (values.weight[i] > 0 && relation != Relation::at_most) add_slack(Role::under, 1);
    if (values.weight[i] > 0 && relation != Relation::at_least) add_slack(Role::over, -1);
    program.rows.push_back(std::move(row));
  };
  const double lower = values.row_lower[i];
  const double upper = values.row_upper[i];
  if (is_range(values, i)) {
    add_row(Role::lower, Relation::at_least, lower);
    add_row(Role::upper, Relation::at_most, upper);
  } else if (lower == -infinity) {
    add_row(Role::row, Relation::at_most, upper);
  } else {
    add_row(Role::row, lower == upper ? Relation::equal : Relation::at_least, lower);
  }
}

StageCopy StageCopier::add(NamedLp& program, int outcome, const std::vector<ColumnIndex>& incoming,
                           const std::string& tag) {
  const StageValues values = realize(stage_, outcome);
  IndexedVector<ColumnIndex, ColumnIndex> placed(incoming.begin(), incoming.end());
  for (ColumnIndex j(stage_.incoming); j < stage_.columns.end_index(); ++j) {
    placed.push_back(program.add_column(
        {name(Role::column, j.value) + tag, values.column_lower[j], values.column_upper[j]}));
  }
  for (const ColumnIndex j : stage_.integers) make_integer(program.columns[placed[j]]);
  // Two incoming states may be one column of the stage before, and cost parts may share a column.
  const auto terms_of = [&](const SparsePattern& pattern, const std::vector<double>& coefficients, int first,
                            int end, double factor) {
    std::vector<Term> terms;
    std::map<ColumnIndex, int> position;
    for (int k = first; k < end; ++k) {
      const auto [entry, is_new] = position.try_emplace(placed[pattern.column[k]], count(terms));
      if (is_new) terms.push_back({entry->first});
      terms[entry->second].coefficient += factor * coefficients[k];
    }
    std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
    return terms;
  };

  StageCopy copy;
  // The user's names are taken first.
  for (RowIndex i; i < stage_.rows.end_index(); ++i) {
    if (applies(values, i) && !is_range(values, i)) name(Role::row, i.value);
  }
  for (RowIndex i; i < stage_.rows.end_index(); ++i) {
    if (!applies(values, i)) continue;
    const std::vector<int>& start = stage_.matrix.start;
    add_rows(program, i, values,
             terms_of(stage_.matrix, values.coefficient, start[i.value], start[i.value + 1], 1), tag, copy);
  }
  copy.cost = terms_of(stage_.costs, values.cost_coefficient, 0, count(stage_.costs.column), stage_.discount);
  for (const double part : values.cost_constant) copy.constant += stage_.discount * part;
  for (const ColumnIndex state : stage_.outgoing) copy.outgoing.push_back(placed[state]);
  return copy;
}

void add_constant(NamedLp& program, NameStock& names, double constant) {
  if (constant == 0) return;
  const ColumnIndex one = program.add_column({names.take("constant"), 1, 1, constant});
  program.comments.push_back(
      fmt::format("{} is 1, and carries the objective's constant term.", program.columns[one].name));
}

double as_budget(double least) {
  if (least <= 0) return 0;
  const auto rounded = [](double value) {
    return read_number(fmt::format("{:.11g}", value)).value_or(value);
  };
  // A round number stays as it is, whatever noise it came with.
  const double nearest = rounded(least);
  if (nearest >= least * (1 - 1e-14)) return nearest;
  return rounded(nearest + std::pow(10, std::floor(std::log10(nearest)) - 10));
}

}  // namespace pfsddp::formats
