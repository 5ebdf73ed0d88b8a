#include "formats/write/sof_subproblem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/json_string.hpp"
#include "formats/write/name_stock.hpp"

namespace pfsddp::formats {
namespace {

// A number in each of the subproblem's outcomes. Just one, if they all agree.
using Series = std::vector<double>;

Series condensed(Series series) {
  if (std::ranges::adjacent_find(series, std::not_equal_to{}) == series.end()) series.resize(1);
  return series;
}

Series plus(const Series& sum, double factor, const Series& term) {
  Series result(std::max(sum.size(), term.size()));
  for (std::size_t k = 0; k < result.size(); ++k)
    result[k] = sum[k % sum.size()] + factor * term[k % term.size()];
  return condensed(std::move(result));
}

// The terms of a function, as JSON.
struct Function {
  std::vector<std::string> linear{};
  std::vector<std::string> products{};
  double constant = 0;

  void add(double coefficient, const std::string& variable) {
    if (coefficient == 0) return;
    linear.push_back(
        fmt::format(R"({{"variable": {}, "coefficient": {}}})", variable, json_number(coefficient)));
  }

  [[nodiscard]] std::string json() const {
    if (products.empty()) {
      return fmt::format(R"({{"type": "ScalarAffineFunction", "terms": [{}], "constant": {}}})",
                         fmt::join(linear, ", "), json_number(constant));
    }
    return fmt::format(
        R"({{"type": "ScalarQuadraticFunction", "affine_terms": [{}], "quadratic_terms": [{}], "constant": {}}})",
        fmt::join(linear, ", "), fmt::join(products, ", "), json_number(constant));
  }
};

// A kind of set, and the key of its number.
struct Side {
  std::string_view type;
  std::string_view key;

  [[nodiscard]] std::string json(double bound) const {
    return fmt::format(R"({{"type": "{}", "{}": {}}})", type, key, json_number(bound));
  }
};

constexpr Side at_least{"GreaterThan", "lower"};
constexpr Side at_most{"LessThan", "upper"};
constexpr Side equal{"EqualTo", "value"};

class Builder {
 public:
  Builder(const Problem& problem, const Stage& stage, const std::vector<int>& outcomes, double penalty)
      : problem_(problem), stage_(stage), price_(problem.sense == Sense::minimize ? penalty : -penalty) {
    for (int k = 0; k < count(outcomes); ++k) {
      for (const Change& change : stage.outcomes[outcomes[k]].changes) {
        Series& series = changed_[{change.field, change.position}];
        series.resize(outcomes.size(), field_of(stage.base, change.field)[change.position]);
        series[k] = change.value;
      }
    }
  }

  SofSubproblem build(const std::vector<StateLink>& states) && {
    for (ColumnIndex j; j < stage_.columns.end_index(); ++j) columns_.push_back(add_variable(column_name(j)));
    for (RowIndex i; i < stage_.rows.end_index(); ++i) add_row(i);
    for (ColumnIndex j(stage_.incoming); j < stage_.columns.end_index(); ++j) add_bounds(j);
    for (const ColumnIndex j : stage_.integers) add_integrality(j);
    add_costs();
    std::vector<std::string> links;
    std::vector<bool> passed(stage_.columns.size());
    for (const StateLink& state : states) {
      const std::string in = state.incoming >= 0 ? columns_[ColumnIndex(state.incoming)]
                                                 : add_variable("prev(" + state.name + ")");
      links.push_back(fmt::format(R"({}: {{"in": {}, "out": {}}})", json_string(state.name), in,
                                  outgoing_variable(state, passed)));
    }
    std::vector<std::string> random_names;
    random_names.reserve(random_.size());
    for (const RandomVariable& variable : random_) random_names.push_back(variable.name);
    const std::vector<std::string> model{
        R"("version": {"major": 1, "minor": 2})", R"("variables": )" + json_block('[', variables_, 8),
        fmt::format(R"("objective": {{"sense": "{}", "function": {}}})",
                    problem_.sense == Sense::minimize ? "min" : "max", objective_.json()),
        R"("constraints": )" + json_block('[', constraints_, 8)};
    return {json_block('{',
                       {R"("state_variables": )" + json_block('{', links, 6),
                        fmt::format(R"("random_variables": [{}])", fmt::join(random_names, ", ")),
                        R"("subproblem": )" + json_block('{', model, 6)},
                       4),
            std::move(random_)};
  }

 private:
  [[nodiscard]] Series series(Field field, int position) const {
    const auto found = changed_.find({field, position});
    return found != changed_.end() ? condensed(found->second)
                                   : Series{field_of(stage_.base, field)[position]};
  }

  [[nodiscard]] std::string column_name(ColumnIndex j) const {
    const std::string name = name_of(problem_, stage_.columns[j]);
    return j.value < stage_.incoming ? "prev(" + name + ")" : name;
  }

  // Variables are known by their names as JSON strings.
  std::string add_variable(const std::string& wanted) {
    std::string name = json_string(variable_names_.take(wanted));
    variables_.push_back(fmt::format(R"({{"name": {}}})", name));
    return name;
  }

  std::string add_random(const std::string& wanted, const Series& values) {
    random_.push_back({add_variable(wanted), values});
    return random_.back().name;
  }

  // SDDP.jl needs each random cost to be a variable of its own, and the whole of that cost.
  void add_term(Function& function, const Series& coefficient, const std::string& variable,
                const std::string& random_name) {
    if (coefficient.size() == 1) return function.add(coefficient.front(), variable);
    function.products.push_back(fmt::format(R"({{"variable_1": {}, "variable_2": {}, "coefficient": 1.0}})",
                                            add_random(random_name, coefficient), variable));
  }

  void add_set(const std::string& variable, const std::string& set) {
    constraints_.push_back(
        fmt::format(R"({{"function": {{"type": "Variable", "name": {}}}, "set": {}}})", variable, set));
  }

  void add_bound(const std::string& variable, const Side& side, double bound) {
    if (std::isfinite(bound)) add_set(variable, side.json(bound));
  }

  void add_integrality(ColumnIndex j) {
    const bool is_binary = std::ranges::min(series(Field::column_lower, j.value)) >= 0 &&
                           std::ranges::max(series(Field::column_upper, j.value)) <= 1;
    add_set(columns_[j], is_binary ? R"({"type": "ZeroOne"})" : R"({"type": "Integer"})");
  }

  void add_constraint(const std::string& name, Function function, const Side& side, const Series& bound) {
    if (bound.size() > 1) function.add(-1, add_random("rhs(" + name + ")", bound));
    constraints_.push_back(fmt::format(R"({{"name": {}, "function": {}, "set": {}}})",
                                       json_string(constraint_names_.take(name)), function.json(),
                                       side.json(bound.size() > 1 ? 0 : bound.front())));
  }

  // A random bound is a row. The widest of its values is a bound too, since solvers make use of those.
  void add_bounds(ColumnIndex j) {
    const Series lower = series(Field::column_lower, j.value);
    const Series upper = series(Field::column_upper, j.value);
    if (lower == upper && lower.size() == 1) return add_bound(columns_[j], equal, lower.front());
    add_bound(columns_[j], at_least, std::ranges::min(lower));
    add_bound(columns_[j], at_most, std::ranges::max(upper));
    Function itself;
    itself.add(1, columns_[j]);
    if (lower.size() > 1) add_constraint(column_name(j) + ".lower", itself, at_least, lower);
    if (upper.size() > 1) add_constraint(column_name(j) + ".upper", itself, at_most, upper);
  }

  void add_row(RowIndex i) {
    const Series lower = series(Field::row_lower, i.value);
    const Series upper = series(Field::row_upper, i.value);
    const bool has_lower = std::isfinite(lower.front());
    const bool has_upper = std::isfinite(upper.front());
    if (!has_lower && !has_upper) return;
    const std::string name = name_of(problem_, stage_.rows[i]);
    Function function;
    for (int k = stage_.matrix.start[i.value]; k < stage_.matrix.start[i.value + 1]; ++k) {
      const ColumnIndex j = stage_.matrix.column[k];
      add_term(function, series(Field::coefficient, k), columns_[j],
               fmt::format("coefficient({},{})", name, column_name(j)));
    }
    if (const Series weight = series(Field::weight, i.value); weight.front() > 0) {
      const auto add_slack = [&](const std::string& slack_name, double sign) {
        const std::string slack = add_variable(slack_name);
        add_bound(slack, at_least, 0);
        function.add(sign, slack);
        add_term(objective_, plus({0}, price_, weight), slack, "cost(" + slack_name + ")");
      };
      if (has_lower) add_slack("under(" + name + ")", 1);
      if (has_upper) add_slack("over(" + name + ")", -1);
    }
    if (lower == upper) return add_constraint(name, function, equal, lower);
    if (has_lower) add_constraint(has_upper ? name + ".lower" : name, function, at_least, lower);
    if (has_upper) add_constraint(has_lower ? name + ".upper" : name, function, at_most, upper);
  }

  void add_costs() {
    IndexedVector<ColumnIndex, Series> costs(stage_.columns.size(), Series{0});
    for (int k = 0; k < count(stage_.costs.column); ++k) {
      Series& cost = costs[stage_.costs.column[k]];
      cost = plus(cost, stage_.discount, series(Field::cost_coefficient, k));
    }
    for (ColumnIndex j; j < costs.end_index(); ++j)
      add_term(objective_, costs[j], columns_[j], "cost(" + column_name(j) + ")");
    Series constant{0};
    for (int part = 0; part < count(stage_.base.cost_constant); ++part)
      constant = plus(constant, stage_.discount, series(Field::cost_constant, part));
    if (constant.size() == 1) {
      objective_.constant = constant.front();
    } else {
      objective_.add(1, add_random("constant", constant));
    }
  }

  // Each state gets a variable of its own: 0 if it is not passed on, a copy if another state has its column.
  std::string outgoing_variable(const StateLink& state, std::vector<bool>& passed) {
    if (state.outgoing >= 0 && !passed[state.outgoing]) {
      passed[state.outgoing] = true;
      return columns_[ColumnIndex(state.outgoing)];
    }
    std::string variable = add_variable("next(" + state.name + ")");
    if (state.outgoing < 0) {
      add_bound(variable, equal, 0);
      return variable;
    }
    Function difference;
    difference.add(1, variable);
    difference.add(-1, columns_[ColumnIndex(state.outgoing)]);
    add_constraint("next(" + state.name + ")", difference, equal, {0});
    return variable;
  }

  const Problem& problem_;
  const Stage& stage_;
  double price_;  // What a unit of weighted violation adds to the objective.
  std::map<std::pair<Field, int>, Series> changed_;
  VerbatimNames variable_names_;
  VerbatimNames constraint_names_;
  IndexedVector<ColumnIndex, std::string> columns_;
  std::vector<std::string> variables_;
  std::vector<std::string> constraints_;
  std::vector<RandomVariable> random_;
  Function objective_;
};

}  // namespace

SofSubproblem sof_subproblem(const Problem& problem, const Stage& stage, const std::vector<int>& outcomes,
                             const std::vector<StateLink>& states, double penalty) {
  return Builder(problem, stage, outcomes, penalty).build(states);
}

std::string json_block(char opening, const std::vector<std::string>& items, int indent) {
  const char closing = opening == '[' ? ']' : '}';
  if (items.empty()) return {opening, closing};
  const std::string margin = '\n' + std::string(indent, ' ');
  return fmt::format("{0}{1}  {2}{1}{3}", opening, margin, fmt::join(items, ',' + margin + "  "), closing);
}

std::string json_number(double value) {
  const std::string text = fmt::format("{}", value + 0.0);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

}  // namespace pfsddp::formats
