// One subproblem of a StochOptFormat file: a MathOptFormat model, and the roles of its variables.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/read/input/json.hpp"
#include "problem/problem.hpp"

namespace pfsddp::reader::sof {

inline constexpr int none = -1;

// coefficient x decision x random[0] x random[1], where a factor that is `none` is 1.
struct Term {
  double coefficient = 0;
  int decision = none;           // A variable of the subproblem.
  int random[2] = {none, none};  // Positions in Subproblem::random.
};

struct Variable {
  std::string_view name{};
  Place origin{};
  int random = none;              // Its position in Subproblem::random.
  std::optional<double> fixed{};  // The value of a `Parameter`.
  // The state that it receives, or that it is the column of.
  std::optional<std::string_view> in{}, out{};
  double lower = -infinity, upper = infinity;
  bool is_integer = false;
  bool internal = false;  // The file does not have it.

  [[nodiscard]] bool is_decision() const { return random == none && !fixed && !in; }
};

struct Constraint {
  std::string name{};
  std::string key{};  // Which constraints of other subproblems in the same stage share its row.
  Place origin{};
  std::vector<Term> terms{};
  double lower = -infinity, upper = infinity;
  bool internal = false;
};

struct Subproblem {
  NameTable states{};
  NameTable random{};
  NameTable internal_names{};
  std::vector<Variable> variables{};
  std::vector<Constraint> constraints{};
  std::vector<Term> objective{};
  std::optional<Sense> sense{};  // None if it has no objective.
  Place objective_origin{};
  double terms = 0;  // Of the objective and all constraints.
};

// `holder` has the keys `subproblem`, `state_variables` and `random_variables`.
Subproblem read_subproblem(const Json& holder);

// The value of each random variable, from the key `support` of `holder`.
std::vector<double> read_support(const Json& holder, const Subproblem& subproblem);

}  // namespace pfsddp::reader::sof
