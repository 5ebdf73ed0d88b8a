#include "engine/analysis/attribution_lp.hpp"

#include <algorithm>
#include <cmath>

#include "engine/analysis/infeasible_subsystem.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

// A smaller share of a rule's violation is rounding.
constexpr double least_part = 1e-6;

// A smaller share that nothing forces is within the tolerances of training.
constexpr double least_unforced = 1e-4;

// In an account's own unit. Less may be the work of a leeway.
constexpr double least_excess = 1e-7;

// Of the largest multiplier. Less is rounding.
constexpr double least_multiplier = 1e-11;

}  // namespace

AttributionLp::AttributionLp(const Inquiry& inquiry, SubtreeLp subtree,
                             const std::map<EntityIndex, double>& actual, std::optional<double> worst)
    : inquiry_(inquiry),
      subtree_(std::move(subtree)),
      solver_(open_accounts(actual, worst), inquiry.solver_options()) {}

lp::Program AttributionLp::open_accounts(const std::map<EntityIndex, double>& actual,
                                         std::optional<double> worst) {
  const std::vector<TreeNode>& nodes = subtree_.nodes;
  lp::Program program = subtree_.program;
  const auto open = [&](std::optional<EntityIndex> entity, std::vector<lp::Term> terms, double amount) {
    std::vector<double> sizes(terms.size());
    std::ranges::transform(terms, sizes.begin(), &lp::Term::value);
    const double unit = lp::central_unit(sizes);
    for (lp::Term& term : terms) term.value /= unit;
    terms.push_back({program.add_column(0, infinity), -1});
    accounts_.push_back(
        {entity, program.add_row(-infinity, 0, terms), terms.back().column, unit, amount / unit});
  };
  std::map<EntityIndex, std::vector<lp::Term>> by_rule;
  std::vector<std::vector<lp::Term>> by_node(nodes.size());
  for (const SubtreeLp::Slack& slack : subtree_.slacks) {
    const int node = subtree_.rows[slack.row].node;
    by_rule[slack.entity].push_back({slack.column, nodes[node].probability * slack.weight});
    by_node[node].push_back({slack.column, slack.weight / inquiry_.units.violation});
  }
  for (auto& [entity, terms] : by_rule) {
    const auto amount = actual.find(entity);
    open(entity, std::move(terms), amount == actual.end() ? 0 : amount->second);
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
  open(std::nullopt, {{root, inquiry_.units.violation}}, *worst);
  return program;
}

void AttributionLp::set_terms(const Account& account, double allowed, double most_excess, double cost) {
  solver_.set_row_upper(account.row, allowed);
  solver_.set_column_bounds(account.excess, 0, most_excess);
  solver_.set_cost(account.excess, cost);
}

// The policy, or the LP before, met these limits only to the solver's tolerance.
template <class Terms>
bool AttributionLp::solve_with_leeway(const Terms& terms) {
  for (const double leeway : {1e-9, 1e-7, 1e-5}) {
    terms([&](double limit) { return limit + leeway * (1 + 1e-2 * limit); });
    const lp::Status status = solver_.solve(lp::Start::primal);
    if (status == lp::Status::optimal || status == lp::Status::stopped) return status == lp::Status::optimal;
  }
  return false;
}

// Among the rows that have a multiplier, with each slack held to `excuse(slack)`.
template <class Excuse>
std::optional<Conflict> AttributionLp::conflict_in(const std::vector<double>& dual, const Excuse& excuse) {
  double largest = 0;
  for (int i = 0; i < count(subtree_.rows); ++i) largest = std::max(largest, std::abs(dual[i]));
  std::vector<int> rows;
  for (int i = 0; i < count(subtree_.rows); ++i) {
    if (std::abs(dual[i]) > least_multiplier * largest) rows.push_back(i);
  }
  for (const SubtreeLp::Slack& slack : subtree_.slacks)
    subtree_.program.column_upper[slack.column] = std::max(0.0, excuse(slack));
  return minimal_conflict(inquiry_.problem, inquiry_.units, subtree_, rows, inquiry_.must_stop);
}

bool AttributionLp::find_rivals(const Account& own, double alone, Attribution& attribution) {
  std::vector<double> units(accounts_.size());
  std::ranges::transform(accounts_, units.begin(), &Account::unit);
  const double unit = lp::central_unit(units);
  const bool solved = solve_with_leeway([&](const auto& widened) {
    for (const Account& account : accounts_)
      set_terms(account, account.actual, infinity, account.unit / unit);
    set_terms(own, widened(alone), 0, 0);
  });
  if (!solved) return false;
  const lp::Solution& solution = solver_.solution();
  for (const Account& account : accounts_) {
    if (solution.primal[account.excess] <= least_excess + least_part * account.actual) continue;
    const double added = solution.primal[account.excess] * account.unit;
    if (account.entity) {
      attribution.rivals.push_back({*account.entity, added});
    } else {
      attribution.added_to_worst = added;
    }
  }
  std::ranges::stable_sort(attribution.rivals, std::greater{}, &Rival::added);
  return true;
}

bool AttributionLp::split(Attribution& attribution) {
  const auto own = std::ranges::find(accounts_, attribution.entity, &Account::entity);
  if (own == accounts_.end()) return false;
  const auto optimum = [&] { return solver_.solution().bound * own->unit; };
  const auto rounded = [&](double part, double least_rest) {
    return part >= (1 - least_rest) * attribution.violation ? attribution.violation
           : part <= least_part * attribution.violation     ? 0
                                                            : part;
  };

  for (const Account& account : accounts_) set_terms(account, 0, infinity, 0);
  set_terms(*own, 0, infinity, 1);
  if (solver_.solve(lp::Start::primal) != lp::Status::optimal) return false;
  const lp::Solution alone = solver_.solution();
  attribution.unavoidable = rounded(optimum(), least_part);
  if (attribution.unavoidable > 0) {
    attribution.forced_by = conflict_in(alone.dual, [&](const SubtreeLp::Slack& slack) {
      return slack.entity == attribution.entity ? 0 : infinity;
    });
  }
  if (attribution.unavoidable == attribution.violation) return true;

  const bool solved = solve_with_leeway([&](const auto& widened) {
    for (const Account& account : accounts_) set_terms(account, widened(account.actual), 0, 0);
    set_terms(*own, 0, infinity, 1);
  });
  if (!solved) return false;
  const bool trades = optimum() > attribution.unavoidable + least_part * attribution.violation;
  const double forced = rounded(trades ? optimum() : attribution.unavoidable, least_unforced);
  if (!trades) attribution.unavoidable = forced;
  attribution.traded = forced - attribution.unavoidable;
  attribution.unforced = attribution.violation - forced;
  if (attribution.traded == 0) return true;

  // Excused as far as it must be, the rule has no conflict of its own left. Nor have the others.
  const lp::Solution& capped = solver_.solution();
  attribution.traded_in = conflict_in(capped.dual, [&](const SubtreeLp::Slack& slack) {
    return (slack.entity == attribution.entity ? alone : capped).primal[slack.column];
  });
  return find_rivals(*own, alone.objective, attribution);
}

}  // namespace pfsddp::engine
