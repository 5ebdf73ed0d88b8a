// An LP, perhaps with integer columns, in the shape that LP and MPS files share, so that every reader takes
// it the same way.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::formats {

struct NamedColumn {
  std::string name{};
  double lower = 0;
  double upper = infinity;
  double cost = 0;
  bool is_integer = false;  // Then its bounds are whole, or GLPK would not search.
};

struct Term {
  ColumnIndex column{};
  double coefficient = 0;
};

enum class Relation { at_least, at_most, equal };

// One-sided or an equality. Readers disagree on ranges in LP files, and MPS stores a range as a rounded
// width.
struct NamedRow {
  std::string name{};
  std::vector<Term> terms{};
  Relation relation = Relation::equal;
  double right_hand_side = 0;
};

// Names are unique, and legal as those of a NameStock. There is at least one column. The objective has no
// constant, because readers disagree on that too: a column fixed at 1 carries it.
struct NamedLp {
  std::string name{};
  std::vector<std::string> comments{};  // Any text, one line each.
  Sense sense = Sense::minimize;
  std::string objective_name{};
  IndexedVector<ColumnIndex, NamedColumn> columns{};
  std::vector<NamedRow> rows{};

  ColumnIndex add_column(NamedColumn column) {
    columns.push_back(std::move(column));
    return ColumnIndex(count(columns) - 1);
  }

  void add_cost(const std::vector<Term>& terms, double factor = 1) {
    for (const Term& term : terms) columns[term.column].cost += factor * term.coefficient;
  }
};

// Takes a file's text, piece by piece.
using TextSink = std::function<void(std::string_view)>;

// In CPLEX's LP format.
void write_lp(const NamedLp& program, const TextSink& sink);
std::string lp_text(const NamedLp& program);

// In free MPS. It has no portable way to maximise, so such an objective is negated, and a comment says so.
void write_mps(const NamedLp& program, const TextSink& sink);
std::string mps_text(const NamedLp& program);

}  // namespace pfsddp::formats
