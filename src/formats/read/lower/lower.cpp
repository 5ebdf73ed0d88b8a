#include "formats/read/lower/lower.hpp"

#include <algorithm>

#include "formats/read/limits.hpp"
#include "formats/read/lower/entities.hpp"
#include "formats/read/lower/merge.hpp"
#include "formats/read/lower/numbers.hpp"
#include "formats/read/lower/sample.hpp"
#include "formats/read/lower/scale.hpp"

namespace pfsddp::reader {
namespace {

using Groups = std::vector<std::vector<int>>;

// The positions of the items of each stage. Initial states are in none.
Groups by_stage(const std::vector<Item>& items, int stages) {
  Groups groups(stages);
  for (int k = 0; k < count(items); ++k) {
    if (items[k].stage != before_start) groups[items[k].stage].push_back(k);
  }
  return groups;
}

// The positions of each row's entries, without those that are zero under every outcome.
Groups by_row(const Sketch& sketch, Field field, const std::vector<Entry>& entries, int rows) {
  std::vector<bool> changes(entries.size());
  for (const Period& period : sketch.periods) {
    for (const Outcome& outcome : period.outcomes) {
      for (const Change& change : outcome.changes) {
        if (change.field == field) changes[change.position] = true;
      }
    }
  }
  const std::span<const double> values = field_of(sketch.base, field);
  Groups groups(rows);
  for (int k = 0; k < count(entries); ++k) {
    if (values[k] != 0 || changes[k]) groups[entries[k].row].push_back(k);
  }
  return groups;
}

class Lowering {
 public:
  explicit Lowering(Sketch& sketch)
      : sketch_(sketch),
        stages_(count(sketch.periods)),
        columns_(by_stage(sketch.columns, stages_)),
        rows_(by_stage(sketch.rows, stages_)),
        entries_(by_row(sketch, Field::coefficient, sketch.entries, count(sketch.rows))),
        costs_(by_row(sketch, Field::cost_coefficient, sketch.costs, stages_)),
        column_at_(sketch.columns.size()),
        row_at_(sketch.rows.size()),
        entry_at_(sketch.entries.size()),
        cost_at_(sketch.costs.size()) {}

  Problem run() && {
    problem_.sense = sketch_.sense;
    problem_.cycle = sketch_.cycle;
    if (problem_.cycle) problem_.measure = ViolationMeasure::expected;
    find_states();
    for (int j = 0; j < count(sketch_.columns); ++j) {
      if (sketch_.columns[j].stage != before_start || last_read_[j] == before_start) continue;
      travellers_.push_back({j, entity_of_column(j)});
      problem_.initial_state.push_back(sketch_.at(Field::column_lower, j));
    }
    for (int t = 0; t < stages_; ++t) {
      if (sketch_.cycle && t == sketch_.cycle->first) enter_cycle();
      Stage stage{.number = t + 1, .discount = sketch_.periods[t].discount};
      add_columns(stage, t);
      add_rows(stage, t);
      add_costs(stage, t);
      add_outcomes(stage, sketch_.periods[t]);
      pass_on(stage, t);
      problem_.stages.push_back(std::move(stage));
    }
    const double last = problem_.stages.back().discount;
    problem_.discount_after = stages_ > 1 ? last * last / problem_.stages.end()[-2].discount : last;
    return std::move(problem_);
  }

 private:
  // A column on its way to the last stage that reads it, and what the stage before called it.
  struct Traveller {
    int column = 0;
    EntityIndex entity{};
  };

  void find_states() {
    for (const Item& column : sketch_.columns)
      last_read_.push_back(std::min(column.stage + (column.is_state ? 1 : 0), stages_ - 1));
    const auto read = [&](const Entry& entry, int t) {
      last_read_[entry.column] = std::max(last_read_[entry.column], t);
    };
    for (int t = 0; t < stages_; ++t) {
      for (const int k : costs_[t]) read(sketch_.costs[k], t);
      for (const int i : rows_[t]) {
        for (const int k : entries_[i]) read(sketch_.entries[k], t);
      }
    }
    double carried = 0;
    for (int j = 0; j < count(sketch_.columns); ++j) {
      const Item& column = sketch_.columns[j];
      if (column.is_state || last_read_[j] > column.stage) states_.add(column.name);
      carried += std::max(0, last_read_[j] - column.stage - 1);
    }
    check_limit(carried, limits::carried_states, "states carried through a stage",
                {sketch_.objective.origin.file});
  }

  EntityIndex entity_of_column(int j) {
    const Item& column = sketch_.columns[j];
    if (column.internal) return entities_.of(column.name, SymbolKind::internal, column.origin);
    return entities_.of(column.name, states_.find(column.name) ? SymbolKind::state : SymbolKind::variable,
                        column.origin);
  }

  // A column of the same value as `column`, under the state's entity.
  ColumnIndex add_copy(Stage& stage, const Traveller& state, ColumnIndex column, const char* role) {
    const ColumnIndex copy = add_column(stage, state.entity, -infinity, infinity);
    const std::string name = fmt::format("{}.{}", sketch_.columns[state.column].name, role);
    add_equality(stage, entities_.of(name, SymbolKind::internal, {}), copy, column);
    return copy;
  }

  // A state enters the cycle as the entity that it comes round as, since an entity has one unit. Where the
  // file has two names for it, both are copied to a third.
  void enter_cycle() {
    for (int k = 0; k < count(travellers_); ++k) {
      Traveller& state = travellers_[k];
      if (entity_of_column(sketch_.returning.at(state.column)) == state.entity) continue;
      state.entity = entities_.of(sketch_.columns[state.column].name + ".again", SymbolKind::internal, {});
      if (problem_.stages.empty()) continue;
      Stage& before = problem_.stages.back();
      before.outgoing[k] = add_copy(before, state, before.outgoing[k], "enter");
    }
    entering_ = travellers_;
  }

  void add_columns(Stage& stage, int t) {
    stage.incoming = count(travellers_);
    for (const Traveller& traveller : travellers_)
      column_at_[traveller.column] = add_column(stage, traveller.entity, -infinity, infinity);
    for (const int j : columns_[t]) {
      column_at_[j] = add_column(stage, entity_of_column(j), sketch_.at(Field::column_lower, j),
                                 sketch_.at(Field::column_upper, j));
      if (sketch_.columns[j].is_integer) stage.integers.push_back(column_at_[j]);
    }
  }

  void add_rows(Stage& stage, int t) {
    for (const int i : rows_[t]) {
      for (const int k : entries_[i]) {
        entry_at_[k] = count(stage.matrix.column);
        stage.matrix.column.push_back(column_at_[sketch_.entries[k].column]);
        stage.base.coefficient.push_back(sketch_.base.coefficient[k]);
      }
      const Item& row = sketch_.rows[i];
      const double weight = sketch_.at(Field::weight, i);
      const SymbolKind kind = row.internal ? SymbolKind::internal
                              : weight > 0 ? SymbolKind::hard
                                           : SymbolKind::constraint;
      row_at_[i] = count(stage.rows);
      end_row(stage, entities_.of(row.name, kind, row.origin), sketch_.at(Field::row_lower, i),
              sketch_.at(Field::row_upper, i), weight);
    }
  }

  void add_costs(Stage& stage, int t) {
    for (const int k : costs_[t]) {
      cost_at_[k] = count(stage.costs.column);
      stage.costs.column.push_back(column_at_[sketch_.costs[k].column]);
      stage.base.cost_coefficient.push_back(sketch_.base.cost_coefficient[k]);
    }
    stage.costs.start.push_back(count(stage.costs.column));
    stage.cost_parts = {entities_.of(sketch_.objective.name, SymbolKind::cost, sketch_.objective.origin)};
    stage.base.cost_constant = {sketch_.base.cost_constant[t]};
  }

  [[nodiscard]] int position_in_stage(const Change& change) const {
    switch (change.field) {
      case Field::column_lower:
      case Field::column_upper:
        return column_at_[change.position].value;
      case Field::row_lower:
      case Field::row_upper:
      case Field::weight:
        return row_at_[change.position];
      case Field::coefficient:
        return entry_at_[change.position];
      case Field::cost_coefficient:
        return cost_at_[change.position];
      default:
        return 0;
    }
  }

  void add_outcomes(Stage& stage, Period& period) const {
    stage.outcomes = std::move(period.outcomes);
    stage.distributions = std::move(period.distributions);
    for (Outcome& outcome : stage.outcomes) {
      for (Change& change : outcome.changes) change.position = position_in_stage(change);
    }
  }

  void pass_on(Stage& stage, int t) {
    std::erase_if(travellers_, [&](const Traveller& traveller) { return last_read_[traveller.column] == t; });
    for (Traveller& traveller : travellers_) {
      const Item& column = sketch_.columns[traveller.column];
      const auto internal = [&](const char* role) {
        return entities_.of(fmt::format("{}.{}{}", column.name, role, t - column.stage), SymbolKind::internal,
                            {});
      };
      traveller.entity = internal("lag");
      stage.outgoing.push_back(add_column(stage, traveller.entity, -infinity, infinity));
      add_equality(stage, internal("shift"), stage.outgoing.back(), column_at_[traveller.column]);
    }
    for (const int j : columns_[t]) {
      if (last_read_[j] == t) continue;
      travellers_.push_back({j, stage.columns[column_at_[j]]});
      stage.outgoing.push_back(column_at_[j]);
    }
    if (t + 1 < stages_) return;
    for (const Traveller& state : entering_) {
      const ColumnIndex column = column_at_[sketch_.returning.at(state.column)];
      stage.outgoing.push_back(
          stage.columns[column] == state.entity ? column : add_copy(stage, state, column, "return"));
    }
  }

  Sketch& sketch_;
  int stages_;
  Groups columns_, rows_, entries_, costs_;
  Problem problem_;
  Entities entities_{problem_};
  std::vector<int> last_read_;  // By column: the last stage that needs it.
  NameTable states_;            // The names of the columns that are a state in any stage.
  std::vector<Traveller> travellers_;
  std::vector<Traveller> entering_;  // Those that a cycle's first stage receives.
  // Where the sketch's items are in the stage being built.
  std::vector<ColumnIndex> column_at_;
  std::vector<int> row_at_, entry_at_, cost_at_;
};

}  // namespace

Problem lower(Sketch& sketch, const std::vector<HardPattern>& hard, const std::optional<Sampling>& sampling,
              DiagnosticLog& log) {
  weigh_rows(sketch, hard);
  scale_outcomes(sketch);
  make_names_distinct(sketch.columns);
  make_names_distinct(sketch.rows);
  settle_numbers(sketch);
  warn_of_sizes(sketch, log);
  merge_equals(sketch);
  if (sampling) sample_outcomes(sketch, *sampling);
  Problem problem = Lowering(sketch).run();
  if (sketch.is_sampled) problem.sampling = sampling;
  return problem;
}

}  // namespace pfsddp::reader
