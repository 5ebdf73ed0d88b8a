// An LP in the shape that LP and MPS files share, so that every reader takes it the same way.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::formats {

struct NamedColumn {
  std::string name{};
  double lower = 0;
  double upper = infinity;
  double cost = 0;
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

// Every name comes from one NameStock. There is at least one column. The objective has no constant, because
// readers disagree on that too: a column fixed at 1 carries it.
struct NamedLp {
  std::string name{};
  std::vector<std::string> comments{};  // Any text, one line each.
  Sense sense = Sense::minimize;
  std::string objective_name{};
  IndexedVector<ColumnIndex, NamedColumn> columns{};
  std::vector<NamedRow> rows{};
};

// In CPLEX's LP format.
std::string lp_text(const NamedLp& program);

// In free MPS. It has no portable way to maximise, so such an objective is negated, and a comment says so.
std::string mps_text(const NamedLp& program);

// The comments as lines that start with `mark`, safe for a reader's line buffer and for a terminal.
std::string comment_lines(const std::vector<std::string>& comments, char mark);

}  // namespace pfsddp::formats
