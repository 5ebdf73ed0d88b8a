// Cbc is driven through CbcModel. Its command-line driver has better defaults, but keeps them in globals and
// catches SIGINT.
#include "lp/branch_and_cut.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// Stops the search on request. It also undoes a guess of Cbc's: that all objective values are multiples of
// some step, so that a better solution must gain a whole step. In Cbc 2.10 that can be false where continuous
// columns have costs, and the optimum is then cut off.
class Poll : public CbcEventHandler {
 public:
  explicit Poll(const std::function<bool()>& must_stop) : must_stop_(&must_stop) {}

  [[nodiscard]] CbcEventHandler* clone() const override { return new Poll(*this); }
  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    model_->setCutoffIncrement(tolerance);
    return which == node && *must_stop_ && (*must_stop_)() ? stop : noAction;
  }

 private:
  const std::function<bool()>* must_stop_;
};

double for_coin(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

// Each integer column is counted in its steps.
void load(const Program& program, std::span<const IntegerColumn> integers, OsiClpSolverInterface& solver) {
  std::vector<double> step(program.columns(), 1);
  std::vector<double> cost = program.cost;
  std::vector<double> lower = program.column_lower;
  std::vector<double> upper = program.column_upper;
  for (const auto& [j, size] : integers) {
    step[j] = size;
    cost[j] *= size;
    lower[j] = std::ceil(lower[j] / size - whole_tolerance);
    upper[j] = std::floor(upper[j] / size + whole_tolerance);
  }
  std::vector<int> starts{0}, columns;
  std::vector<double> values;
  for (int i = 0; i < program.rows(); ++i) {
    for (const Term& term : program.row(i)) {
      if (term.value == 0) continue;
      columns.push_back(term.column);
      values.push_back(term.value * step[term.column]);
    }
    starts.push_back(count(columns));
  }
  std::vector<double> row_lower = program.row_lower;
  std::vector<double> row_upper = program.row_upper;
  for (std::vector<double>* bounds : {&lower, &upper, &row_lower, &row_upper})
    std::ranges::transform(*bounds, bounds->begin(), for_coin);
  const CoinPackedMatrix matrix(false, program.columns(), program.rows(), count(values), values.data(),
                                columns.data(), starts.data(), nullptr);
  solver.loadProblem(matrix, lower.data(), upper.data(), cost.data(), row_lower.data(), row_upper.data());
  for (const IntegerColumn& integer : integers) solver.setInteger(integer.column);

  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  solver.setDblParam(OsiPrimalTolerance, tolerance);
  solver.setDblParam(OsiDualTolerance, tolerance);
  ClpSolve without_signals;
  without_signals.setSpecialOption(2, 1);
  solver.setSolveOptions(without_signals);
}

void add_cuts_and_heuristics(CbcModel& model) {
  constexpr int while_it_pays = -1;
  CglGomory gomory;
  CglKnapsackCover covers;
  CglMixedIntegerRounding2 rounding;
  model.addCutGenerator(&gomory, while_it_pays, "Gomory");
  model.addCutGenerator(&covers, while_it_pays, "covers");
  model.addCutGenerator(&rounding, while_it_pays, "rounding");
  CbcRounding by_rounding(model);
  CbcHeuristicDiveCoefficient by_diving(model);
  model.addHeuristic(&by_rounding);
  model.addHeuristic(&by_diving);
}

}  // namespace

SearchResult branch_and_cut(const Program& program, std::span<const IntegerColumn> integers,
                            const SearchOptions& options) try {
  OsiClpSolverInterface solver;
  load(program, integers, solver);
  solver.resolve();
  CbcModel model(solver);
  model.setLogLevel(0);
  model.setIntegerTolerance(options.cautious ? cautious_whole_tolerance : whole_tolerance);
  model.setCutoffIncrement(tolerance);
  model.setAllowableGap(tolerance);
  if (options.most_nodes > 0) model.setMaximumNodes(options.most_nodes);
  if (options.cutoff < unlimited) model.setCutoff(options.cutoff);
  if (!options.cautious) add_cuts_and_heuristics(model);
  const Poll poll(options.stop);
  model.passInEventHandler(&poll);
  model.branchAndBound();

  if (options.stop && options.stop()) return {Status::stopped};
  if (model.isAbandoned()) return {};
  const bool is_complete = model.isProvenOptimal() || model.isProvenInfeasible();
  SearchResult found{is_complete ? Status::infeasible : Status::failed};
  found.bound = is_complete ? options.cutoff : model.getBestPossibleObjValue();
  if (const double* best = model.bestSolution()) {
    found = {Status::optimal, {}, model.getObjValue(), std::min(found.bound, model.getObjValue())};
    for (const auto& [column, step] : integers) found.values.push_back(step * std::round(best[column]) + 0);
  }
  return found;
} catch (const CoinError&) {
  return {};
}

}  // namespace pfsddp::lp
