#include "engine/analysis/attribution_lp.hpp"

#include <algorithm>
#include <cmath>

#include "engine/analysis/infeasible_subsystem.hpp"
#include "engine/graph/tolerances.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {

AttributionLp::AttributionLp(const Inquiry& inquiry, SubtreeLp subtree,
                             const std::map<EntityIndex, double>& actual, std::optional<double> worst)
    : inquiry_(inquiry),
      subtree_(std::move(subtree)),
      solver_(add_totals(actual, worst), inquiry.solver_options()) {}

lp::Program AttributionLp::add_totals(const std::map<EntityIndex, double>& actual,
                                      std::optional<double> worst) {
  const std::vector<TreeNode>& nodes = subtree_.nodes;
  lp::Program program = subtree_.program;
  const auto add_total = [&](std::optional<EntityIndex> entity, std::vector<lp::Term> terms, double amount) {
    std::vector<double> sizes(terms.size());
    std::ranges::transform(terms, sizes.begin(), &lp::Term::value);
    const double unit = lp::central_unit(sizes);
    for (lp::Term& term : terms) term.value /= unit;
    terms.push_back({program.add_column(0, infinity), -1});
    totals_.push_back(
        {entity, program.add_row(-infinity, 0, terms), terms.back().column, unit, amount / unit});
  };
  std::map<EntityIndex, std::vector<lp::Term>> by_constraint;
  std::vector<std::vector<lp::Term>> by_node(nodes.size());
  for (const SubtreeLp::Slack& slack : subtree_.slacks) {
    const int node = subtree_.rows[slack.row].node;
    by_constraint[slack.entity].push_back({slack.column, nodes[node].probability * slack.weight});
    by_node[node].push_back({slack.column, slack.weight / inquiry_.units.violation});
  }
  for (auto& [entity, terms] : by_constraint) {
    const auto amount = actual.find(entity);
    add_total(entity, std::move(terms), amount == actual.end() ? 0 : amount->second);
  }
  if (!worst) return program;

  // A column for each parent lies above the violation still to come on every path from it.
  const int root = program.add_column(0, infinity);
  std::vector<int> to_come;
  for (int k = 0; k < count(nodes); ++k) {
    to_come.push_back(program.add_column(0, infinity));
    by_node[k].push_back({to_come.back(), 1});
    by_node[k].push_back({nodes[k].parent < 0 ? root : to_come[nodes[k].parent], -1});
    program.add_row(-infinity, 0, by_node[k]);
  }
  add_total(std::nullopt, {{root, inquiry_.units.violation}}, *worst);
  return program;
}

void AttributionLp::set_limit(const Total& total, double allowed, double most_excess, double cost) {
  solver_.set_row_upper(total.row, allowed);
  solver_.set_column_bounds(total.excess, 0, most_excess);
  solver_.set_cost(total.excess, cost);
}

// The policy, or the LP before, met these limits only to the solver's tolerance.
template <class Terms>
bool AttributionLp::solve_widening(const Terms& terms) {
  for (const double widening : tolerance::attribution_widenings) {
    terms([&](double limit) {
      return limit + widening * (1 + tolerance::attribution_widening_growth * limit);
    });
    const lp::Status status = solver_.solve(lp::Start::primal);
    if (status == lp::Status::optimal || status == lp::Status::stopped) return status == lp::Status::optimal;
  }
  return false;
}

// Among the rows that have a multiplier, with each slack held to `allowed(slack)`.
template <class Allowed>
std::optional<Conflict> AttributionLp::conflict_in(const std::vector<double>& dual, const Allowed& allowed) {
  double largest = 0;
  for (int i = 0; i < count(subtree_.rows); ++i) largest = std::max(largest, std::abs(dual[i]));
  std::vector<int> rows;
  for (int i = 0; i < count(subtree_.rows); ++i) {
    if (std::abs(dual[i]) > tolerance::dual_share * largest) rows.push_back(i);
  }
  for (const SubtreeLp::Slack& slack : subtree_.slacks)
    subtree_.program.column_upper[slack.column] = std::max(0.0, allowed(slack));
  return minimal_conflict(inquiry_.problem, inquiry_.units, subtree_, rows, inquiry_.must_stop);
}

bool AttributionLp::find_rivals(const Total& own, double alone, Attribution& attribution) {
  std::vector<double> units(totals_.size());
  std::ranges::transform(totals_, units.begin(), &Total::unit);
  const double unit = lp::central_unit(units);
  const bool solved = solve_widening([&](const auto& widened) {
    for (const Total& total : totals_) set_limit(total, total.actual, infinity, total.unit / unit);
    set_limit(own, widened(alone), 0, 0);
  });
  if (!solved) return false;
  const lp::Solution& solution = solver_.solution();
  for (const Total& total : totals_) {
    if (solution.primal[total.excess] <=
        tolerance::repeated_violation + tolerance::attributed_share * total.actual)
      continue;
    const double added = solution.primal[total.excess] * total.unit;
    if (total.entity) {
      attribution.rivals.push_back({*total.entity, added});
    } else {
      attribution.added_to_worst = added;
    }
  }
  std::ranges::stable_sort(attribution.rivals, std::greater{}, &Rival::added);
  return true;
}

bool AttributionLp::split(Attribution& attribution) {
  const auto own = std::ranges::find(totals_, attribution.entity, &Total::entity);
  if (own == totals_.end()) return false;
  const auto optimum = [&] { return solver_.solution().bound * own->unit; };
  const auto rounded = [&](double part, double least_rest) {
    return part >= (1 - least_rest) * attribution.violation              ? attribution.violation
           : part <= tolerance::attributed_share * attribution.violation ? 0
                                                                         : part;
  };

  for (const Total& total : totals_) set_limit(total, 0, infinity, 0);
  set_limit(*own, 0, infinity, 1);
  if (solver_.solve(lp::Start::primal) != lp::Status::optimal) return false;
  const lp::Solution alone = solver_.solution();
  attribution.unavoidable = rounded(optimum(), tolerance::attributed_share);
  if (attribution.unavoidable > 0) {
    attribution.forced_by = conflict_in(alone.dual, [&](const SubtreeLp::Slack& slack) {
      return slack.entity == attribution.entity ? 0 : infinity;
    });
  }
  if (attribution.unavoidable == attribution.violation) return true;

  const bool solved = solve_widening([&](const auto& widened) {
    for (const Total& total : totals_) set_limit(total, widened(total.actual), 0, 0);
    set_limit(*own, 0, infinity, 1);
  });
  if (!solved) return false;
  const bool trades =
      optimum() > attribution.unavoidable + tolerance::attributed_share * attribution.violation;
  const double forced = rounded(trades ? optimum() : attribution.unavoidable, tolerance::unforced_share);
  if (!trades) attribution.unavoidable = forced;
  attribution.traded = forced - attribution.unavoidable;
  attribution.unforced = attribution.violation - forced;
  if (attribution.traded == 0) return true;

  // Each hard constraint is allowed the slack that it cannot do without, so any conflict left is between
  // them.
  const lp::Solution& capped = solver_.solution();
  attribution.traded_in = conflict_in(capped.dual, [&](const SubtreeLp::Slack& slack) {
    return (slack.entity == attribution.entity ? alone : capped).primal[slack.column];
  });
  return find_rivals(*own, alone.objective, attribution);
}

}  // namespace pfsddp::engine
