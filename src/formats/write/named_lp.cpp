#include "formats/write/named_lp.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace pfsddp::formats {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t longest_comment = 200;

// The shortest text that reads back as the same number. Adding 0 turns -0 into 0.
std::string number(double value) {
  return fmt::format("{}", value + 0.0);
}

// Whether each column has an entry in some row. Readers lose a column that has none, unless it has a cost.
IndexedVector<ColumnIndex, char> used_columns(const NamedLp& program) {
  IndexedVector<ColumnIndex, char> used(program.columns.size());
  for (const NamedRow& row : program.rows) {
    for (const Term& term : row.terms) used[term.column] = 1;
  }
  return used;
}

// ` name: 2 x - y` and then `ending`, in lines of limited width. The format has no empty sum.
std::string lp_sum(const NamedLp& program, const std::string& name, std::vector<Term> terms,
                   const std::string& ending) {
  if (terms.empty()) terms.emplace_back();
  std::string text = ' ' + name + ':';
  std::size_t line_start = 0;
  for (const Term& term : terms) {
    const bool first = &term == &terms.front();
    const double size = std::abs(term.coefficient);
    const std::string piece =
        fmt::format(" {}{}{}", term.coefficient < 0 ? "- " : (first ? "" : "+ "),
                    size == 1 ? "" : number(size) + ' ', program.columns[term.column].name);
    if (!first && text.size() - line_start + piece.size() > line_width) {
      line_start = text.size() + 1;
      text += "\n   ";
    }
    text += piece;
  }
  return text + ending + '\n';
}

bool is_binary(const NamedColumn& column) {
  return column.is_integer && column.lower == 0 && column.upper == 1;
}

void write_lp_integers(const NamedLp& program, bool binary, const TextSink& sink) {
  std::string_view heading = binary ? "Binary\n" : "General\n";
  for (const NamedColumn& column : program.columns) {
    if (column.is_integer && is_binary(column) == binary)
      sink(fmt::format("{} {}\n", std::exchange(heading, ""), column.name));
  }
}

std::string lp_bounds(const NamedColumn& column) {
  if (column.lower == column.upper) return fmt::format(" {} = {}\n", column.name, number(column.lower));
  if (column.upper < infinity) {
    return fmt::format(" {} <= {} <= {}\n", number(column.lower), column.name, number(column.upper));
  }
  if (column.lower == -infinity) return fmt::format(" {} free\n", column.name);
  return fmt::format(" {} >= {}\n", column.name, number(column.lower));
}

// Readers differ in the bounds that an integer column has by default, so both are written.
std::string mps_bounds(const NamedColumn& column) {
  const auto line = [&](std::string_view type, double value) {
    return fmt::format(" {} BOUND {} {}\n", type, column.name, number(value));
  };
  if (column.lower == column.upper) return line("FX", column.lower);
  if (column.lower == -infinity && column.upper == infinity)
    return fmt::format(" FR BOUND {}\n", column.name);
  std::string text;
  if (column.lower == -infinity) {
    text = fmt::format(" MI BOUND {}\n", column.name);
  } else if (column.lower != 0 || column.is_integer) {
    text = line("LO", column.lower);
  }
  if (column.upper < infinity) return text + line("UP", column.upper);
  return column.is_integer ? text + fmt::format(" PL BOUND {}\n", column.name) : text;
}

template <class Value>
Value by_relation(Relation relation, Value at_least, Value at_most, Value equal) {
  if (relation == Relation::equal) return equal;
  return relation == Relation::at_least ? at_least : at_most;
}

// The comments as lines that start with `mark`, safe for a reader's line buffer and for a terminal.
std::string comment_lines(const std::vector<std::string>& comments, char mark) {
  std::string text;
  for (const std::string& comment : comments) {
    std::string line = printable(comment);
    if (line.size() > longest_comment) {
      std::size_t end = longest_comment;
      while ((line[end] & 0xC0) == 0x80) --end;  // Not inside a character.
      line.replace(end, std::string::npos, "...");
    }
    text += fmt::format("{} {}\n", mark, line);
  }
  return text;
}

std::string text_of(void (&write)(const NamedLp&, const TextSink&), const NamedLp& program) {
  std::string text;
  write(program, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace

void write_lp(const NamedLp& program, const TextSink& sink) {
  const auto used = used_columns(program);
  std::vector<Term> objective;
  for (ColumnIndex j; j < program.columns.end_index(); ++j) {
    if (program.columns[j].cost != 0 || used[j] == 0) objective.push_back({j, program.columns[j].cost});
  }
  sink(comment_lines(program.comments, '\\'));
  sink(program.sense == Sense::minimize ? "Minimize\n" : "Maximize\n");
  sink(lp_sum(program, program.objective_name, objective, ""));
  sink("Subject To\n");
  for (const NamedRow& row : program.rows) {
    const char* relation = by_relation(row.relation, ">=", "<=", "=");
    sink(lp_sum(program, row.name, row.terms, fmt::format(" {} {}", relation, number(row.right_hand_side))));
  }
  sink("Bounds\n");
  for (const NamedColumn& column : program.columns) {
    if (!is_binary(column)) sink(lp_bounds(column));
  }
  write_lp_integers(program, false, sink);
  write_lp_integers(program, true, sink);
  sink("End\n");
}

void write_mps(const NamedLp& program, const TextSink& sink) {
  const double sign = program.sense == Sense::minimize ? 1 : -1;
  sink(comment_lines(program.comments, '*'));
  if (sign < 0) sink("* The model maximises. MPS minimises, so the objective is negated here.\n");
  // The word FREE tells COIN-OR's reader that fields have no fixed positions.
  sink(fmt::format("NAME {} FREE\nROWS\n N {}\n", program.name, program.objective_name));
  IndexedVector<ColumnIndex, std::vector<std::pair<const NamedRow*, double>>> entries(program.columns.size());
  for (const NamedRow& row : program.rows) {
    sink(fmt::format(" {} {}\n", by_relation(row.relation, 'G', 'L', 'E'), row.name));
    for (const Term& term : row.terms) entries[term.column].emplace_back(&row, term.coefficient);
  }
  sink("COLUMNS\n");
  auto mark = [&sink, marked = false](bool is_integer) mutable {
    if (std::exchange(marked, is_integer) != is_integer)
      sink(is_integer ? " MARKER 'MARKER' 'INTORG'\n" : " MARKER 'MARKER' 'INTEND'\n");
  };
  for (ColumnIndex j; j < program.columns.end_index(); ++j) {
    const NamedColumn& column = program.columns[j];
    mark(column.is_integer);
    if (column.cost != 0 || entries[j].empty()) {
      sink(fmt::format(" {} {} {}\n", column.name, program.objective_name, number(sign * column.cost)));
    }
    for (const auto& [row, coefficient] : entries[j]) {
      sink(fmt::format(" {} {} {}\n", column.name, row->name, number(coefficient)));
    }
  }
  mark(false);
  sink("RHS\n");
  for (const NamedRow& row : program.rows) {
    sink(fmt::format(" RHS {} {}\n", row.name, number(row.right_hand_side)));
  }
  sink("BOUNDS\n");
  for (const NamedColumn& column : program.columns) sink(mps_bounds(column));
  sink("ENDATA\n");
}

std::string lp_text(const NamedLp& program) {
  return text_of(write_lp, program);
}

std::string mps_text(const NamedLp& program) {
  return text_of(write_mps, program);
}

}  // namespace pfsddp::formats
