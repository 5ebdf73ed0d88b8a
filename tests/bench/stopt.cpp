// StOpt runs the passes, and makes and stores the cuts. It leaves the stage LP to its user, and this one does
// what it can for speed: each thread keeps one Clp model a stage, with its basis and factorization, appends
// only new cuts, and meets the outcomes from dry to wet.
#include "tests/bench/stopt.hpp"

#include <stdexcept>

#if PFSDDP_STOPT

#include <StOpt/sddp/LocalConstRegressionForSDDP.h>
#include <StOpt/sddp/LocalConstRegressionForSDDPGeners.h>
#include <StOpt/sddp/backwardSDDP.h>
#include <StOpt/sddp/forwardSDDP.h>
#include <unistd.h>

#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <atomic>
#include <chrono>
#include <numeric>
#include <random>

// From <omp.h>, which clang-tidy cannot take from g++.
extern "C" int omp_get_thread_num() noexcept;
extern "C" void omp_set_num_threads(int) noexcept;

namespace pfsddp::bench {
namespace {

namespace fs = std::filesystem;

using Eigen::ArrayXd;
using Regression = StOpt::LocalConstRegressionForSDDP;

// Quantities and money are divided by this, so that Clp can do without scaling at every solve.
constexpr double unit = 1024;

double scaled(double bound) {
  return std::clamp(bound / unit, -COIN_DBL_MAX, COIN_DBL_MAX);
}

bool suits(const Problem& problem) {
  const auto moves_a_side = [](const Change& change) {
    return change.field == Field::row_lower || change.field == Field::row_upper ||
           change.field == Field::expression_constant;
  };
  const auto is_zero = [](double value) { return value == 0; };
  for (const Stage& stage : problem.stages) {
    const int outcomes = &stage == problem.stages.data() ? 1 : count(problem.stages.back().outcomes);
    if (stage.distributions.size() != 1 || count(stage.outcomes) != outcomes || stage.risk.share != 0 ||
        stage.incoming != count(problem.initial_state) ||
        !std::ranges::all_of(stage.base.cost_constant, is_zero)) {
      return false;
    }
    for (const Realization& realization : stage.distributions.front()) {
      if (std::abs(realization.probability * outcomes - 1) > 1e-9) return false;
      if (!std::ranges::all_of(stage.outcomes[realization.outcome].changes, moves_a_side)) return false;
    }
  }
  return problem.sense == Sense::minimize && !has_hard_rows(problem);
}

// The right-hand sides of one outcome.
struct Sides {
  std::vector<double> lower{}, upper{};
  double total = 0;
};

std::vector<Sides> sorted_outcomes(const Stage& stage) {
  std::vector<Sides> all(stage.outcomes.size());
  for (int k = 0; k < count(all); ++k) {
    const StageValues values = realize(stage, k);
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      all[k].lower.push_back(scaled(values.row_lower[i]));
      all[k].upper.push_back(scaled(values.row_upper[i]));
      if (values.row_lower[i] > -infinity) all[k].total += values.row_lower[i];
    }
  }
  std::ranges::sort(all, {}, &Sides::total);
  return all;
}

// The stage's own columns, and then its future cost.
class StageLp {
 public:
  StageLp(const Stage& stage, const Sides& sides) : stage_(stage), future_(count(stage.columns)) {
    std::vector<double> lower(future_ + 1), upper(future_ + 1, COIN_DBL_MAX), cost(future_ + 1);
    std::ranges::transform(stage.base.column_lower, lower.begin(), scaled);
    std::ranges::transform(stage.base.column_upper, upper.begin(), scaled);
    for (int k = 0; k < count(stage.costs.column); ++k) {
      cost[stage.costs.column[k].value] += stage.discount * stage.base.cost_coefficient[k];
    }
    cost[future_] = 1;
    std::vector<int> columns(stage.matrix.column.size());
    std::ranges::transform(stage.matrix.column, columns.begin(), &ColumnIndex::value);
    const CoinPackedMatrix matrix(false, future_ + 1, count(stage.rows), count(columns),
                                  stage.base.coefficient.data(), columns.data(), stage.matrix.start.data(),
                                  nullptr);
    clp_.setLogLevel(0);
    clp_.scaling(0);
    clp_.loadProblem(matrix, lower.data(), upper.data(), cost.data(), sides.lower.data(), sides.upper.data());
    clp_.factorization()->setPersistenceFlag(1);
  }

  // Each column of `cuts` is an intercept and slopes. StOpt only ever appends to them.
  void take_new(const Eigen::ArrayXXd& cuts) {
    for (int c = clp_.numberRows() - count(stage_.rows); c < cuts.cols(); ++c) {
      std::vector<int> columns{future_};
      std::vector<double> values{1};
      for (int k = 0; k < count(stage_.outgoing); ++k) {
        if (cuts(k + 1, c) == 0) continue;
        columns.push_back(stage_.outgoing[k].value);
        values.push_back(-cuts(k + 1, c));
      }
      clp_.addRow(count(columns), columns.data(), values.data(), cuts(0, c) / unit);
      clp_.setWhatsChanged(0);
    }
  }

  bool solve(const ArrayXd& state, const Sides& sides) {
    constexpr int keep_everything = 1 | 2 | 4;
    for (int k = 0; k < stage_.incoming; ++k) clp_.setColumnBounds(k, state(k) / unit, state(k) / unit);
    for (int i = 0; i < count(sides.lower); ++i) clp_.setRowBounds(i, sides.lower[i], sides.upper[i]);
    clp_.dual(0, keep_everything);
    if (clp_.isProvenOptimal()) return true;
    clp_.setWhatsChanged(0);
    clp_.allSlackBasis(true);
    clp_.primal();
    return clp_.isProvenOptimal();
  }

  [[nodiscard]] ArrayXd value_and_slopes() const {
    ArrayXd answer(1 + stage_.incoming);
    answer(0) = clp_.objectiveValue() * unit;
    std::copy_n(clp_.getReducedCost(), stage_.incoming, answer.data() + 1);
    return answer;
  }

  // Returns the stage's own cost.
  double pass_on(ArrayXd& state) const {
    const double* solution = clp_.getColSolution();
    for (int k = 0; k < count(stage_.outgoing); ++k) state(k) = solution[stage_.outgoing[k].value] * unit;
    return (clp_.objectiveValue() - solution[future_]) * unit;
  }

 private:
  const Stage& stage_;
  int future_;
  ClpSimplex clp_;
};

// Independent outcomes need no regression, so its particles have no dimensions.
class Simulator final : public StOpt::SimulatorSDDPBase {
 public:
  Simulator(int paths, int outcomes) : paths_(paths), outcomes_(outcomes) {}
  [[nodiscard]] int getNbSimul() const override { return paths_; }
  [[nodiscard]] int getNbSample() const override { return outcomes_; }
  void updateDateIndex(const int& /*date*/) override {}
  [[nodiscard]] Eigen::VectorXd getOneParticle(const int& /*path*/) const override { return {}; }
  [[nodiscard]] Eigen::MatrixXd getParticles() const override { return {}; }
  void resetTime() override {}
  void updateSimulationNumberAndResetTime(const int& paths) override { paths_ = paths; }

 private:
  int paths_;
  int outcomes_;
};

// A date is a stage's index.
class Optimizer final : public StOpt::OptimizerSDDPBase {
 public:
  Optimizer(const Problem& problem, const Settings& settings)
      : problem_(problem),
        dice_(settings.seed),
        draws_(settings.paths.value_or(1)),
        workers_(settings.threads) {
    for (const Stage& stage : problem.stages) outcomes_.push_back(sorted_outcomes(stage));
    for (Worker& worker : workers_) worker.lps.resize(problem.stages.size());
  }

  [[nodiscard]] ArrayXd oneStepBackward(const StOpt::SDDPCutOptBase& cuts,
                                        const std::tuple<std::shared_ptr<ArrayXd>, int, int>& state,
                                        const ArrayXd& /*particle*/, const int& outcome) const override {
    return solved(date_ + 1, cuts, *std::get<0>(state), outcome).value_and_slopes();
  }

  double oneStepForward(const ArrayXd& /*particle*/, ArrayXd& state, ArrayXd& visited,
                        const StOpt::SDDPCutOptBase& cuts, const int& path) const override {
    const int outcome = static_cast<int>(draws_[path] % outcomes_[date_].size());
    const double cost = solved(date_, cuts, state, outcome).pass_on(state);
    visited = state;
    return cost;
  }

  void updateDates(const double& date, const double& /*next*/) override {
    date_ = static_cast<int>(date);
    for (Worker& worker : workers_) worker.has_cuts = false;
    for (std::uint64_t& draw : draws_) draw = dice_();
  }

  ArrayXd oneAdmissibleState(const double& /*date*/) override {
    return Eigen::Map<const ArrayXd>(problem_.initial_state.data(), getStateSize());
  }
  [[nodiscard]] int getStateSize() const override { return count(problem_.initial_state); }
  [[nodiscard]] std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorBackward() const override {
    return std::make_shared<Simulator>(1, count(outcomes_.back()));
  }
  [[nodiscard]] std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorForward() const override {
    return std::make_shared<Simulator>(count(draws_), 1);
  }

  // An exception could not leave StOpt's parallel loops.
  [[nodiscard]] bool failed() const { return failed_; }

 private:
  struct Worker {
    std::vector<std::unique_ptr<StageLp>> lps{};
    bool has_cuts = false;  // Those of the current date.
  };

  StageLp& solved(int t, const StOpt::SDDPCutOptBase& cuts, const ArrayXd& state, int outcome) const {
    Worker& worker = workers_[omp_get_thread_num()];
    std::unique_ptr<StageLp>& lp = worker.lps[t];
    if (!lp) lp = std::make_unique<StageLp>(problem_.stages[t], outcomes_[t].front());
    if (!std::exchange(worker.has_cuts, true)) lp->take_new(cuts.getCutsAssociatedToTheParticle(0));
    if (!lp->solve(state, outcomes_[t][outcome])) failed_ = true;
    return *lp;
  }

  const Problem& problem_;
  std::vector<std::vector<Sides>> outcomes_;
  std::mt19937_64 dice_;
  std::vector<std::uint64_t> draws_;  // By forward path.
  int date_ = 0;
  mutable std::vector<Worker> workers_;
  mutable std::atomic<bool> failed_ = false;
};

// StOpt passes cuts and states through files. These stay in memory where the system allows.
struct Archives {
  fs::path folder = (access("/dev/shm", W_OK) == 0 ? fs::path("/dev/shm") : fs::temp_directory_path()) /
                    ("pfsddp-stopt-" + std::to_string(getpid()));
  std::string regressors = folder / "regressors";
  std::string states = folder / "states";
  std::string cuts = folder / "cuts";

  Archives() {
    if (!fs::create_directory(folder)) throw std::runtime_error(folder.string() + " exists");
  }
  ~Archives() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }
};

// What the first backward pass reads: regressors from the last date down, and a state for each date.
void write_openings(const Archives& archives, int stages, const ArrayXd& initial) {
  gs::BinaryFileArchive regressors(archives.regressors.c_str(), "w");
  gs::BinaryFileArchive states(archives.states.c_str(), "w");
  for (int t = stages - 1; t >= 0; --t) {
    const Regression regression(t == 0, Eigen::ArrayXXd(), Eigen::ArrayXi());
    regressors << gs::Record(regression, "Regressor", "Top");
    StOpt::SDDPVisitedStates visited(1);
    visited.addVisitedStateForAll(std::make_shared<ArrayXd>(initial), regression);
    states << gs::Record(visited, "States", "Top");
  }
}

}  // namespace

// The loop of backwardForwardSDDP, without the simulations by which that tests for convergence.
std::vector<Point> solve_with_stopt(const Problem& problem, const Settings& settings, double target) {
  if (!suits(problem)) throw std::runtime_error("the StOpt driver cannot solve a problem of this kind");
  const auto start = std::chrono::steady_clock::now();
  omp_set_num_threads(settings.threads);
  const std::shared_ptr<StOpt::OptimizerSDDPBase> optimizer = std::make_shared<Optimizer>(problem, settings);
  const int stages = count(problem.stages);
  const ArrayXd initial = optimizer->oneAdmissibleState(0);
  ArrayXd dates(stages + 1);
  std::iota(dates.data(), dates.data() + dates.size(), 0.0);
  const StOpt::SDDPFinalCut nothing_after(Eigen::ArrayXXd::Zero(initial.size() + 1, 1));
  const Archives archives;
  write_openings(archives, stages, initial);
  const auto regressors = std::make_shared<gs::BinaryFileArchive>(archives.regressors.c_str(), "r");
  const auto cuts = std::make_shared<gs::BinaryFileArchive>(archives.cuts.c_str(), "w+");

  std::vector<Point> history;
  while (true) {
    const double bound =
        StOpt::backwardSDDP<Regression>(optimizer, optimizer->getSimulatorBackward(), dates, initial,
                                        nothing_after, regressors, archives.states, cuts);
    if (static_cast<const Optimizer&>(*optimizer).failed())
      throw std::runtime_error("Clp failed under StOpt");
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    history.push_back({seconds, bound});
    if (bound >= target || count(history) == settings.iterations ||
        seconds >= settings.time_limit.value_or(infinity)) {
      return history;
    }
    StOpt::forwardSDDP<Regression>(optimizer, optimizer->getSimulatorForward(), dates, initial, nothing_after,
                                   true, regressors, cuts, archives.states);
  }
}

}  // namespace pfsddp::bench

#else

std::vector<pfsddp::bench::Point> pfsddp::bench::solve_with_stopt(const Problem& /*problem*/,
                                                                  const Settings& /*settings*/,
                                                                  double /*target*/) {
  throw std::runtime_error("the benchmark was built without StOpt");
}

#endif
