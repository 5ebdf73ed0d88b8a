#include "engine/run/frontier.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>

#include "engine/analysis/frontier_curve.hpp"
#include "engine/extensive/solve_extensive.hpp"
#include "engine/run/solve.hpp"
#include "engine/sddp/train.hpp"

namespace pfsddp {
namespace {

using engine::BoundedPoint;
using Corners = std::vector<Frontier::Corner>;

// Finds the point of each price, and gathers what the runs prove about the whole curve.
class PointSolver {
 public:
  PointSolver() = default;
  PointSolver(const PointSolver&) = delete;
  PointSolver& operator=(const PointSolver&) = delete;
  virtual ~PointSolver() = default;

  // The first price is infinite.
  virtual Result solve(const Settings& settings, const Observer& observer) = 0;
  [[nodiscard]] virtual Corners bound(double up_to) const = 0;
};

// `violation` and `cost` are the units of the coordinate and of the cuts. A bound that falls for ever is cut
// off at `up_to`.
Corners corners_in_units(const engine::CutPool& costs, std::vector<BoundedPoint> points, int coordinate,
                         double up_to, double violation, double cost) {
  if (BoundedPoint& last = points.back(); last.bound == -infinity) {
    last.point[coordinate] = std::max(last.point[coordinate], up_to / violation);
    last.bound = costs.value(last.point);
  }
  Corners corners;
  for (const auto& [point, bound] : points) {
    if (std::isfinite(bound)) corners.push_back({point[coordinate] * violation, bound * cost + 0});
  }
  return corners;
}

// An optimality cut holds at every budget, so each run goes on from the cuts and the LPs of the one before.
class SharedCuts final : public PointSolver {
 public:
  SharedCuts(const Problem& problem, const Settings& first)
      : problem_(problem), training_(problem, first, nullptr) {}

  Result solve(const Settings& settings, const Observer& observer) override {
    training_.move_to_frontier_price(*settings.frontier_price);
    Result result =
        engine::train(training_, settings, observer, {unbounded_test_for(problem_, settings, observer)},
                      engine::Stopwatch(settings.time_limit, observer.interrupted));
    if (*settings.frontier_price == infinity && result.evaluation) strict_tiers_ = result.evaluation->tiers;
    return result;
  }

  // It is taken where the first point has the earlier tiers, since their optima may be as high.
  [[nodiscard]] Corners bound(double up_to) const override {
    const engine::Objectives& objectives = training_.graph.objectives;
    engine::Budgets budgets = violation_bounds(training_);
    for (int tier = 0; tier + 1 < count(strict_tiers_); ++tier) {
      double& worst = budgets[engine::Objectives::worst(tier)];
      double& expected = budgets[engine::Objectives::expected(tier)];
      worst = std::max(worst, strict_tiers_[tier].worst);
      expected = std::max(expected, strict_tiers_[tier].expected + strict_tiers_[tier].half_width);
    }
    const engine::Level last = objectives.last_expected();
    budgets[last] = violation_bound_at(training_, last, budgets);
    return corners_in_units(training_.policy.at(engine::PolicyGraph::root).pools[objectives.cost()],
                            cost_corners(training_, budgets, 0), last, up_to, objectives[last].unit,
                            training_.graph.units.cost);
  }

 private:
  const Problem& problem_;
  engine::TrainingState training_;
  std::vector<TierViolation> strict_tiers_;
};

// Each optimum gives one cut on the curve, whose slope is its price.
class ExtensiveForms final : public PointSolver {
 public:
  explicit ExtensiveForms(const Problem& problem) : problem_(problem) {}

  Result solve(const Settings& settings, const Observer& observer) override {
    Result result = engine::solve_extensive(problem_, settings, observer);
    if (result.stop != Stop::converged) return result;
    const double violation = result.evaluation->tiers.back().expected;
    double price = *settings.frontier_price;
    if (price == infinity) {
      least_ = violation;
      if (!result.first_saving) return result;
      price = result.first_saving->amount;
    }
    cuts_.add({sign_ * *result.cost_bound + price * violation, {-price}});
    return result;
  }

  [[nodiscard]] Corners bound(double up_to) const override {
    return corners_in_units(cuts_, corners_along(cuts_, {least_}, 0, 0), 0, up_to, 1, sign_);
  }

 private:
  const Problem& problem_;
  double sign_ = problem_.sense == Sense::minimize ? 1 : -1;
  double least_ = 0;
  engine::CutPool cuts_{{0}, -infinity};
};

class FrontierSearch {
 public:
  FrontierSearch(const Problem& problem, const Settings& settings, const FrontierOptions& options,
                 const FrontierObserver& observer)
      : problem_(problem), settings_(settings), options_(options), observer_(observer) {
    settings_.frontier_price = infinity;
    if (settings.method == Method::extensive) {
      solver_ = std::make_unique<ExtensiveForms>(problem);
    } else {
      solver_ = std::make_unique<SharedCuts>(problem, settings_);
    }
  }

  Frontier run() && {
    Result first = solve_at(infinity);
    if (first.stop == Stop::infeasible || first.stop == Stop::unbounded) {
      // That has no frontier, and `solve` says why.
      frontier_.first = solve(problem_, settings_, {.interrupted = observer_.interrupted});
      return std::move(frontier_);
    }
    std::optional<SavedPolicy> policy = std::exchange(first.policy, {});
    frontier_.first = first;
    if (!first.evaluation || first.stop == Stop::numerical_failure) return std::move(frontier_);
    first.policy = std::move(policy);

    // Without --gap, a frontier whose first point was cheap to make exact is traced on past the default gap.
    const bool exact = !settings_.gap && first.evaluation->exact &&
                       first.gap <= engine::tolerance::frontier_saving && tree_size() <= most_for_exactness;
    const double gap = exact ? engine::tolerance::frontier_gap : target_;
    if (!exact) settings_.gap = gap / 2;
    curve_.emplace(problem_, gap);
    curve_->add(infinity, std::move(first));

    const double last_price = add_point_at(0) == Stop::unbounded ? approach_endless_price(gap) : 0;
    // Points that a later one puts above the curve are dropped, so the runs need a limit of their own.
    while (!is_interrupted() && !failed_ && curve_->size() < options_.most_points &&
           frontier_.runs < 4 * options_.most_points + most_halvings) {
      const std::optional<double> price =
          curve_->next_price(solver_->bound(curve_->last_violation()), options_.most_points - curve_->size());
      if (!price || add_point_at(*price) == Stop::unbounded) break;
    }

    frontier_.bound = solver_->bound(curve_->last_violation());
    frontier_.gap = curve_->distance_from(frontier_.bound);
    frontier_.end = end_of_search();
    frontier_.points = std::move(*curve_).finish(last_price);
    return std::move(frontier_);
  }

 private:
  // Round figures. The first is in rows, columns and entries of the extensive form.
  static constexpr double most_for_exactness = 1e5;
  static constexpr int most_halvings = 20;

  [[nodiscard]] double tree_size() const {
    return engine::extensive_form_size(engine::make_graph(problem_, {}));
  }
  [[nodiscard]] bool is_interrupted() const { return observer_.interrupted && observer_.interrupted(); }

  [[nodiscard]] Frontier::End end_of_search() const {
    if (is_interrupted()) return Frontier::End::interrupted;
    if (failed_ || !all_converged_) return Frontier::End::unproven;
    if (frontier_.gap && *frontier_.gap <= target_) return Frontier::End::complete;
    return curve_->size() >= options_.most_points ? Frontier::End::point_limit : Frontier::End::unproven;
  }

  Result solve_at(double price) {
    if (observer_.on_start) observer_.on_start(frontier_.runs + 1, price);
    settings_.frontier_price = price;
    Result result = solver_->solve(settings_, {observer_.on_iteration, observer_.interrupted});
    ++frontier_.runs;
    frontier_.iterations += result.iterations;
    all_converged_ = all_converged_ && (result.stop == Stop::converged || result.stop == Stop::unbounded);
    if (!options_.keep_policies) result.policy.reset();
    result.arrivals.clear();
    return result;
  }

  Stop add_point_at(double price) {
    if (is_interrupted()) return Stop::interrupted;
    Result result = solve_at(price);
    const Stop stop = result.stop;
    // A point counts only if it keeps the earlier tiers to their least.
    const bool is_sound = result.evaluation && stop != Stop::numerical_failure && stop != Stop::interrupted &&
                          (result.violation_settled() || !frontier_.first.violation_settled());
    if (is_sound) curve_->add(price, std::move(result));
    failed_ = failed_ || (!is_sound && stop != Stop::unbounded);
    return stop;
  }

  // Below some price, violation saves more than that for ever. Halving closes in on it from both sides, and
  // returns the highest price that is known to be such.
  double approach_endless_price(double gap) {
    frontier_.endless = true;
    double endless = 0;
    // The bound's first slope is at least the curve's.
    double bounded = 2 * frontier_.first.first_saving.value_or(FirstSaving{1}).amount;
    for (int k = 0; k < most_halvings && bounded - endless > gap * bounded && !failed_ && !is_interrupted() &&
                    curve_->size() < options_.most_points;
         ++k) {
      const double price = (endless + bounded) / 2;
      (add_point_at(price) == Stop::unbounded ? endless : bounded) = price;
    }
    return endless;
  }

  const Problem& problem_;
  Settings settings_;
  const double target_ = target_gap(settings_);  // The user's, for the whole curve.
  const FrontierOptions& options_;
  const FrontierObserver& observer_;
  std::unique_ptr<PointSolver> solver_;
  std::optional<engine::FrontierCurve> curve_;
  Frontier frontier_;
  bool all_converged_ = true;
  bool failed_ = false;  // Some run gave no point.
};

}  // namespace

Frontier trace_frontier(const Problem& problem, const Settings& settings, const FrontierOptions& options,
                        const FrontierObserver& observer) {
  assert(has_hard_rows(problem) && (settings.method == Method::extensive || !is_risk_averse(problem)));
  const engine::Stopwatch stopwatch({}, {});
  Frontier frontier = FrontierSearch(problem, settings, options, observer).run();
  frontier.first.seconds = frontier.seconds = stopwatch.seconds();
  return frontier;
}

}  // namespace pfsddp
