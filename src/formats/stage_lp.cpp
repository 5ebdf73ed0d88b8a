#include "formats/stage_lp.hpp"

#include <fmt/format.h>

#include <map>

#include "formats/name_stock.hpp"

namespace pfsddp::formats {
namespace {

// The LP while it is put together.
class Builder {
 public:
  Builder(const Problem& problem, int stage, int outcome)
      : problem_(problem),
        stage_(problem.stages[stage]),
        values_(realize(stage_, outcome)),
        outcome_(outcome) {}

  NamedLp build(Step step) {
    describe(step);
    // The user's names are taken first, so that in a clash it is the added name that changes.
    add_decisions();
    std::vector<std::string> row_names;
    for (RowIndex i; i < stage_.rows.end_index(); ++i) {
      row_names.push_back(applies(i) && !is_range(i) ? take(name_of(problem_, stage_.rows[i])) : "");
    }
    for (RowIndex i; i < stage_.rows.end_index(); ++i) {
      if (applies(i)) add_constraint(i, row_names[i.value]);
    }
    if (!violation_.empty())
      comment("under(c) and over(c) say by how much the hard constraint c is violated.");
    const ColumnIndex future = add_column("future_violation", 0, infinity);
    violation_.push_back({future, 1});
    if (step == Step::violation) {
      set_violation_objective(future);
    } else {
      set_cost_objective(future);
    }
    program_.comments.insert(program_.comments.end(), respelled_.begin(), respelled_.end());
    return std::move(program_);
  }

 private:
  void comment(std::string text) { program_.comments.push_back(std::move(text)); }

  std::string take(const std::string& wanted) {
    std::string name = names_.take(wanted);
    if (is_respelled(wanted, name)) respelled_.push_back(fmt::format("{} stands for {}", name, wanted));
    return name;
  }

  ColumnIndex add_column(const std::string& wanted, double lower, double upper, double cost = 0) {
    program_.columns.push_back({names_.take(wanted), lower, upper, cost});
    return ColumnIndex(count(program_.columns) - 1);
  }

  [[nodiscard]] bool applies(RowIndex i) const {
    return values_.row_lower[i] > -infinity || values_.row_upper[i] < infinity;
  }

  [[nodiscard]] bool is_range(RowIndex i) const {
    return values_.row_lower[i] > -infinity && values_.row_upper[i] < infinity &&
           values_.row_lower[i] != values_.row_upper[i];
  }

  void describe(Step step) {
    program_.name = fmt::format("stage_{}_step_{}", stage_.number, static_cast<int>(step));
    comment(fmt::format("Stage {}, step {}: {}", stage_.number, static_cast<int>(step),
                        step == Step::violation ? "the least weighted violation."
                                                : "the best objective within the budget of violation."));
    if (const std::string& label = stage_.outcomes[outcome_].label; !label.empty()) {
      comment(fmt::format("Outcome {} of {}: {}", outcome_ + 1, stage_.outcomes.size(), label));
    }
    if (stage_.incoming == 0) return;
    comment("prev(x) is the incoming state x, fixed here at its initial value.");
    if (&stage_ != &problem_.stages.front()) comment("In a run, it is whatever the stage before passes on.");
  }

  void add_decisions() {
    std::map<EntityIndex, double> initial;
    for (int k = 0; k < count(problem_.initial_state); ++k) {
      initial[problem_.stages.front().columns[ColumnIndex(k)]] = problem_.initial_state[k];
    }
    for (ColumnIndex j; j < stage_.columns.end_index(); ++j) {
      const std::string name = name_of(problem_, stage_.columns[j]);
      if (j.value < stage_.incoming) {
        const double value = initial[stage_.columns[j]];
        program_.columns.push_back({names_.take("prev(" + name + ")"), value, value});
      } else {
        program_.columns.push_back({take(name), values_.column_lower[j], values_.column_upper[j]});
      }
    }
  }

  void add_constraint(RowIndex i, const std::string& name) {
    std::vector<Term> terms;
    for (int k = stage_.matrix.start[i.value]; k < stage_.matrix.start[i.value + 1]; ++k) {
      if (values_.coefficient[k] != 0) terms.push_back({stage_.matrix.column[k], values_.coefficient[k]});
    }
    const std::string own_name = name_of(problem_, stage_.rows[i]);
    const auto add_row = [&](const std::string& row_name, Relation relation, double right_hand_side) {
      NamedRow row{row_name, terms, relation, right_hand_side};
      const auto add_slack = [&](std::string_view side, double sign) {
        const ColumnIndex slack = add_column(fmt::format("{}({})", side, own_name), 0, infinity);
        row.terms.push_back({slack, sign});
        violation_.push_back({slack, values_.weight[i]});
      };
      if (values_.weight[i] > 0 && relation != Relation::at_most) add_slack("under", 1);
      if (values_.weight[i] > 0 && relation != Relation::at_least) add_slack("over", -1);
      program_.rows.push_back(std::move(row));
    };
    const double lower = values_.row_lower[i];
    const double upper = values_.row_upper[i];
    if (is_range(i)) {
      add_row(take(own_name + ".lower"), Relation::at_least, lower);
      add_row(take(own_name + ".upper"), Relation::at_most, upper);
    } else if (lower == -infinity) {
      add_row(name, Relation::at_most, upper);
    } else {
      add_row(name, lower == upper ? Relation::equal : Relation::at_least, lower);
    }
  }

  void set_violation_objective(ColumnIndex future_violation) {
    program_.objective_name = names_.take("violation");
    for (const Term& term : violation_) program_.columns[term.column].cost = term.coefficient;
    comment(fmt::format("There are no cuts yet, so {} stays at 0.", program_.columns[future_violation].name));
    // GLPK refuses an LP file that has no row.
    if (program_.rows.empty()) {
      program_.rows.push_back({names_.take("no_cuts"), {{future_violation, 1}}, Relation::at_least, 0});
    }
  }

  void set_cost_objective(ColumnIndex future_violation) {
    program_.sense = problem_.sense;
    program_.objective_name = names_.take("objective");
    for (int k = 0; k < count(stage_.costs.column); ++k) {
      program_.columns[stage_.costs.column[k]].cost += stage_.discount * values_.cost_coefficient[k];
    }
    if (stage_.discount != 1)
      comment(fmt::format("Costs include the stage's discount, {}.", stage_.discount));
    double constant = 0;
    for (const double part : values_.cost_constant) constant += stage_.discount * part;
    if (constant != 0) {
      const ColumnIndex one = add_column("constant", 1, 1, constant);
      comment(fmt::format("{} is 1, and carries the objective's constant term.", program_.columns[one].name));
    }
    const ColumnIndex future_cost = add_column("future_cost", 0, 0, 1);
    comment(fmt::format("There are no cuts yet, so nothing lifts {}, and {} is held at 0.",
                        program_.columns[future_violation].name, program_.columns[future_cost].name));
    const ColumnIndex budget = add_column("budget", 0, infinity);
    violation_.push_back({budget, -1});
    program_.rows.push_back({names_.take("within_budget"), violation_, Relation::at_most, 0});
    comment(fmt::format("Fix the column {} at the optimum of step 1. Left open, it allows any violation.",
                        program_.columns[budget].name));
  }

  const Problem& problem_;
  const Stage& stage_;
  StageValues values_;
  int outcome_;
  NameStock names_;
  NamedLp program_;
  std::vector<Term> violation_;  // w's + future_violation.
  std::vector<std::string> respelled_;
};

}  // namespace

NamedLp stage_lp(const Problem& problem, int stage, int outcome, Step step) {
  return Builder(problem, stage, outcome).build(step);
}

}  // namespace pfsddp::formats
