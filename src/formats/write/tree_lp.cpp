#include "formats/write/tree_lp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/write/stage_copy.hpp"

namespace pfsddp::formats {
namespace {

// Whether the stage values these outcomes by other than their mean.
bool is_averse(const Stage& stage, const std::vector<Realization>& distribution) {
  return !is_neutral(stage.risk) && distribution.size() > 1;
}

// What a node's children need of it.
struct TreeNode {
  std::string tag{};  // Empty for the root.
  int node = 0;       // See Outcome::node.
  double probability = 1;
  std::vector<ColumnIndex> outgoing{};
  std::optional<ColumnIndex> violation{};  // On the path so far.
  int valuation = -1;                      // The row that defines its value. The root's is the objective.
};

// The added names of one stage.
class AddedNames {
 public:
  explicit AddedNames(NameStock& stock) : stock_(stock) {}

  std::string operator()(const std::string& wanted, const std::string& tag) {
    std::string& given = given_[wanted];
    if (given.empty()) given = stock_.take(wanted);
    return given + tag;
  }

 private:
  NameStock& stock_;
  std::map<std::string, std::string> given_;
};

class TreeBuilder {
 public:
  TreeBuilder(const Problem& problem, const ViolationTerms& violation)
      : problem_(problem),
        violation_(violation),
        sign_(problem.sense == Sense::minimize ? 1 : -1),
        nested_(is_risk_averse(problem)),
        deterministic_(is_deterministic(problem)) {}

  NamedLp build() && {
    program_.name = "single_lp";
    program_.sense = problem_.sense;
    program_.objective_name = names_.take("objective");
    describe();
    std::vector<TreeNode> layer(1);
    for (int k = 0; k < count(problem_.initial_state); ++k) {
      const std::string state = name_of(problem_, problem_.stages.front().columns[ColumnIndex(k)]);
      const double value = problem_.initial_state[k];
      layer.front().outgoing.push_back(
          program_.add_column({names_.take("prev(" + state + ")"), value, value}));
    }
    for (int t = 0; t < count(problem_.stages); ++t) layer = add_stage(t, layer);
    add_budgets(layer);
    add_constant(program_, names_, constant_);
    // Readers refuse an LP without a column or a row.
    if (program_.columns.empty()) program_.add_column({names_.take("nothing"), 0, 0});
    if (program_.rows.empty()) program_.rows.push_back({names_.take("no_rows")});
    program_.comments.insert(program_.comments.end(), respellings_.begin(), respellings_.end());
    if (!legend_.empty()) comment("The nodes, each with its parent, probability and draws:");
    program_.comments.insert(program_.comments.end(), legend_.begin(), legend_.end());
    return std::move(program_);
  }

 private:
  void comment(std::string text) { program_.comments.push_back(std::move(text)); }

  void describe() {
    comment(deterministic_ ? "The extensive form. x@t is x in stage t."
                           : "The extensive form. x@t.n is x in node n of stage t of the scenario tree.");
    if (!problem_.initial_state.empty()) comment("prev(x) is the initial state.");
    if (std::ranges::any_of(problem_.stages, [](const Stage& stage) { return stage.discount != 1; }))
      comment("Costs include their stage's discount.");
    if (nested_) {
      comment("The objective is the nested risk measure: value@t.n is a node's cost plus the measure of its");
      comment("children's values. Their tail begins at threshold, and excess is how far a value lies in it.");
    }
    if (!has_hard_rows(problem_)) return;
    comment(slack_comment);
    if (violation_.penalty) {
      comment(fmt::format("The objective includes a penalty of {} per unit of weighted violation.",
                          *violation_.penalty));
      return;
    }
    comment("violation@ is the weighted violation so far. It is held to its least, which pfsddp solved for:");
    if (violation_.worst) {
      comment(fmt::format("  worst_budget: at most {} {}", as_budget(*violation_.worst),
                          deterministic_ ? "in all" : "in every scenario"));
    }
    if (violation_.expected)
      comment(fmt::format("  expected_budget: at most {} on average", as_budget(*violation_.expected)));
  }

  std::vector<TreeNode> add_stage(int t, const std::vector<TreeNode>& parents) {
    const Stage& stage = problem_.stages[t];
    StageCopier copier(problem_, t);
    AddedNames added(copier.names());
    std::vector<TreeNode> children;
    for (const TreeNode& parent : parents) {
      const std::vector<Realization>& distribution = stage.distributions[parent.node];
      std::vector<Term> values;  // With their probabilities.
      const int first = count(children);
      for (const Realization& realization : distribution) {
        TreeNode& child = children.emplace_back();
        child.tag = deterministic_ ? fmt::format("@{}", stage.number)
                                   : fmt::format("@{}.{}", stage.number, children.size());
        child.node = stage.outcomes[realization.outcome].node;
        child.probability = parent.probability * realization.probability;
        add_to_legend(child, parent, stage.outcomes[realization.outcome].label);
        StageCopy copy = copier.add(program_, realization.outcome, parent.outgoing, child.tag);
        child.outgoing = std::move(copy.outgoing);
        count_violation(copy, parent, child, added);
        if (nested_) {
          values.push_back({add_value(std::move(copy), child, added), realization.probability});
        } else {
          program_.add_cost(copy.cost, child.probability);
          constant_ += child.probability * copy.constant;
        }
      }
      if (!nested_) continue;
      if (is_averse(stage, distribution))
        values = measure_of(stage.risk, values, std::span(children).subspan(first), added);
      add_future(parent, values);
    }
    respellings_.insert(copier.respellings().begin(), copier.respellings().end());
    return children;
  }

  void add_to_legend(const TreeNode& child, const TreeNode& parent, const std::string& label) {
    if (deterministic_) return;
    legend_.push_back(fmt::format("  {}{}{}, {:.6g}{}{}", child.tag, parent.tag.empty() ? "" : " after ",
                                  parent.tag, child.probability, label.empty() ? "" : ", ", label));
  }

  // Into the node's cost under a penalty, else into the path's running total.
  void count_violation(StageCopy& copy, const TreeNode& parent, TreeNode& child, AddedNames& added) {
    child.violation = parent.violation;
    if (violation_.penalty) {
      for (const Term& term : copy.violation)
        copy.cost.push_back({term.column, sign_ * *violation_.penalty * term.coefficient});
    } else if (!copy.violation.empty()) {
      for (const Term& term : copy.worst_only)
        worst_only_.push_back({term.column, -child.probability * term.coefficient});
      std::vector<Term> terms = std::move(copy.violation);
      if (parent.violation) terms.push_back({*parent.violation, 1});
      child.violation = program_.add_column({added("violation", child.tag)});
      terms.push_back({*child.violation, -1});
      program_.rows.push_back({added("count_violation", child.tag), std::move(terms)});
    }
  }

  // The row  cost - value = -constant.  The node's children add their measure to it.
  ColumnIndex add_value(StageCopy copy, TreeNode& node, AddedNames& added) {
    const ColumnIndex value = program_.add_column({added("value", node.tag), -infinity, infinity});
    copy.cost.push_back({value, -1});
    node.valuation = count(program_.rows);
    program_.rows.push_back(
        {added("valuation", node.tag), std::move(copy.cost), Relation::equal, -copy.constant});
    return value;
  }

  // The tail's mean is  min threshold + E[(value - threshold)+] / tail  (Rockafellar and Uryasev, 2000), and
  // its mirror image when maximising. The worst outcome is a threshold that no value passes.
  std::vector<Term> measure_of(const Risk& risk, const std::vector<Term>& values,
                               std::span<const TreeNode> nodes, AddedNames& added) {
    const ColumnIndex threshold =
        program_.add_column({added("threshold", nodes.front().tag), -infinity, infinity});
    std::vector<Term> measure{{threshold, risk.share}};
    for (int k = 0; k < count(values); ++k) {
      const auto [value, probability] = values[k];
      if (risk.share < 1) measure.push_back({value, (1 - risk.share) * probability});
      NamedRow row{added("tail", nodes[k].tag), {{value, sign_}, {threshold, -sign_}}, Relation::at_most};
      if (risk.tail > 0) {
        const ColumnIndex excess = program_.add_column({added("excess", nodes[k].tag)});
        row.terms.push_back({excess, -1});
        measure.push_back({excess, sign_ * risk.share * probability / risk.tail});
      }
      program_.rows.push_back(std::move(row));
    }
    return measure;
  }

  void add_future(const TreeNode& parent, const std::vector<Term>& measure) {
    if (parent.valuation < 0) return program_.add_cost(measure);
    std::vector<Term>& terms = program_.rows[parent.valuation].terms;
    terms.insert(terms.end(), measure.begin(), measure.end());
  }

  void add_budgets(const std::vector<TreeNode>& leaves) {
    std::map<ColumnIndex, double> mean;  // Paths share a total if their last stages have no hard row.
    for (const TreeNode& leaf : leaves) {
      if (leaf.violation) mean[*leaf.violation] += leaf.probability;
    }
    NamedRow expected{"expected_budget", {}, Relation::at_most, as_budget(violation_.expected.value_or(0))};
    const double worst = as_budget(violation_.worst.value_or(0));
    for (const auto& [total, probability] : mean) {
      expected.terms.push_back({total, probability});
      if (!violation_.worst) continue;
      const std::string name =
          deterministic_ ? "worst_budget" : fmt::format("worst_budget.{}", expected.terms.size());
      program_.rows.push_back({name, {{total, 1}}, Relation::at_most, worst});
    }
    if (!violation_.expected) return;
    if (violation_.worst && !worst_only_.empty()) {
      expected.terms.insert(expected.terms.end(), worst_only_.begin(), worst_only_.end());
      comment(
          "  The average leaves out by how much the worst path after the last stage passes the mean one.");
    }
    program_.rows.push_back(std::move(expected));
  }

  const Problem& problem_;
  const ViolationTerms& violation_;
  double sign_;  // Of a loss, in the objective.
  bool nested_;
  bool deterministic_;
  NameStock names_;  // Of what belongs to no node. No legal name holds an @, so these clash with no other.
  NamedLp program_;
  double constant_ = 0;
  std::vector<Term> worst_only_;  // Minus the mean violation of the rows that count only on the worst path.
  std::set<std::string> respellings_;
  std::vector<std::string> legend_;
};

}  // namespace

double tree_lp_size(const Problem& problem) {
  double size = 0;
  std::vector<double> parents{1};  // Tree nodes, by Outcome::node.
  for (const Stage& stage : problem.stages) {
    // A hard row brings a slack, with an entry in it and one in a sum. Each node has a few things of its own.
    const auto hard = std::ranges::count_if(stage.base.weight, [](double weight) { return weight > 0; });
    const double each =
        4.0 + count(stage.columns) + count(stage.rows) + count(stage.matrix.column) + 3.0 * hard;
    std::vector<double> children(std::ranges::max(stage.outcomes, {}, &Outcome::node).node + 1);
    for (int node = 0; node < count(parents); ++node) {
      for (const Realization& realization : stage.distributions[node]) {
        children[stage.outcomes[realization.outcome].node] += parents[node];
        size += parents[node] * each;
      }
    }
    parents = std::move(children);
  }
  return size;
}

NamedLp tree_lp(const Problem& problem, const ViolationTerms& violation) {
  return TreeBuilder(problem, violation).build();
}

}  // namespace pfsddp::formats
