#include "tests/fuzz/promises.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "problem/cycle.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::fuzz {
namespace {

template <class Container>
bool is_index(int index, const Container& container) {
  return index >= 0 && index < count(container);
}

// False for NaN.
bool is_usable(double number) {
  return std::abs(number) <= limits::magnitude;
}

void check_names(const Problem& problem, const std::vector<EntityIndex>& names) {
  for (const EntityIndex name : names) require(is_index(name.value, problem.entities), "a name is an entity");
}

void check_pattern(const SparsePattern& pattern, int lines, std::size_t entries, const Stage& stage) {
  require(count(pattern.start) == lines + 1 && pattern.start.front() == 0 &&
              pattern.start.back() == count(pattern.column) && std::ranges::is_sorted(pattern.start),
          "the lines of a pattern cover its entries");
  require(entries == pattern.column.size(), "each entry has a coefficient");
  std::vector<int> last_line(stage.columns.size(), -1);
  for (int line = 0; line < lines; ++line) {
    for (int k = pattern.start[line]; k < pattern.start[line + 1]; ++k) {
      const int column = pattern.column[k].value;
      require(is_index(column, stage.columns), "an entry is in a column");
      require(last_line[column] != line, "no column repeats in a line");
      last_line[column] = line;
    }
  }
}

void check_shape(const Problem& problem, const Stage& stage) {
  const StageValues& base = stage.base;
  check_names(problem, stage.columns);
  check_names(problem, stage.rows);
  check_names(problem, stage.cost_parts);
  check_names(problem, stage.expression_names);
  check_pattern(stage.matrix, count(stage.rows), base.coefficient.size(), stage);
  check_pattern(stage.costs, count(stage.cost_parts), base.cost_coefficient.size(), stage);
  check_pattern(stage.expressions, count(stage.expression_names), base.expression_coefficient.size(), stage);
  require(
      base.column_lower.size() == stage.columns.size() && base.column_upper.size() == stage.columns.size(),
      "each column has two bounds");
  require(base.row_lower.size() == stage.rows.size() && base.row_upper.size() == stage.rows.size() &&
              base.weight.size() == stage.rows.size(),
          "each row has two bounds and a weight");
  require(base.cost_constant.size() == stage.cost_parts.size() &&
              base.expression_constant.size() == stage.expression_names.size(),
          "each cost part and expression has a constant");
  require(stage.incoming <= count(stage.columns), "the incoming states are columns");
  for (const ColumnIndex column : stage.outgoing) {
    require(column.value >= stage.incoming && is_index(column.value, stage.columns),
            "an outgoing state is a column, and not an incoming one");
  }
  int earliest = stage.incoming;
  for (const ColumnIndex column : stage.integers) {
    require(column.value >= earliest && is_index(column.value, stage.columns),
            "the integer columns ascend, and none is incoming");
    earliest = column.value + 1;
  }
}

void check_interval(double lower, double upper) {
  require((is_usable(lower) || lower == -infinity) && (is_usable(upper) || upper == infinity),
          "a bound is usable, or absent");
  require(lower <= upper, "bounds do not cross");
}

void check_number(const Stage& stage, const StageValues& values, Field field, int position) {
  const double number = field_of(values, field)[position];
  const RowIndex row(position);
  const ColumnIndex column(position);
  if (field == Field::column_lower || field == Field::column_upper) {
    check_interval(values.column_lower[column], values.column_upper[column]);
    require(position >= stage.incoming || std::isinf(number), "an incoming column has no bounds");
  } else if (field == Field::row_lower || field == Field::row_upper) {
    check_interval(values.row_lower[row], values.row_upper[row]);
  } else if (field == Field::weight) {
    require(is_usable(number) && number >= 0 && (number > 0) == (stage.base.weight[row] > 0),
            "a row has the weight 0 in all outcomes, or has a positive weight in all");
  } else {
    require(is_usable(number), "a coefficient or a constant is usable");
  }
}

// Only what an outcome changes is checked again, so the time is in proportion to the stage's size.
void check_numbers(const Stage& stage) {
  StageValues values = stage.base;
  for (int k = 0; k <= static_cast<int>(Field::expression_constant); ++k) {
    const auto field = static_cast<Field>(k);
    for (int position = 0; position < count(field_of(values, field)); ++position)
      check_number(stage, values, field, position);
  }
  for (const Outcome& outcome : stage.outcomes) {
    for (const auto [field, position, value] : outcome.changes) {
      require(is_index(position, field_of(values, field)), "a change is to a number of the stage");
      field_of(values, field)[position] = value;
    }
    for (const Change& change : outcome.changes) check_number(stage, values, change.field, change.position);
    for (const auto [field, position, value] : outcome.changes)
      field_of(values, field)[position] = field_of(stage.base, field)[position];
  }
  require(stage.discount >= 0 && is_usable(stage.discount), "the discount is usable");
  require(stage.risk.tail >= 0 && stage.risk.tail <= 1 && stage.risk.share >= 0 && stage.risk.share <= 1,
          "a risk measure's tail and share are from 0 to 1");
}

// Returns the outcomes that some distribution holds.
std::set<int> check_distributions(const Stage& stage) {
  std::set<int> reached;
  for (const std::vector<Realization>& distribution : stage.distributions) {
    double total = 0;
    for (const Realization& realization : distribution) {
      require(is_index(realization.outcome, stage.outcomes), "a realization names an outcome");
      require(realization.probability > 0, "a realization has a positive probability");
      total += realization.probability;
      reached.insert(realization.outcome);
    }
    require(std::abs(total - 1) < 1e-9, "the probabilities after a node add up to 1");
  }
  return reached;
}

void check_cycle(const Problem& problem, const Cycle& cycle) {
  require(is_index(cycle.first, problem.stages), "a cycle begins in a stage");
  require(cycle.discount > 0 && cycle.discount < 1, "a cycle has a discount");
  const Stage& first = problem.stages[cycle.first];
  require(cycle.first_node > 0 && is_index(cycle.first_node, first.distributions),
          "some nodes enter a cycle, and some come round");
  require(count(problem.stages.back().outgoing) == first.incoming, "the last stage hands the states back");
}

// The nodes that the outcomes of stage t lead to: the first, and the one after the last.
std::pair<int, int> nodes_after(const Problem& problem, int t) {
  const int next = stage_after(problem, t);
  if (next == count(problem.stages)) return {0, 1};
  const int nodes = count(problem.stages[next].distributions);
  if (!problem.cycle || next != problem.cycle->first) return {0, nodes};
  return next > t ? std::pair(0, problem.cycle->first_node) : std::pair(problem.cycle->first_node, nodes);
}

void check_tree(const Problem& problem, const std::vector<Scenario>& scenarios) {
  for (const Scenario& scenario : scenarios) {
    require(
        !scenario.outcomes.empty() && (problem.cycle || scenario.outcomes.size() <= problem.stages.size()),
        "a scenario has a first stage, and none after the problem's last");
    require(scenario.outcomes.size() == scenarios.front().outcomes.size(),
            "all scenarios stop at the same stage");
  }
  require((is_in_cycle(problem, 0) ? problem.cycle->first_node
                                   : count(problem.stages.front().distributions)) == 1,
          "one node comes before the first stage");
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const auto [first, end] = nodes_after(problem, t);
    for (const Outcome& outcome : stage.outcomes)
      require(outcome.node >= first && outcome.node < end, "an outcome leads to a node");
    std::set<int> reached = check_distributions(stage);
    std::set<int> reached_nodes;
    for (const int outcome : reached) reached_nodes.insert(stage.outcomes[outcome].node);
    require(count(reached_nodes) == end - first, "each node can be reached");
    for (const Scenario& scenario : scenarios) {
      const int steps = count(scenario.outcomes);
      for (int step = t; step < steps; step += is_in_cycle(problem, t) ? cycle_length(problem) : steps) {
        require(is_index(scenario.outcomes[step], stage.outcomes),
                "a scenario takes an outcome of the stage");
        reached.insert(scenario.outcomes[step]);
      }
    }
    require(reached.size() == stage.outcomes.size(), "a distribution or a scenario holds each outcome");
  }
  // A saved policy finds its nodes by name.
  for (const std::vector<std::string>& names : node_names(problem))
    require(std::set(names.begin(), names.end()).size() == names.size(), "a stage's nodes differ in name");
}

void check_place(const SourceSpan& place) {
  require(place.line >= 0 && place.column >= 0 && place.length >= 0, "a place is not negative");
  require(place.line == 0 || !place.file.empty(), "a line is in a file");
}

}  // namespace

void require(bool holds, const char* promise) {
  if (!holds) throw BrokenPromise(promise);
}

void check_problem(const Problem& problem, const std::vector<Scenario>& scenarios) {
  require(!problem.stages.empty(), "a problem has a stage");
  for (const Entity& entity : problem.entities)
    require(is_index(entity.symbol.value, problem.symbols), "an entity has a symbol");
  for (const Symbol& symbol : problem.symbols) check_place(symbol.origin);
  require(std::ranges::all_of(problem.initial_state, is_usable), "the initial state is usable");
  int states = count(problem.initial_state);
  int number = std::clamp(problem.stages.front().number, 0, 1);
  for (const Stage& stage : problem.stages) {
    require(stage.number == number++, "stages count up from 0 or 1");
    require(stage.incoming == states, "a stage receives the states that are passed on");
    states = count(stage.outgoing);
    check_shape(problem, stage);
    check_numbers(stage);
  }
  if (problem.cycle) check_cycle(problem, *problem.cycle);
  check_tree(problem, scenarios);
}

void check_diagnostics(const std::vector<Diagnostic>& diagnostics, bool accepted) {
  bool has_error = false;
  for (const Diagnostic& diagnostic : diagnostics) {
    const bool is_error = diagnostic.severity == Severity::error;
    has_error = has_error || is_error;
    require(diagnostic.code.starts_with(is_error ? 'E' : 'W') && !diagnostic.message.empty(),
            "a diagnostic has a code and a message");
    check_place(diagnostic.span);
    for (const RelatedSpan& related : diagnostic.related) check_place(related.span);
    std::string text = render(diagnostic, false);
    require(text.ends_with('\n'), "a diagnostic ends its line");
    std::ranges::replace(text, '\n', ' ');
    require(printable(text) == text, "a diagnostic is UTF-8, and cannot steer a terminal");
  }
  require(has_error != accepted, "an input is refused just if it has an error");
}

}  // namespace pfsddp::fuzz
