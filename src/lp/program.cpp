#include "lp/program.hpp"

#include <algorithm>

namespace pfsddp::lp {
namespace {

template <class AnyProgram>
auto& number_at(AnyProgram& program, Edit::Kind kind, int position) {
  switch (kind) {
    case Edit::Kind::cost:
      return program.cost[position];
    case Edit::Kind::column_lower:
      return program.column_lower[position];
    case Edit::Kind::column_upper:
      return program.column_upper[position];
    case Edit::Kind::row_lower:
      return program.row_lower[position];
    case Edit::Kind::row_upper:
      return program.row_upper[position];
    case Edit::Kind::coefficient:
      break;
  }
  return program.terms[position].value;
}

}  // namespace

double value_before(const Program& program, const Edit& edit) {
  return number_at(program, edit.kind, edit.position);
}

void apply(const Edit& edit, Program& program) {
  number_at(program, edit.kind, edit.position) = edit.value;
}

void remove_rows(std::span<const int> rows, Program& program) {
  if (rows.empty()) return;
  int kept = rows.front();
  int end = program.row_start[kept];
  auto doomed = rows.begin();
  for (int i = kept; i < program.rows(); ++i) {
    if (doomed != rows.end() && *doomed == i) {
      ++doomed;
      continue;
    }
    for (const Term& term : program.row(i)) program.terms[end++] = term;
    program.row_lower[kept] = program.row_lower[i];
    program.row_upper[kept] = program.row_upper[i];
    program.row_start[++kept] = end;
  }
  program.row_lower.resize(kept);
  program.row_upper.resize(kept);
  program.row_start.resize(kept + 1);
  program.terms.resize(end);
}

std::vector<Edit> edits_between(const Program& from, const Program& to) {
  std::vector<Edit> edits;
  const auto compare = [&](Edit::Kind kind, int size) {
    for (int k = 0; k < size; ++k) {
      const double value = number_at(to, kind, k);
      if (number_at(from, kind, k) != value) edits.push_back({kind, k, value});
    }
  };
  compare(Edit::Kind::cost, to.columns());
  compare(Edit::Kind::column_lower, to.columns());
  compare(Edit::Kind::column_upper, to.columns());
  compare(Edit::Kind::row_lower, to.rows());
  compare(Edit::Kind::row_upper, to.rows());
  compare(Edit::Kind::coefficient, count(to.terms));
  return edits;
}

Program with_elastic_rows(const Program& program, std::span<const int> rows) {
  Program elastic;
  elastic.column_lower = program.column_lower;
  elastic.column_upper = program.column_upper;
  elastic.cost.assign(program.cost.size(), 0);
  std::vector<bool> relaxed(program.rows());
  for (const int i : rows) relaxed[i] = true;
  for (int i = 0; i < program.rows(); ++i) {
    std::vector<Term> terms(program.row(i).begin(), program.row(i).end());
    if (relaxed[i]) {
      terms.push_back({elastic.add_column(0, unlimited, 1), 1});
      terms.push_back({elastic.add_column(0, unlimited, 1), -1});
    }
    elastic.add_row(program.row_lower[i], program.row_upper[i], terms);
  }
  return elastic;
}

}  // namespace pfsddp::lp
