#include "engine/stage/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "engine/stage/integer_decision.hpp"

namespace pfsddp::engine {
namespace {

// Round figures. The dual is left unfinished after this many searches, or once it has closed all but this
// share of the distance that remains possible. Later passes go on from there.
constexpr int most_dual_steps = 25;
constexpr double share_left_open = 1e-7;

// The best decision at some slopes and multipliers.
struct Response {
  Affine minorant{};
  double objective = 0;         // Without the terms that the slopes and multipliers add.
  std::vector<double> point{};  // Its incoming state and its use of the budgets, in cut space.
};

std::optional<Response> respond(StageSolve& stage, StageLp& lp, Affine like, bool has_objective) {
  const int first_state = first_state_coordinate(stage.graph);
  stage.prepare(lp.level());
  std::vector<lp::IntegerColumn> integers = stage.subproblem.integers;
  for (const Level budget : Objectives::budgets_before(lp.level()))
    lp.set_budget(budget, like.slope[budget] < 0 ? 0 : infinity, -like.slope[budget]);
  CostChange costs(lp);
  if (!has_objective) costs.clear_all();
  for (int k = 0; k < stage.subproblem.incoming; ++k) {
    free_state(stage, lp, k, integers);
    costs.add(k, -like.slope[first_state + k]);
  }
  const lp::SearchResult found = lp.solve_whole(integers);
  if (found.status != lp::Status::optimal) return std::nullopt;

  std::vector<double> point(first_state);
  for (const Level budget : Objectives::budgets_before(lp.level())) {
    if (std::isfinite(stage.budget[budget])) point[budget] = lp.used(budget);
  }
  point.insert(point.end(), lp.solution().primal.begin(),
               lp.solution().primal.begin() + stage.subproblem.incoming);
  like.intercept = 0;
  const double objective = found.objective + like.at(point);
  like.intercept = found.bound;
  return Response{std::move(like), objective, std::move(point)};
}

// Kelley's model of the dual function: with the decisions r found so far,
//
//   maximise  height   s.t.  height <= objective_r + slopes'(trial point - point_r).
//
// Of its optima it takes the nearest to the best slopes so far, since steep slopes make a cut useless
// elsewhere.
class DualModel {
 public:
  DualModel(std::vector<double> trial, double ceiling, const std::vector<std::pair<double, double>>& limits)
      : trial_(std::move(trial)), height_(count(trial_)) {
    for (const auto& [lower, upper] : limits) program_.add_column(lower, upper);
    program_.add_column(-infinity, ceiling, -1);
  }

  void add(const Response& response) {
    std::vector<lp::Term> terms{{height_, 1}};
    for (int k = 0; k < count(trial_); ++k) {
      if (const double step = response.point[k] - trial_[k]; std::abs(step) > lp::tolerance)
        terms.push_back({k, step});
    }
    program_.add_row(-infinity, response.objective, terms);
  }

  // None if no slopes can pass the height of `best` at the trial point.
  [[nodiscard]] std::optional<Affine> next_slopes(const Affine& best) const {
    lp::Solver highest(program_, {});
    if (highest.solve() != lp::Status::optimal) return std::nullopt;
    const double height = -highest.solution().objective;
    if (height - best.at(trial_) <= share_left_open * (1 + std::abs(height))) return std::nullopt;

    lp::Program nearest = program_;
    nearest.column_lower[height_] = height - tolerance::budget(std::abs(height));
    nearest.cost[height_] = 0;
    for (int k = 0; k < count(trial_); ++k) {
      const int above = nearest.add_column(0, infinity, 1);
      const int below = nearest.add_column(0, infinity, 1);
      nearest.add_row(best.slope[k], best.slope[k], {{k, 1}, {above, -1}, {below, 1}});
    }
    lp::Solver solver(std::move(nearest), {});
    const std::vector<double>& primal =
        (solver.solve() == lp::Status::optimal ? solver : highest).solution().primal;
    Affine next{0, {primal.begin(), primal.begin() + height_}};
    for (int k = 0; k < height_; ++k)
      next.slope[k] = std::clamp(next.slope[k], program_.column_lower[k], program_.column_upper[k]);
    return next;
  }

 private:
  std::vector<double> trial_;
  int height_;  // Its column, after those of the slopes.
  lp::Program program_;
};

Affine climb(StageSolve& stage, StageLp& lp, Affine best, DualModel model, bool has_objective) {
  const std::vector<double> trial = point_with_budgets(stage, lp.level());
  std::optional<Affine> slopes = best;
  for (int step = 0; slopes && step < most_dual_steps; ++step) {
    std::optional<Response> response = respond(stage, lp, std::move(*slopes), has_objective);
    if (!response) break;
    model.add(*response);
    if (response->minorant.at(trial) > best.at(trial)) best = std::move(response->minorant);
    slopes = model.next_slopes(best);
  }
  return best;
}

// The limits of each slope. A state without a bound on one side has phi finite only for some slopes, which
// are not known, so the search ends if it leaves them.
std::vector<std::pair<double, double>> slope_limits(const StageSolve& stage, double steepest) {
  std::vector<std::pair<double, double>> limits(first_state_coordinate(stage.graph));
  limits.resize(limits.size() + stage.subproblem.incoming, {-steepest, steepest});
  return limits;
}

}  // namespace

void free_state(const StageSolve& stage, StageLp& lp, int k, std::vector<lp::IntegerColumn>& integers) {
  const Domain& domain = stage.subproblem.domains[k];
  const double unit = stage.graph.units.column[stage.subproblem.first_stage()][ColumnIndex(k)];
  lp.solver().set_column_bounds(k, domain.lower / unit, domain.upper / unit);
  if (domain.whole) integers.push_back({k, 1 / unit});
}

std::vector<double> point_with_budgets(const StageSolve& stage, Level level) {
  std::vector<double> point(first_state_coordinate(stage.graph));
  for (const Level budget : Objectives::budgets_before(level)) {
    if (std::isfinite(stage.budget[budget])) point[budget] = stage.budget[budget];
  }
  point.insert(point.end(), stage.point.state.begin(), stage.point.state.end());
  return point;
}

std::optional<Affine> lagrangian_minorant(StageSolve& stage, StageLp& lp, const Affine& like) {
  std::optional<Response> response = respond(stage, lp, like, true);
  return response ? std::optional(std::move(response->minorant)) : std::nullopt;
}

Affine best_lagrangian_minorant(StageSolve& stage, StageLp& lp, Affine start, double value,
                                const PerObjective<double>& prices) {
  auto limits = slope_limits(stage, lp::far_quantity);
  for (const Level budget : Objectives::budgets_before(lp.level())) {
    if (std::isfinite(stage.budget[budget]))
      limits[budget].first = std::min(-prices[budget], start.slope[budget]);
  }
  return climb(stage, lp, std::move(start), {point_with_budgets(stage, lp.level()), value, limits}, true);
}

std::optional<Affine> separating_function(StageSolve& stage, StageLp& lp) {
  const std::vector<double> trial = point_with_budgets(stage, lp.level());
  Affine best = climb(stage, lp, {0, std::vector<double>(trial.size())},
                      {trial, lp::far_quantity, slope_limits(stage, 1)}, false);
  return best.at(trial) > 2 * tolerance::infeasibility ? std::optional(std::move(best)) : std::nullopt;
}

}  // namespace pfsddp::engine
