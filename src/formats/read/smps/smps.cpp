#include "formats/read/smps/smps.hpp"

#include <map>

#include "formats/read/smps/joint.hpp"
#include "formats/read/smps/schedule.hpp"

namespace pfsddp::reader {
namespace smps {
namespace {

using Kind = Element::Kind;

class Assembly {
 public:
  Assembly(const SmpsFiles& files, DiagnosticLog& log)
      : log_(log),
        core_(read_core(files.core, log)),
        time_(read_timeline(files.time, core_, log)),
        stoch_(read_stoch(files.stoch, core_, time_, log)) {}

  Sketch run(const std::optional<Sampling>& sampling) && {
    schedule(stoch_, time_, log_);
    add_names();
    add_coefficients();
    for (Element& element : stoch_.elements) locate(element);
    const std::vector<std::vector<Level>> stages = levels_by_stage(stoch_, time_, log_);
    Combiner combiner(stages, sampling);
    for (int t = 0; t < count(stages); ++t) add_outcomes(t, stages[t], combiner.next_stage());
    sketch_.is_sampled = combiner.is_sampled();
    return std::move(sketch_);
  }

 private:
  void add_names() {
    const Row& objective = core_.rows[core_.objective];
    sketch_.sense = core_.sense;
    sketch_.objective = {core_.row_names[core_.objective], objective.origin};
    sketch_.set_stages(time_.periods.size(), objective.origin);
    cost_stage_ = time_.of_column;
    int constant_stage = 0;
    for (const Element& element : stoch_.elements) {
      if (element.kind == Kind::cost) cost_stage_[element.column] = element.stage;
      if (element.kind == Kind::constant) constant_stage = element.stage;
    }
    sketch_.base.cost_constant[constant_stage] = 0 - objective.rhs;  // It stands on the other side.
    for (int j = 0; j < count(core_.columns); ++j) {
      const Column& column = core_.columns[j];
      sketch_.add_column({.name = core_.column_names[j],
                          .origin = column.origin,
                          .stage = time_.of_column[j],
                          .is_integer = column.is_integer},
                         column.lower.value_or(0), column.upper);
    }
    row_at_.resize(core_.rows.size());
    for (int i = 0; i < count(core_.rows); ++i) {
      const Row& row = core_.rows[i];
      if (row.type != 'N')
        row_at_[i] =
            sketch_.add_row({core_.row_names[i], row.origin, time_.of_row[i]}, row.lower(), row.upper());
    }
  }

  int entry(int row, int column, const Place& place) {
    const int row_stage = time_.of_row[row];
    const int column_stage = time_.of_column[column];
    if (column_stage > row_stage)
      refuse(flaw::reaches_ahead, place, core_.row_names[row], time_.periods[row_stage],
             core_.column_names[column], time_.periods[column_stage]);
    return sketch_.entry(row_at_[row], column);
  }

  void add_coefficients() {
    for (const auto& [row, column, value, origin] : core_.coefficients) {
      if (value == 0 || core_.is_free(row)) continue;
      const bool is_cost = row == core_.objective;
      const int position = is_cost ? sketch_.cost(cost_stage_[column], column) : entry(row, column, origin);
      double& number = sketch_.at(is_cost ? Field::cost_coefficient : Field::coefficient, position);
      if (number != 0)
        refuse(flaw::repeated, origin, "coefficient",
               fmt::format("{}[{}]", core_.column_names[column], core_.row_names[row]));
      number = value;
    }
  }

  // Finds its place in the sketch, and its value in the core.
  void locate(Element& element) {
    Change cell{element.kind == Kind::lower ? Field::column_lower : Field::column_upper, element.column};
    if (element.kind == Kind::coefficient)
      cell = {Field::coefficient, entry(element.row, element.column, element.origin)};
    if (element.kind == Kind::cost)
      cell = {Field::cost_coefficient, sketch_.cost(element.stage, element.column)};
    const Row& row = core_.rows[element.row];
    element.core_value = element.kind == Kind::range ? row.range.value_or(0)
                         : element.kind == Kind::rhs || element.kind == Kind::constant
                             ? row.rhs
                             : sketch_.at(cell.field, cell.position);
    cells_.push_back(cell);
  }

  // A row's bounds follow from its right-hand side and its range, and both may be random.
  [[nodiscard]] std::vector<Change> changes_for(const std::map<int, double>& values) const {
    std::vector<Change> changes;
    std::map<int, Row> rows;
    for (const auto& [number, value] : values) {
      const Element& element = stoch_.elements[number];
      const auto row = [&]() -> Row& {
        return rows.try_emplace(element.row, core_.rows[element.row]).first->second;
      };
      if (element.kind == Kind::rhs) {
        row().rhs = value;
      } else if (element.kind == Kind::range) {
        row().range = value;
      } else if (element.kind == Kind::constant) {
        changes.push_back({Field::cost_constant, element.stage, 0 - value});
      } else {
        changes.push_back({cells_[number].field, cells_[number].position, value});
      }
    }
    for (const auto& [i, row] : rows) {
      if (row.type != 'L' || row.range) changes.push_back({Field::row_lower, row_at_[i], row.lower()});
      if (row.type != 'G' || row.range) changes.push_back({Field::row_upper, row_at_[i], row.upper()});
    }
    return changes;
  }

  void add_outcomes(int t, const std::vector<Level>& levels, JointStage joint) {
    for (const JointOutcome& combination : joint.outcomes) {
      Outcome outcome{.node = combination.node};
      std::map<int, double> values;
      for (int k = 0; k < count(levels); ++k) {
        const FactorOutcome& part = levels[k].outcomes[combination.parts[k]];
        if (!part.label.empty()) outcome.label += (outcome.label.empty() ? "" : ", ") + part.label;
        for (const Setting* setting : part.settings) {
          double& value = values.try_emplace(setting->element, stoch_.elements[setting->element].core_value)
                              .first->second;
          value = setting->applied_to(value);
        }
      }
      outcome.changes = changes_for(values);
      sketch_.add_outcome(t, std::move(outcome),
                          levels.empty() ? sketch_.objective.origin : levels.front().origin);
    }
    sketch_.periods[t].distributions = std::move(joint.distributions);
  }

  DiagnosticLog& log_;
  Core core_;
  Timeline time_;
  Stoch stoch_;
  Sketch sketch_;
  std::vector<int> row_at_;      // By row of the core: its position in the sketch.
  std::vector<int> cost_stage_;  // By column.
  std::vector<Change> cells_;    // By element that is one number of the sketch: which.
};

}  // namespace
}  // namespace smps

Sketch read_smps(const SmpsFiles& files, const std::optional<Sampling>& sampling, DiagnosticLog& log) {
  return smps::Assembly(files, log).run(sampling);
}

}  // namespace pfsddp::reader
