#include "engine/graph/stationary_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/solver.hpp"

namespace pfsddp::engine {
namespace {

// Rows, columns and entries together. A round figure, for an LP of some seconds.
constexpr double largest_mean_lp = 5e6;

// One outcome of one node.
struct Arc {
  int from = 0, to = 0;         // Nodes, by their place in the list.
  double weight = 0;            // Its probability times the discount of the node that it leads to.
  std::vector<int> outgoing{};  // Columns.
};

// The stage problems of all nodes side by side. The outcomes of a node share its incoming state.
class MeanProblem {
 public:
  MeanProblem(const PolicyGraph& graph, const std::vector<double>& prices) : graph_(graph) {
    for (int t = 0; t < graph.terminal(); ++t) {
      for (int markov = 0; markov < count(graph.subproblems[t].distributions); ++markov)
        nodes_.push_back({t, markov});
    }
    for (int n = 0; n < count(nodes_); ++n) add_node(n, prices);
    first_column_.push_back(program_.columns());
  }

  // By node. Empty if the LP has no optimum.
  [[nodiscard]] std::vector<std::vector<double>> best_slopes() const {
    std::vector<double> start(nodes_.size());
    start.front() = graph_.discount_of(PolicyGraph::root);
    const std::vector<double> visits = sum_over_turns(start, &Arc::from, &Arc::to);
    lp::Program linked = program_;
    std::vector<std::vector<std::vector<lp::Term>>> links(nodes_.size());  // By node and state.
    for (int n = 0; n < count(nodes_); ++n) {
      for (int j = first_column_[n]; j < first_column_[n + 1]; ++j) linked.cost[j] *= visits[n];
      for (int k = 0; n > 0 && k < states_of(n); ++k) links[n].push_back({{first_column_[n] + k, 1}});
    }
    for (const Arc& arc : arcs_) {
      for (int k = 0; k < count(arc.outgoing) && visits[arc.to] > 0; ++k)
        links[arc.to][k].push_back({arc.outgoing[k], -arc.weight * visits[arc.from] / visits[arc.to]});
    }
    for (const std::vector<lp::Term>& link : links | std::views::join) linked.add_row(0, 0, link);
    for (int k = 0; k < states_of(0); ++k)
      linked.add_row(graph_.initial_state[k], graph_.initial_state[k], {{k, 1}});

    lp::Solver solver(std::move(linked), {.warm_simplex = false});
    if (solver.solve() != lp::Status::optimal) return {};
    std::vector<std::vector<double>> slopes(nodes_.size());
    auto dual = solver.solution().dual.begin() + program_.rows();
    for (int next = 1; next <= count(nodes_); ++next) {
      const int n = next % count(nodes_);  // The root's rows come last.
      for (int k = 0; k < states_of(n); ++k, ++dual)
        slopes[n].push_back(visits[n] > 0 ? *dual / visits[n] : 0);
    }
    return slopes;
  }

  // The highest functions with these slopes that no stage can undercut. They hold whatever the slopes'
  // errors.
  [[nodiscard]] std::map<GraphNode, StationaryBound> bounds_with(
      std::vector<std::vector<double>> slopes) const {
    lp::Program apart = program_;
    for (int n = 0; n < count(nodes_); ++n) {
      for (int k = 0; k < states_of(n); ++k) apart.cost[first_column_[n] + k] -= slopes[n][k];
    }
    for (const Arc& arc : arcs_) {
      for (int k = 0; k < count(arc.outgoing); ++k)
        apart.cost[arc.outgoing[k]] += arc.weight * slopes[arc.to][k];
    }
    lp::Solver solver(std::move(apart), {.warm_simplex = false});
    if (solver.solve() != lp::Status::optimal) return {};
    const lp::Solution& solution = solver.solution();
    const double error = std::max(0.0, solution.objective - solution.bound);
    const std::vector<double>& cost = solver.program().cost;
    std::vector<double> least(nodes_.size());
    for (int n = 0; n < count(nodes_); ++n) {
      least[n] = std::inner_product(cost.begin() + first_column_[n], cost.begin() + first_column_[n + 1],
                                    solution.primal.begin() + first_column_[n], -error);
    }
    const std::vector<double> intercepts = sum_over_turns(least, &Arc::to, &Arc::from);
    std::map<GraphNode, StationaryBound> bounds;
    for (int n = 0; n < count(nodes_); ++n) bounds[nodes_[n]] = {intercepts[n], std::move(slopes[n])};
    return bounds;
  }

 private:
  [[nodiscard]] int states_of(int n) const { return graph_.subproblems[nodes_[n].subproblem].incoming; }

  void add_node(int n, const std::vector<double>& prices) {
    const Subproblem& subproblem = graph_.subproblems[nodes_[n].subproblem];
    first_column_.push_back(program_.columns());
    std::vector<int> column;
    column.reserve(subproblem.program.columns());
    for (int k = 0; k < subproblem.incoming; ++k) column.push_back(program_.add_column(-infinity, infinity));
    for (const auto& [outcome, probability] : graph_.distribution_at(nodes_[n])) {
      lp::Program own = program_under(subproblem, outcome);
      for (int tier = 0; tier < count(prices); ++tier) own.cost[subproblem.violations[tier]] += prices[tier];
      column.resize(subproblem.incoming);
      for (int j = 0; j < own.columns(); ++j) {
        if (j >= subproblem.incoming)
          column.push_back(program_.add_column(own.column_lower[j], own.column_upper[j]));
        program_.cost[column[j]] += probability * own.cost[j];
      }
      for (int i = 0; i < own.rows(); ++i) {
        std::vector<lp::Term> terms;
        for (const lp::Term& term : own.row(i)) terms.push_back({column[term.column], term.value});
        program_.add_row(own.row_lower[i], own.row_upper[i], terms);
      }
      const GraphNode next = subproblem.successors[outcome];
      Arc& arc =
          arcs_.emplace_back(n, static_cast<int>(std::ranges::lower_bound(nodes_, next) - nodes_.begin()),
                             probability * graph_.discount_of(next));
      for (const int j : subproblem.outgoing) arc.outgoing.push_back(column[j]);
    }
  }

  // Solves  sum[target] = own[target] + (weight x sum[source], over the arcs),  one turn after another.
  [[nodiscard]] std::vector<double> sum_over_turns(std::vector<double> own, int Arc::* source,
                                                   int Arc::* target) const {
    constexpr double below_rounding = 1e-17;
    std::vector<double> sum = own;
    const double steps = graph_.terminal() * (1 + turns_to_leave(*graph_.problem->cycle, below_rounding));
    std::vector<double> next(own.size());
    for (std::int64_t step = 0; static_cast<double>(step) < steps; ++step) {
      std::ranges::fill(next, 0);
      for (const Arc& arc : arcs_) next[arc.*target] += arc.weight * own[arc.*source];
      for (int n = 0; n < count(sum); ++n) sum[n] += next[n];
      own.swap(next);
    }
    return sum;
  }

  const PolicyGraph& graph_;
  std::vector<GraphNode> nodes_;   // Ascending, so the root is the first.
  std::vector<int> first_column_;  // By node, and then the end. Its incoming states come first.
  std::vector<Arc> arcs_;
  lp::Program program_;  // Each node's cost is the mean over its outcomes.
};

}  // namespace

std::map<GraphNode, StationaryBound> stationary_bounds(const PolicyGraph& graph,
                                                       const std::vector<double>& prices) {
  double size = 0;
  double arcs = 0;
  for (const Subproblem& subproblem : graph.subproblems) {
    for (const std::vector<Realization>& distribution : subproblem.distributions) {
      size += count(distribution) * size_of(subproblem);
      arcs += count(distribution);
    }
  }
  constexpr double most_additions = 1e8;  // For each factor e in the discount: a round figure.
  if (size > largest_mean_lp ||
      arcs * graph.terminal() / (1 - graph.problem->cycle->discount) > most_additions)
    return {};
  const MeanProblem means(graph, prices);
  std::vector<std::vector<double>> slopes = means.best_slopes();
  if (slopes.empty()) return {};
  return means.bounds_with(std::move(slopes));
}

}  // namespace pfsddp::engine
