#include "engine/analysis/attribution_lp.hpp"

#include <algorithm>
#include <cmath>

#include "engine/analysis/infeasible_subsystem.hpp"
#include "engine/graph/tolerances.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

// Twice the tie, since the LPs that apply it are not exact.
bool has_reason_to_trade(const Attribution& attribution) {
  double added = 0;
  for (const Rival& rival : attribution.rivals) added += rival.added;
  return attribution.added_to_worst > 0 || added >= (1 - 2 * tolerance::trade_tie) * attribution.traded;
}

// What is neither unavoidable nor traded is unforced, unless it is within the tolerances of training. Then
// it joins a part in which it is lost.
void assign_rest(Attribution& attribution) {
  const double rest =
      attribution.violation - attribution.unavoidable - attribution.outranked - attribution.traded;
  if (rest > tolerance::unforced_share * attribution.violation) {
    attribution.unforced = rest;
    return;
  }
  attribution.outweighed.clear();
  if (attribution.traded > 0 && rest <= 2 * tolerance::unforced_share * attribution.traded) {
    attribution.traded = attribution.violation - attribution.unavoidable - attribution.outranked;
  } else if (attribution.outranked > 0) {
    attribution.outranked += rest;
  } else {
    attribution.unavoidable = attribution.violation - attribution.traded;
  }
}

}  // namespace

AttributionLp::AttributionLp(const Inquiry& inquiry, SubtreeLp subtree,
                             const std::map<EntityIndex, double>& actual,
                             std::span<const TierViolation> guarded)
    : inquiry_(inquiry),
      subtree_(std::move(subtree)),
      solver_(add_totals(actual, guarded), inquiry.solver_options()) {}

lp::Program AttributionLp::add_totals(const std::map<EntityIndex, double>& actual,
                                      std::span<const TierViolation> guarded) {
  const std::vector<TreeNode>& nodes = subtree_.nodes;
  lp::Program program = subtree_.program;
  const auto add_total = [&](Total::Of kind, int tier, std::optional<EntityIndex> entity,
                             std::vector<lp::Term> terms, double amount) {
    std::vector<double> sizes(terms.size());
    std::ranges::transform(terms, sizes.begin(), &lp::Term::value);
    const double unit = lp::central_unit(sizes);
    for (lp::Term& term : terms) term.value /= unit;
    terms.push_back({program.add_column(0, infinity), -1});
    totals_.push_back(
        {kind, tier, entity, program.add_row(-infinity, 0, terms), terms.back().column, unit, amount / unit});
  };
  const auto tier_of = [&](EntityIndex entity) { return inquiry_.problem.entities[entity].tier; };
  const auto mean_term = [&](const SubtreeLp::Slack& slack) {
    return lp::Term{slack.column, nodes[subtree_.rows[slack.row].node].probability * slack.weight};
  };
  std::map<EntityIndex, std::vector<lp::Term>> by_constraint;
  std::map<int, std::vector<const SubtreeLp::Slack*>> by_tier;
  for (const SubtreeLp::Slack& slack : subtree_.slacks) {
    by_constraint[slack.entity].push_back(mean_term(slack));
    by_tier[tier_of(slack.entity)].push_back(&slack);
  }
  std::map<int, double> tier_sums;
  for (auto& [entity, terms] : by_constraint) {
    const auto found = actual.find(entity);
    const double amount = found == actual.end() ? 0 : found->second;
    tier_sums[tier_of(entity)] += amount;
    add_total(Total::Of::constraint, tier_of(entity), entity, std::move(terms), amount);
  }
  for (const auto& [tier, slacks] : by_tier) {
    const double unit = inquiry_.units.tiers[tier].violation;
    std::vector<lp::Term> mean;
    std::vector<std::vector<lp::Term>> by_node(nodes.size());
    for (const SubtreeLp::Slack* slack : slacks) {
      mean.push_back(mean_term(*slack));
      by_node[subtree_.rows[slack->row].node].push_back({slack->column, slack->weight / unit});
    }
    if (tier < by_tier.rbegin()->first)
      add_total(Total::Of::whole_tier, tier, {}, std::move(mean), tier_sums[tier]);
    if (guarded.empty()) continue;

    // A column for each parent lies above the violation still to come on every path from it.
    const int root = program.add_column(0, infinity);
    std::vector<int> to_come;
    for (int k = 0; k < count(nodes); ++k) {
      to_come.push_back(program.add_column(0, infinity));
      by_node[k].push_back({to_come.back(), 1});
      by_node[k].push_back({nodes[k].parent < 0 ? root : to_come[nodes[k].parent], -1});
      path_rows_.push_back(program.add_row(-infinity, 0, by_node[k]));
    }
    add_total(Total::Of::worst_scenario, tier, {}, {{root, unit}}, guarded[tier].worst);
  }
  return program;
}

void AttributionLp::set_limit(const Total& total, double allowed, double most_excess, double cost) {
  solver_.set_row_upper(total.row, allowed);
  solver_.set_column_bounds(total.excess, 0, most_excess);
  solver_.set_cost(total.excess, cost);
}

// Whether the total is one that `own` can be traded against.
bool AttributionLp::competes(const Total& total, const Total& own) {
  return total.tier == own.tier && total.kind != Total::Of::whole_tier;
}

std::vector<double> AttributionLp::excesses() const {
  std::vector<double> values(totals_.size());
  std::ranges::transform(totals_, values.begin(),
                         [&](const Total& total) { return solver_.solution().primal[total.excess]; });
  return values;
}

// Holds the earlier tiers and frees all else, and then lets `terms` set its own limits. The policy, or the LP
// before, met these only to the solver's tolerance.
template <class Terms>
bool AttributionLp::solve_widening(const Total& own, const Terms& terms) {
  for (const double widening : tolerance::attribution_widenings) {
    const auto widened = [&](double limit) {
      return limit + widening * (1 + tolerance::attribution_widening_growth * limit);
    };
    for (const Total& total : totals_)
      set_limit(total, total.tier < own.tier && !total.entity ? widened(total.actual) : infinity, 0, 0);
    terms(widened);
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

// The rows of the other totals are lifted. Left in, they limit nothing, but weights far apart can give them
// multipliers that pass for zero, and the solver then stops short of the optimum.
bool AttributionLp::solve_alone(const Total& own) {
  for (const Total& total : totals_) set_limit(total, infinity, 0, 0);
  set_limit(own, 0, infinity, 1);
  for (const int row : path_rows_) solver_.set_row_upper(row, infinity);
  const bool solved = solver_.solve(lp::Start::primal) == lp::Status::optimal;
  for (const int row : path_rows_) solver_.set_row_upper(row, 0);
  return solved;
}

bool AttributionLp::solve_held(const Total& own) {
  return solve_widening(own, [&](const auto& /*widened*/) { set_limit(own, 0, infinity, 1); });
}

// Each earlier tier's constraints are counted in that tier's own unit.
bool AttributionLp::find_higher_rivals(const Total& own, double alone, Attribution& attribution) {
  const bool solved = solve_widening(own, [&](const auto& widened) {
    for (const Total& total : totals_) {
      if (total.tier >= own.tier) continue;
      set_limit(total, total.kind == Total::Of::whole_tier ? infinity : total.actual, infinity,
                total.unit / inquiry_.units.tiers[total.tier].violation);
    }
    set_limit(own, widened(alone), 0, 0);
  });
  if (solved) attribution.gave_way_to = rivals_in(excesses());
  return solved;
}

bool AttributionLp::solve_capped(const Total& own, const Limits& limits) {
  return solve_widening(own, [&](const auto& widened) {
    for (int k = 0; k < count(totals_); ++k) {
      if (competes(totals_[k], own)) set_limit(totals_[k], widened(limits[k]), 0, 0);
    }
    set_limit(own, 0, infinity, 1);
  });
}

// Lowers `own` from `most` for as long as that saves more than it adds to the other hard constraints, and
// adds nothing to the worst scenario. With `counts_savings`, what the others save counts too.
bool AttributionLp::solve_exchange(const Total& own, double most, bool counts_savings) {
  return solve_widening(own, [&](const auto& widened) {
    for (const Total& total : totals_) {
      if (!competes(total, own)) continue;
      if (total.entity) {
        set_limit(total, counts_savings ? 0 : total.actual, infinity, total.unit / own.unit);
      } else {
        set_limit(total, widened(total.actual), 0, 0);
      }
    }
    set_limit(own, 0, widened(most), 1 - tolerance::trade_tie);
  });
}

// Returns what is left of `capped`, and raises `limits` to what the others then have. If the solver gives up,
// nothing is dropped.
double AttributionLp::drop_losing_trades(const Total& own, double capped, Limits& limits) {
  const auto left = [&] { return solver_.solution().primal[own.excess]; };
  const bool others_can_save = std::ranges::any_of(totals_, [&](const Total& total) {
    return &total != &own && competes(total, own) && total.entity && total.actual > 0;
  });
  const double best = others_can_save && solve_exchange(own, capped, true) ? left() : capped;
  if (!solve_exchange(own, best, false) || left() >= capped * (1 - tolerance::attributed_share))
    return capped;
  for (int k = 0; k < count(totals_); ++k) {
    if (&totals_[k] != &own) limits[k] += std::max(0.0, solver_.solution().primal[totals_[k].excess]);
  }
  return left();
}

// The hard constraints whose totals rise, each by its entry of `rises`. A rise is not
// measured against what the rival already has, which may be far larger and have other causes.
std::vector<Rival> AttributionLp::rivals_in(const std::vector<double>& rises) const {
  std::vector<Rival> rivals;
  for (int k = 0; k < count(totals_); ++k) {
    const Total& total = totals_[k];
    if (total.entity && rises[k] > tolerance::violation_rise(total.actual))
      rivals.push_back({*total.entity, rises[k] * total.unit});
  }
  std::ranges::stable_sort(rivals, std::greater{}, &Rival::added);
  return rivals;
}

bool AttributionLp::find_rivals(const Total& own, double alone, const Limits& limits,
                                Attribution& attribution) {
  std::vector<double> units;
  for (const Total& total : totals_) {
    if (competes(total, own)) units.push_back(total.unit);
  }
  const double unit = lp::central_unit(units);
  const bool solved = solve_widening(own, [&](const auto& widened) {
    for (int k = 0; k < count(totals_); ++k) {
      if (competes(totals_[k], own)) set_limit(totals_[k], limits[k], infinity, totals_[k].unit / unit);
    }
    set_limit(own, widened(alone), 0, 0);
  });
  if (!solved) return false;
  const std::vector<double> rises = excesses();
  attribution.rivals = rivals_in(rises);
  for (int k = 0; k < count(totals_); ++k) {
    if (const Total& total = totals_[k];
        total.kind == Total::Of::worst_scenario && rises[k] > tolerance::violation_rise(total.actual))
      attribution.added_to_worst = rises[k] * total.unit;
  }
  return true;
}

bool AttributionLp::split(Attribution& attribution) {
  const auto own = std::ranges::find(totals_, attribution.entity, &Total::entity);
  if (own == totals_.end()) return false;
  const double violation = attribution.violation;
  const double negligible = tolerance::attributed_share * violation;

  if (!solve_alone(*own)) return false;
  const lp::Solution alone = solver_.solution();
  if (const double least = alone.bound * own->unit; least > negligible) {
    attribution.unavoidable = least >= violation - negligible ? violation : least;
    attribution.forced_by = conflict_in(alone.dual, [&](const SubtreeLp::Slack& slack) {
      return slack.entity == attribution.entity ? 0 : infinity;
    });
  }
  if (attribution.unavoidable == violation) return true;
  if (own->tier == 0) return split_within_tier(*own, alone, attribution);

  if (!solve_held(*own)) return false;
  const lp::Solution held = solver_.solution();
  if (const double least = std::min(held.bound * own->unit, violation);
      least - attribution.unavoidable > negligible) {
    attribution.outranked = (least >= violation - negligible ? violation : least) - attribution.unavoidable;
    if (!find_higher_rivals(*own, alone.objective, attribution)) return false;
    attribution.traded_in = conflict_in(held.dual, [&](const SubtreeLp::Slack& slack) {
      if (slack.entity == attribution.entity) return alone.primal[slack.column];
      return inquiry_.problem.entities[slack.entity].tier < own->tier ? held.primal[slack.column] : infinity;
    });
    if (least >= violation - negligible) return true;
  }
  return split_within_tier(*own, held, attribution);
}

// In `held`, the other hard constraints of its tier do not count.
bool AttributionLp::split_within_tier(const Total& own, const lp::Solution& held, Attribution& attribution) {
  const double violation = attribution.violation;
  const double negligible = tolerance::attributed_share * violation;
  const auto traded_part = [&](double forced) {
    const double traded =
        std::min(forced * own.unit, violation) - attribution.unavoidable - attribution.outranked;
    return traded > negligible ? traded : 0;
  };
  Limits limits(totals_.size());
  std::ranges::transform(totals_, limits.begin(), &Total::actual);
  if (!solve_capped(own, limits)) return false;
  lp::Solution capped = solver_.solution();
  if (traded_part(capped.bound) > 0) {
    const double forced = drop_losing_trades(own, capped.objective, limits);
    attribution.traded = traded_part(forced);
    if (attribution.traded > 0 && forced < capped.objective) {
      if (!solve_capped(own, limits)) return false;
      capped = solver_.solution();
    }
  }
  std::vector<double> rises = limits;
  for (int k = 0; k < count(totals_); ++k) rises[k] -= totals_[k].actual;
  attribution.outweighed = rivals_in(rises);

  if (attribution.traded > 0 && !find_rivals(own, held.objective, limits, attribution)) return false;
  if (attribution.traded > 0 && !has_reason_to_trade(attribution)) {
    // The last LP has found a way that the earlier ones missed, and it adds less than it saves.
    for (int k = 0; k < count(totals_); ++k) rises[k] += solver_.solution().primal[totals_[k].excess];
    attribution.outweighed = rivals_in(rises);
    attribution.rivals.clear();
    attribution.traded = 0;
  }
  assign_rest(attribution);
  if (attribution.traded == 0) return true;

  // Each hard constraint is allowed the slack that it cannot do without, so any conflict left is between
  // them.
  attribution.traded_in = conflict_in(capped.dual, [&](const SubtreeLp::Slack& slack) {
    if (inquiry_.problem.entities[slack.entity].tier > own.tier) return infinity;
    return (slack.entity == attribution.entity ? held : capped).primal[slack.column];
  });
  return true;
}

}  // namespace pfsddp::engine
