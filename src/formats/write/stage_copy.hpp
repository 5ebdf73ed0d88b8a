// A stage's columns and rows in a NamedLp: once for a listing, or once for each node of the scenario tree.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/write/name_stock.hpp"
#include "formats/write/named_lp.hpp"
#include "problem/cycle.hpp"

namespace pfsddp::formats {

// Where one copy lies, and what it adds to the objectives. No column repeats in a list of terms.
struct StageCopy {
  std::vector<ColumnIndex> outgoing{};
  std::vector<Term> violation{};  // The slacks of the hard rows, with their weights. A cycle discounts those.
  std::vector<Term> worst_only{};  // Those of them that a mean leaves out, if the worst path comes first.
  std::vector<Term> cost{};        // Discounted, like the constant.
  double constant = 0;

  [[nodiscard]] std::vector<Term> without_worst_only() const;
};

class StageCopier {
 public:
  // `stage` is a position.
  StageCopier(const Problem& problem, int stage)
      : problem_(problem),
        stage_(problem.stages[stage]),
        violation_discount_(violation_discount(problem, stage)) {}

  // `incoming` are columns of `program`. Every name that is added ends in `tag`.
  StageCopy add(NamedLp& program, int outcome, const std::vector<ColumnIndex>& incoming,
                const std::string& tag = "");

  // For further names. Take them after `add`, so that in a clash it is not the user's name that changes.
  NameStock& names() { return names_; }

  // A comment on each name that has changed by more than its brackets.
  [[nodiscard]] const std::vector<std::string>& respellings() const { return respellings_; }

 private:
  enum class Role { column, row, lower, upper, under, over };

  const std::string& name(Role role, int position);
  void add_rows(NamedLp& program, RowIndex i, const StageValues& values, const std::vector<Term>& terms,
                const std::string& tag, StageCopy& copy);

  const Problem& problem_;
  const Stage& stage_;
  double violation_discount_;
  NameStock names_;
  std::map<std::pair<Role, int>, std::string> given_;
  std::vector<std::string> respellings_;
};

inline constexpr const char* slack_comment =
    "under(c) and over(c) say by how much the hard constraint c is violated.";

// Adds a column that is fixed at 1 and costs `constant`, unless that is 0.
void add_constant(NamedLp& program, NameStock& names, double constant);

// `least`, which a solver found, raised by up to 1e-10 of itself so that another solver can reach it.
double as_budget(double least);

}  // namespace pfsddp::formats
