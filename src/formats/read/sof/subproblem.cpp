#include "formats/read/sof/subproblem.hpp"

#include <cmath>
#include <utility>

namespace pfsddp::reader::sof {
namespace {

struct Interval {
  double lower = -infinity, upper = infinity;
  bool is_integer = false;
};

// One row of a function.
struct Component {
  std::vector<Term> terms{};
  int variable = none;  // Set if the function is written as that variable alone.
};

// MathOptFormat 0.4 calls it `head`.
std::string_view type_of(const Json& object) {
  const std::optional<Json> head = object.find("head");
  return (head ? *head : object["type"]).text();
}

bool is_one_variable(std::string_view type) {
  return type == "Variable" || type == "SingleVariable";
}

Json variable_in(const Json& function) {
  const std::optional<Json> old = function.find("variable");
  return old ? *old : function["name"];
}

// One for each row.
std::vector<Interval> read_set(const Json& set, int rows) {
  const std::string_view type = type_of(set);
  const auto check_size = [&](int size) {
    if (size != rows)
      refuse(flaw::wrong_type, set.place(), fmt::format("a set of dimension {}", rows), "", size);
  };
  const auto scalar = [&](Interval interval) {
    check_size(1);
    return std::vector{interval};
  };
  const auto cone = [&](Interval interval) {
    check_size(set["dimension"].whole_number());
    return std::vector(rows, interval);
  };
  if (type == "LessThan") return scalar({.upper = set["upper"].number()});
  if (type == "GreaterThan") return scalar({.lower = set["lower"].number()});
  if (type == "EqualTo" || type == "Parameter") return scalar({set["value"].number(), set["value"].number()});
  if (type == "Interval") return scalar({set["lower"].number(), set["upper"].number()});
  if (type == "Integer") return scalar({.is_integer = true});
  if (type == "ZeroOne") return scalar({0, 1, true});
  if (type == "Nonnegatives") return cone({.lower = 0});
  if (type == "Nonpositives") return cone({.upper = 0});
  if (type == "Zeros") return cone({0, 0});
  if (type == "Reals") return cone({});
  if (type == "HyperRectangle") {
    const std::vector<Json> lower = set["lower"].items();
    const std::vector<Json> upper = set["upper"].items();
    check_size(count(lower));
    check_size(count(upper));
    std::vector<Interval> box(rows);
    for (int i = 0; i < rows; ++i) box[i] = {lower[i].number(), upper[i].number()};
    return box;
  }
  refuse(flaw::unsupported, set.place(), "the set", type,
         "LessThan, GreaterThan, EqualTo, Interval, Parameter, Integer, ZeroOne, Nonnegatives, Nonpositives, "
         "Zeros, Reals, HyperRectangle");
}

class SubproblemReader {
 public:
  explicit SubproblemReader(const Json& holder) : holder_(holder), model_(holder["subproblem"]) {}

  Subproblem read() && {
    model_.allow_only({"name", "version", "author", "description", "variables", "objective", "constraints",
                       "has_scalar_nonlinear"});
    if (const std::optional<Json> version = model_.find("version");
        version && (*version)["major"].whole_number() > 1)
      refuse(flaw::unsupported, version->place(), "MathOptFormat version", (*version)["major"].whole_number(),
             "0 and 1");
    read_variables();
    read_parameters();
    read_outgoing();
    read_objective(model_["objective"]);
    int position = 0;
    for (const Json& constraint : model_.items_of("constraints")) read_constraint(constraint, ++position);
    result_.terms = count(result_.objective);
    for (const Constraint& constraint : result_.constraints) result_.terms += count(constraint.terms);
    return std::move(result_);
  }

 private:
  [[nodiscard]] int number_of(const Json& name) const {
    const std::optional<int> found = names_.find(name.text());
    if (!found) refuse(flaw::unknown_name, name.place(), "variable", name.text());
    return *found;
  }

  void read_variables() {
    for (const Json& variable : model_["variables"].items()) {
      const std::string_view name = variable["name"].text();
      if (!names_.add(name).is_new) refuse(flaw::repeated, variable.place(), "variable", name);
      result_.variables.push_back({name, variable.place()});
    }
    for (const Json& name : holder_.items_of("random_variables"))
      result_.variables[number_of(name)].random = result_.random.add(name.text()).number;
    for (const Json& state : holder_.members_of("state_variables")) {
      state.allow_only({"in", "out"});
      result_.states.add(state.key());
      Variable& in = result_.variables[number_of(state["in"])];
      if (!in.is_decision())
        refuse(flaw::two_roles, state.place(), in.name,
               in.in ? "that of another state" : "a random variable");
      in.in = state.key();
    }
  }

  // They come first, because a parameter may multiply a decision.
  void read_parameters() {
    for (const Json& constraint : model_.items_of("constraints")) {
      if (!is_parameter(constraint)) continue;
      Variable& variable = result_.variables[number_of(variable_in(constraint["function"]))];
      if (variable.is_decision()) variable.fixed = constraint["set"]["value"].number();
    }
  }

  static bool is_parameter(const Json& constraint) {
    return type_of(constraint["set"]) == "Parameter" && is_one_variable(type_of(constraint["function"]));
  }

  // A state needs a column of its own. If its variable has another role too, a row ties a new one to it.
  void read_outgoing() {
    for (const Json& state : holder_.members_of("state_variables")) {
      const int given = number_of(state["out"]);
      if (Variable& out = result_.variables[given]; out.is_decision() && !out.out) {
        out.out = state.key();
        continue;
      }
      const std::string name = fmt::format("{}.out", state.key());
      const Term copy{-1, count(result_.variables)};
      result_.constraints.push_back(
          {name, "=" + name, state.place(), {product(1, {state["out"]}), copy}, 0, 0, true});
      result_.variables.push_back({.name = state.key(), .origin = state.place(), .out = state.key()});
    }
  }

  [[nodiscard]] Term product(double coefficient, std::initializer_list<Json> factors) const {
    Term term{coefficient};
    for (const Json& name : factors) {
      const int number = number_of(name);
      const Variable& variable = result_.variables[number];
      if (variable.random != none) {
        term.random[term.random[0] == none ? 0 : 1] = variable.random;
      } else if (variable.fixed) {
        term.coefficient *= *variable.fixed;
      } else if (term.decision == none || coefficient == 0) {
        term.decision = number;
      } else {
        refuse(flaw::nonlinear, name.place(), result_.variables[term.decision].name, variable.name);
      }
    }
    return term;
  }

  // A quadratic function is x'Qx / 2 with Q symmetric, and lists one entry of each mirrored pair.
  [[nodiscard]] Term read_term(const Json& term, bool quadratic) const {
    const double coefficient = term["coefficient"].number();
    if (!quadratic) return product(coefficient, {term["variable"]});
    const Json first = term["variable_1"];
    const Json second = term["variable_2"];
    return product(first.text() == second.text() ? coefficient / 2 : coefficient, {first, second});
  }

  [[nodiscard]] std::vector<Component> read_function(const Json& function) const {
    const std::string_view type = type_of(function);
    std::vector<Component> rows;
    if (is_one_variable(type) || type == "VectorOfVariables") {
      for (const Json& name :
           is_one_variable(type) ? std::vector{variable_in(function)} : function["variables"].items())
        rows.push_back({{product(1, {name})}, number_of(name)});
      return rows;
    }
    const bool is_vector = type == "VectorAffineFunction" || type == "VectorQuadraticFunction";
    const bool is_quadratic = type == "ScalarQuadraticFunction" || type == "VectorQuadraticFunction";
    if (!is_vector && !is_quadratic && type != "ScalarAffineFunction") {
      refuse(flaw::unsupported, function.place(), "the function", type,
             "a variable, an affine function, or a quadratic one that is linear in the decisions");
    }
    for (const Json& constant : is_vector ? function["constants"].items() : std::vector{function["constant"]})
      rows.push_back({{Term{constant.number()}}});
    const auto add_terms = [&](std::string_view key, bool quadratic) {
      for (const Json& term : function[key].items()) {
        const int row = is_vector ? term["output_index"].whole_number() : 1;
        if (row < 1 || row > count(rows)) refuse(flaw::unknown_name, term.place(), "output", row);
        rows[row - 1].terms.push_back(read_term(is_vector ? term["scalar_term"] : term, quadratic));
      }
    };
    add_terms(is_quadratic ? "affine_terms" : "terms", false);
    if (is_quadratic) add_terms("quadratic_terms", true);
    return rows;
  }

  void read_objective(const Json& objective) {
    result_.objective_origin = objective.place();
    const std::string_view sense = objective["sense"].text();
    if (sense == "feasibility") return;
    if (sense != "min" && sense != "max")
      refuse(flaw::unsupported, objective["sense"].place(), "the sense", sense, "min, max, feasibility");
    result_.sense = sense == "min" ? Sense::minimize : Sense::maximize;
    const Json function = objective["function"];
    std::vector<Component> rows = read_function(function);
    if (rows.size() != 1)
      refuse(flaw::unsupported, function.place(), "the objective", type_of(function),
             "a function with one value");
    result_.objective = std::move(rows.front().terms);
  }

  // Only a decision can be integer. Any other function is set equal to one.
  void equate_to_integer(Constraint& constraint) {
    std::string name = constraint.name + ".whole";
    if (names_.find(name) || result_.internal_names.find(name))
      name += fmt::format("#{}", count(result_.variables));
    constraint.terms.push_back({-1, count(result_.variables)});
    result_.variables.push_back({.name = result_.internal_names[result_.internal_names.add(name).number],
                                 .origin = constraint.origin,
                                 .lower = std::exchange(constraint.lower, 0),
                                 .upper = std::exchange(constraint.upper, 0),
                                 .is_integer = true,
                                 .internal = true});
  }

  void read_constraint(const Json& constraint, int position) {
    std::vector<Component> rows = read_function(constraint["function"]);
    const std::vector<Interval> sets = read_set(constraint["set"], count(rows));
    const std::optional<Json> given = constraint.find("name");
    const bool named = given && !given->text().empty();
    for (int i = 0; i < count(rows); ++i) {
      if (rows[i].variable != none) {
        Variable& variable = result_.variables[rows[i].variable];
        if (is_parameter(constraint) && !variable.fixed) continue;  // A placeholder for what the node gives.
        if (variable.is_decision()) {
          variable.lower = std::max(variable.lower, sets[i].lower);
          variable.upper = std::min(variable.upper, sets[i].upper);
          variable.is_integer = variable.is_integer || sets[i].is_integer;
          continue;
        }
      }
      const std::string index = rows.size() > 1 ? fmt::format("[{}]", i + 1) : "";
      const std::string name =
          (named ? std::string(given->text()) : fmt::format("{}.c{}", holder_.key(), position)) + index;
      std::string key = named ? '"' + name : fmt::format("#{}{}", position, index);
      key += fmt::format(" {}", ++uses_[key]);
      result_.constraints.push_back(
          {name, key, constraint.place(), std::move(rows[i].terms), sets[i].lower, sets[i].upper});
      if (sets[i].is_integer) equate_to_integer(result_.constraints.back());
    }
  }

  Json holder_, model_;
  NameTable names_;
  std::unordered_map<std::string, int> uses_;
  Subproblem result_;
};

}  // namespace

Subproblem read_subproblem(const Json& holder) {
  return SubproblemReader(holder).read();
}

std::vector<double> read_support(const Json& holder, const Subproblem& subproblem) {
  std::vector<double> values(subproblem.random.size(), NAN);
  for (const Json& value : holder.members_of("support")) {
    const std::optional<int> variable = subproblem.random.find(value.key());
    if (!variable) refuse(flaw::unknown_name, value.place(), "random variable", value.key());
    values[*variable] = value.number();
  }
  for (int k = 0; k < count(values); ++k) {
    if (std::isnan(values[k])) refuse(flaw::missing_value, holder.place(), subproblem.random[k]);
  }
  return values;
}

}  // namespace pfsddp::reader::sof
