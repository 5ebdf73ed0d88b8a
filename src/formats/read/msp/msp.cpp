#include "formats/read/msp/msp.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "formats/read/msp/formula.hpp"
#include "formats/read/msp/lattice.hpp"

namespace pfsddp::reader {
namespace msp {
namespace {

void sort_distinct(std::vector<int>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
}

// What a stage's nodes change. Each number is its value in the base plus these formulas.
struct Uncertainty {
  std::map<std::pair<Field, int>, std::vector<Formula>> formulas{};
  std::vector<int> variables{};
};

class MspReader {
 public:
  explicit MspReader(DiagnosticLog& log) : log_(log) {}

  void read_problem(const Json& problem) {
    const Json variables = problem["variables"];
    warn_of_keys(problem, {"version", "name", "maximize", "variables", "constraints"});
    sketch_.sense = problem["maximize"].boolean() ? Sense::maximize : Sense::minimize;
    sketch_.objective.origin = variables.place();
    int stages = 0;
    for (const Json& variable : variables.items()) {
      stages = std::max(stages, variable["stage"].whole_number() + 1);
      check_limit(stages, limits::stages, "stages", variable.place());
    }
    if (stages == 0) refuse(flaw::empty, variables.place(), "variables");
    sketch_.set_stages(stages, variables.place());
    uncertainty_.resize(stages);
    for (const Json& variable : variables.items()) read_variable(variable);
    for (const Json& constraint : problem["constraints"].items()) read_constraint(constraint);
    for (Uncertainty& stage : uncertainty_) sort_distinct(stage.variables);
  }

  Sketch add_lattice(const NamedStream& file) && {
    lattice_ = read_lattice(file, random_, log_);
    values_.resize(random_.size());
    Values start;
    for (int n = 0; n < count(lattice_.nodes); ++n) {
      if (lattice_.nodes[n].stage == 0) start.emplace_back(n, 1);
    }
    if (start.empty()) refuse(flaw::empty, {file.name}, "node of stage 0");
    std::vector<const Values*> distributions{&start};
    for (int t = 0; t < count(sketch_.periods); ++t) distributions = add_stage(t, distributions);
    return std::move(sketch_);
  }

 private:
  // The format has no specification, so a further key may be harmless.
  void warn_of_keys(const Json& object, std::initializer_list<std::string_view> known) {
    for (const Json& other : object.members_besides(known))
      warn(log_, flaw::not_read, other.place(), fmt::format("the key `{}`", other.key()), flaw::no_such_key);
  }

  void add_to(int stage, Field field, int position, const Json& written) {
    Formula formula(written, random_);
    Uncertainty& uncertainty = uncertainty_[stage];
    const std::size_t known = uncertainty.variables.size();
    formula.list_variables(uncertainty.variables);
    if (uncertainty.variables.size() == known) {
      sketch_.at(field, position) += formula.value({});
    } else {
      uncertainty.formulas[{field, position}].push_back(std::move(formula));
    }
  }

  // The bounds of a binary variable lie from 0 to 1, whatever the file gives.
  [[nodiscard]] double within_type(Field field, int position, double value) const {
    if (field == Field::column_lower && is_binary_[position]) return std::max(value, 0.0);
    if (field == Field::column_upper && is_binary_[position]) return std::min(value, 1.0);
    return value;
  }

  void read_variable(const Json& variable) {
    warn_of_keys(variable, {"name", "stage", "obj", "lb", "ub", "type"});
    const std::string_view name = variable["name"].text();
    const int stage = variable["stage"].whole_number();
    const std::string_view type = variable.find("type") ? variable["type"].text() : "CONTINUOUS";
    const bool is_integer = type == "INTEGER" || type == "BINARY";
    if (!is_integer && type != "CONTINUOUS")
      refuse(flaw::unsupported, variable["type"].place(), "the type", type, "CONTINUOUS, INTEGER, BINARY");
    const int column = sketch_.add_column(
        {.name = std::string(name), .origin = variable.place(), .stage = stage, .is_integer = is_integer}, 0,
        0);
    is_binary_.push_back(type == "BINARY");
    if (!columns_.try_emplace({stage, name}, column).second)
      refuse(flaw::repeated, variable.place(), fmt::format("stage-{} variable", stage), name);
    add_to(stage, Field::column_lower, column, variable["lb"]);
    add_to(stage, Field::column_upper, column, variable["ub"]);
    for (const Field bound : {Field::column_lower, Field::column_upper})
      sketch_.at(bound, column) = within_type(bound, column, sketch_.at(bound, column));
    add_to(stage, Field::cost_coefficient, sketch_.cost(stage, column), variable["obj"]);
  }

  [[nodiscard]] int column_of(const Json& term) const {
    const int stage = term["stage"].whole_number();
    const auto found = columns_.find({stage, term["name"].text()});
    if (found == columns_.end())
      refuse(flaw::unknown_name, term.place(), fmt::format("stage-{} variable", stage), term["name"].text());
    return found->second;
  }

  void read_constraint(const Json& constraint) {
    warn_of_keys(constraint, {"name", "type", "lhs", "rhs"});
    const std::string_view type = constraint["type"].text();
    if (type != "EQ" && type != "LEQ" && type != "GEQ")
      refuse(flaw::unsupported, constraint["type"].place(), "the type", type, "EQ, LEQ, GEQ");
    const std::vector<Json> terms = constraint["lhs"].items();
    Item item{std::string(constraint.find("name") ? constraint["name"].text() : ""), constraint.place()};
    if (item.name.empty()) item.name = fmt::format("c{}", sketch_.rows.size() + 1);
    for (const Json& term : terms) item.stage = std::max(item.stage, sketch_.columns[column_of(term)].stage);
    const int stage = item.stage;
    const int row =
        sketch_.add_row(std::move(item), type == "LEQ" ? -infinity : 0, type == "GEQ" ? infinity : 0);
    if (type != "LEQ") add_to(stage, Field::row_lower, row, constraint["rhs"]);
    if (type != "GEQ") add_to(stage, Field::row_upper, row, constraint["rhs"]);
    for (const Json& term : terms) {
      warn_of_keys(term, {"name", "stage", "coefficient"});
      add_to(stage, Field::coefficient, sketch_.entry(row, column_of(term)), term["coefficient"]);
    }
  }

  Outcome outcome_of(int n, const Uncertainty& uncertainty) {
    const Node& node = lattice_.nodes[n];
    Outcome outcome;
    for (const int variable : uncertainty.variables) {
      const auto found = std::ranges::lower_bound(node.state, variable, {}, &Values::value_type::first);
      const bool given = found != node.state.end() && found->first == variable;
      // `Inf` may be an inflow. It is infinity only where the node gives it no value.
      if (const double spelled = given ? 0 : read_number(random_[variable]).value_or(0);
          std::isinf(spelled)) {
        values_[variable] = spelled;
        continue;
      }
      if (!given) warn(log_, flaw::taken_as_zero, node.origin, lattice_.names[n], random_[variable]);
      values_[variable] = given ? found->second : 0;
      if (count(uncertainty.variables) <= most_draws_shown)
        add_draw(outcome.label, random_[variable], values_[variable]);
    }
    for (const auto& [cell, formulas] : uncertainty.formulas) {
      double value = sketch_.at(cell.first, cell.second);
      for (const Formula& formula : formulas) value += formula.value(values_);
      outcome.changes.push_back({cell.first, cell.second, within_type(cell.first, cell.second, value)});
    }
    return outcome;
  }

  void check_successors(int n, int t) {
    const Node& node = lattice_.nodes[n];
    const Values& successors = lattice_.successors[node.successors];
    double total = 0;
    for (const auto& [next, probability] : successors) {
      const int stage = *lattice_.nodes[next].stage;
      if (stage != t + 1)
        refuse(flaw::skipped_stage, node.origin, lattice_.names[n], t, lattice_.names[next], stage);
      total += probability;
    }
    const int last = count(sketch_.periods) - 1;
    if (t < last) {
      if (successors.empty()) refuse(flaw::dead_end, node.origin, lattice_.names[n], t, last);
      check_total(total, fmt::format("the successors of `{}`", lattice_.names[n]), node.origin, log_);
    } else if (!successors.empty()) {
      warn(log_, flaw::not_read, node.origin, fmt::format("the lattice after stage {}", last),
           flaw::longer_lattice);
    }
  }

  // `distributions` lead into stage t. Gives those that lead out of it.
  std::vector<const Values*> add_stage(int t, const std::vector<const Values*>& distributions) {
    std::vector<int> nodes;
    for (const Values* distribution : distributions) {
      for (const auto& arc : *distribution) nodes.push_back(arc.first);
    }
    const Place& place = lattice_.nodes[nodes.front()].origin;
    check_limit(count(nodes), limits::transitions, "transitions into one stage", place);
    sort_distinct(nodes);
    const Uncertainty& uncertainty = uncertainty_[t];
    check_limit(count(nodes), limits::outcomes, "outcomes in one stage", place);
    check_limit(1.0 * count(nodes) * std::max(count(uncertainty.formulas), count(uncertainty.variables)),
                limits::drawn_values, "random values in one stage", place);
    for (const Values* distribution : distributions) {
      std::vector<Realization>& realizations = sketch_.periods[t].distributions.emplace_back();
      for (const auto& [n, probability] : *distribution)
        realizations.push_back(
            {static_cast<int>(std::ranges::lower_bound(nodes, n) - nodes.begin()), probability});
    }

    std::vector<const Values*> next;
    std::map<int, int> positions;  // In `next`, by position in Lattice::successors.
    std::vector<Outcome> outcomes;
    for (const int n : nodes) {
      const int list = lattice_.nodes[n].successors;
      const auto [position, is_new] = positions.try_emplace(list, count(next));
      if (is_new) {
        check_successors(n, t);
        next.push_back(&lattice_.successors[list]);
      }
      outcomes.push_back(outcome_of(n, uncertainty));
      if (t + 1 < count(sketch_.periods)) outcomes.back().node = position->second;
    }
    for (int k = 0; k < count(nodes); ++k) {
      const bool tells_apart = next.size() > 1 || !uncertainty.variables.empty();
      if (outcomes[k].label.empty() && tells_apart)
        add_draw(outcomes[k].label, "node", lattice_.names[nodes[k]]);
      sketch_.add_outcome(t, std::move(outcomes[k]), lattice_.nodes[nodes[k]].origin);
    }
    return next;
  }

  DiagnosticLog& log_;
  Sketch sketch_;
  std::map<std::pair<int, std::string_view>, int> columns_;  // By stage and name.
  std::vector<bool> is_binary_;                              // By column.
  NameTable random_;
  std::vector<Uncertainty> uncertainty_;  // By stage.
  Lattice lattice_;
  std::vector<double> values_;  // Of the random variables, at the node being read.
};

}  // namespace
}  // namespace msp

Sketch read_msp(const Json& problem, const NamedStream& lattice, DiagnosticLog& log) {
  msp::MspReader reader(log);
  reader.read_problem(problem);
  return std::move(reader).add_lattice(lattice);
}

}  // namespace pfsddp::reader
