// The subproblems of one stage, laid over one another in one set of rows and columns.
#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/read/lower/sketch.hpp"
#include "formats/read/sof/subproblem.hpp"

namespace pfsddp::reader::sof {

using StateColumns = std::unordered_map<std::string_view, int>;

// Columns are matched by name or by state, and rows by name or by position. Under a subproblem that lacks
// one, the column is fixed at 0, and the row is free. A column that is integer under only some subproblems is
// continuous, and those set it equal to an integer one.
class Layer {
 public:
  // `incoming` has the columns of the stage before.
  Layer(Sketch& sketch, int stage, const std::vector<const Subproblem*>& subproblems,
        const StateColumns& incoming);

  // `subproblem` is a position in the constructor's list, and `values` are those of its random variables.
  [[nodiscard]] std::vector<Change> changes(int subproblem, const std::vector<double>& values) const;

  // For an outcome in which the process has ended.
  [[nodiscard]] const std::vector<Change>& changes_to_nothing() const { return undo_; }

  [[nodiscard]] const StateColumns& outgoing() const { return outgoing_; }

 private:
  using Cell = std::pair<Field, int>;
  using Formulas = std::map<Cell, std::vector<Term>>;  // Each number is the sum of its terms.

  // How a subproblem differs from the base, which is the first one without its random terms.
  struct Difference {
    std::vector<Change> fixed{};
    Formulas random{};
  };

  Formulas formulas_of(const Subproblem& subproblem, const StateColumns& incoming);
  int column_of(const Variable& variable);
  void equate_to_integer(const Variable& variable, int column, Formulas& formulas);
  [[nodiscard]] std::vector<Change> undo_besides(const Formulas& kept) const;

  Sketch& sketch_;
  int stage_;
  StateColumns outgoing_, controls_;
  std::unordered_map<std::string, int> rows_;
  std::set<std::pair<bool, std::string_view>>
      continuous_;                                    // The states and controls that some subproblem has so.
  std::map<int, std::pair<int, int>> integer_twins_;  // By column: the integer one, and the row between them.
  std::vector<Change> undo_;                          // From the base to a stage with nothing in it.
  std::vector<Difference> differences_;
};

}  // namespace pfsddp::reader::sof
