#include "formats/read/lower/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/limits.hpp"

namespace pfsddp::reader {
namespace {

bool is_column_bound(Field field) {
  return field == Field::column_lower || field == Field::column_upper;
}

bool is_bound(Field field) {
  return is_column_bound(field) || field == Field::row_lower || field == Field::row_upper;
}

auto cell_of(const Change& change) {
  return std::tuple(change.field, change.position);
}

// `outcome` is empty for a number that all outcomes share.
[[noreturn]] void refuse_under(Diagnostic diagnostic, const std::string& outcome) {
  if (!outcome.empty()) diagnostic.notes.push_back(phrase(note::under_outcome, outcome));
  throw Refusal{std::move(diagnostic)};
}

const Item& owner_of(const Sketch& sketch, const Change& change) {
  switch (change.field) {
    case Field::coefficient:
      return sketch.rows[sketch.entries[change.position].row];
    case Field::cost_coefficient:
      return sketch.columns[sketch.costs[change.position].column];
    case Field::cost_constant:
      return sketch.objective;
    default:
      return is_column_bound(change.field) ? sketch.columns[change.position] : sketch.rows[change.position];
  }
}

double usable(const Sketch& sketch, const Change& change, const std::string& outcome) {
  if (std::abs(change.value) < limits::magnitude) return change.value;
  const bool is_upper = change.field == Field::column_upper || change.field == Field::row_upper;
  if (is_bound(change.field) && (is_upper ? change.value > 0 : change.value < 0))
    return is_upper ? infinity : -infinity;
  const Item& owner = owner_of(sketch, change);
  const char* what = is_bound(change.field)               ? "bound"
                     : change.field == Field::coefficient ? "coefficient"
                                                          : "cost";
  refuse_under(diagnose(flaw::unusable_number, owner.origin.span(),
                        fmt::format("a {} of `{}`", what, owner.name), change.value),
               outcome);
}

// Of the row or column that `bound` belongs to. `changes` is sorted.
void check_interval(Sketch& sketch, const Change& bound, const std::vector<Change>& changes,
                    const std::string& outcome) {
  const auto value_of = [&](Field field) {
    const auto cell = std::tuple(field, bound.position);
    const auto found = std::ranges::lower_bound(changes, cell, {}, cell_of);
    return found != changes.end() && cell_of(*found) == cell ? found->value
                                                             : sketch.at(field, bound.position);
  };
  const bool of_column = is_column_bound(bound.field);
  const double lower = value_of(of_column ? Field::column_lower : Field::row_lower);
  const double upper = value_of(of_column ? Field::column_upper : Field::row_upper);
  if (lower <= upper) return;
  const Item& owner = owner_of(sketch, bound);
  refuse_under(diagnose(flaw::crossed_bounds, owner.origin.span(), owner.name, lower, upper), outcome);
}

// Of two changes to one number, the later counts.
void sort_changes(std::vector<Change>& changes) {
  std::ranges::reverse(changes);
  std::ranges::stable_sort(changes, {}, cell_of);
  changes.erase(std::ranges::unique(changes, {}, cell_of).begin(), changes.end());
}

// A core file may hold any placeholder where a number is random, and the engine would scale by it.
void rebase(Sketch& sketch, Period& period) {
  std::vector<Change> former;
  for (const Change& change : period.outcomes.front().changes) {
    double& value = sketch.at(change.field, change.position);
    if (value != change.value) former.push_back({change.field, change.position, value});
    value = change.value;
  }
  for (Outcome& outcome : period.outcomes) {
    std::vector<Change> all;
    std::ranges::set_union(outcome.changes, former, std::back_inserter(all), {}, cell_of, cell_of);
    std::erase_if(
        all, [&](const Change& change) { return change.value == sketch.at(change.field, change.position); });
    all.shrink_to_fit();
    outcome.changes = std::move(all);
  }
}

// The smallest and the largest size that a field has under any outcome, besides 0 and infinity.
std::pair<Change, Change> extremes_of(const Sketch& sketch, Field field) {
  Change smallest{field, 0, infinity};
  Change largest{field, 0, 0};
  const auto observe = [&](int position, double value) {
    const double size = std::abs(value);
    if (size > 0 && size < smallest.value) smallest = {field, position, size};
    if (size < infinity && size > largest.value) largest = {field, position, size};
  };
  const std::span<const double> values = field_of(sketch.base, field);
  for (int k = 0; k < count(values); ++k) observe(k, values[k]);
  for (const Period& period : sketch.periods) {
    for (const Outcome& outcome : period.outcomes) {
      for (const Change& change : outcome.changes) {
        if (change.field == field) observe(change.position, change.value);
      }
    }
  }
  return {smallest, largest};
}

}  // namespace

void warn_of_sizes(const Sketch& sketch, DiagnosticLog& log) {
  constexpr double largest_harmless_bound = 1e12;
  for (const Field field : {Field::coefficient, Field::cost_coefficient}) {
    const auto [smallest, largest] = extremes_of(sketch, field);
    if (largest.value <= limits::coefficient_range * smallest.value) continue;
    warn(log, mistake::wide_range, owner_of(sketch, largest).origin,
         field == Field::coefficient ? "coefficients of the constraints" : "cost coefficients",
         smallest.value, largest.value, limits::coefficient_range);
  }
  for (const Field field : {Field::column_lower, Field::column_upper}) {
    const Change largest = extremes_of(sketch, field).second;
    if (largest.value <= largest_harmless_bound) continue;
    const Item& owner = owner_of(sketch, largest);
    warn(log, flaw::huge_bound, owner.origin, owner.name, largest.value);
  }
}

void settle_numbers(Sketch& sketch) {
  for (Period& period : sketch.periods) {
    for (Outcome& outcome : period.outcomes) {
      sort_changes(outcome.changes);
      for (Change& change : outcome.changes) change.value = usable(sketch, change, outcome.label);
    }
    rebase(sketch, period);
  }
  for (const Field field : {Field::column_upper, Field::column_lower, Field::row_upper, Field::row_lower,
                            Field::coefficient, Field::cost_coefficient, Field::cost_constant}) {
    const std::span<double> values = field_of(sketch.base, field);
    for (int k = 0; k < count(values); ++k) {
      values[k] = usable(sketch, {field, k, values[k]}, "");
      if (field == Field::column_lower || field == Field::row_lower)
        check_interval(sketch, {field, k}, {}, "");
    }
  }
  for (Period& period : sketch.periods) {
    for (Outcome& outcome : period.outcomes) {
      for (Change& change : outcome.changes) change.value = usable(sketch, change, outcome.label);
      for (const Change& change : outcome.changes) {
        if (is_bound(change.field)) check_interval(sketch, change, outcome.changes, outcome.label);
      }
    }
  }
}

}  // namespace pfsddp::reader
