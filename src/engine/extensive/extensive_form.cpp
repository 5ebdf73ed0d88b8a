#include "engine/extensive/extensive_form.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace pfsddp::engine {
namespace {

using Terms = std::vector<lp::Term>;

// Returns the node's own cost.
Terms add_node(const Subproblem& subproblem, const lp::Program& copy, std::vector<int> incoming,
               ExtensiveForm& form) {
  lp::Program& program = form.program;
  ExtensiveForm::Node& node = form.nodes.back().emplace_back(program.rows(), std::move(incoming));
  Terms cost;
  for (int j = 0; j < copy.columns(); ++j) {
    if (j >= subproblem.incoming)
      node.column.push_back(program.add_column(copy.column_lower[j], copy.column_upper[j]));
    if (copy.cost[j] != 0) cost.push_back({node.column[j], copy.cost[j]});
  }
  for (int i = 0; i < copy.rows(); ++i) {
    Terms terms;
    for (const lp::Term& term : copy.row(i)) terms.push_back({node.column[term.column], term.value});
    program.add_row(copy.row_lower[i], copy.row_upper[i], terms);
  }
  for (const int row : subproblem.constraints) form.constraints.push_back(node.first_row + row);
  return cost;
}

// Returns each node's own cost, by layer.
std::vector<std::vector<Terms>> add_nodes(const PolicyGraph& graph, ExtensiveForm& form) {
  std::vector<int> initial;
  initial.reserve(graph.initial_state.size());
  for (const double state : graph.initial_state) initial.push_back(form.program.add_column(state, state));
  form.layers = {{ScenarioNode{}}};
  form.nodes.emplace_back(1);
  std::vector<std::vector<Terms>> costs(1);
  for (int t = 0; t < count(graph.subproblems); ++t) {
    const Subproblem& subproblem = graph.subproblems[t];
    assert(subproblem.successor() == t + 1 && subproblem.parts.size() == 1);
    form.layers.push_back(all_children(graph, form.layers[t]));
    form.nodes.emplace_back();
    costs.emplace_back();
    for (ScenarioNode& node : form.layers.back()) {
      node.next.node = subproblem.successors[node.outcome];
      std::vector<int> incoming = t == 0 ? initial : std::vector<int>{};
      for (int k = 0; t > 0 && k < subproblem.incoming; ++k) {
        incoming.push_back(form.nodes[t][node.parent].column[graph.subproblems[t - 1].outgoing[k]]);
      }
      costs.back().push_back(
          add_node(subproblem, program_under(subproblem, node.outcome), std::move(incoming), form));
    }
  }
  return costs;
}

void add_violation_rows(const PolicyGraph& graph, int tier, bool with_worst, ExtensiveForm& form) {
  lp::Program& program = form.program;
  const auto violation = [&](Level level, int layer, int k) {
    return form.nodes[layer][k]
        .column[graph.subproblems[layer - 1].violation_column(graph.objectives[level])];
  };
  const int expected = form.violations[Objectives::expected(tier)] = program.add_column(0, infinity);
  Terms mean{{expected, -1}};
  for (int layer = 1; layer < count(form.layers); ++layer) {
    for (int k = 0; k < count(form.layers[layer]); ++k) {
      mean.push_back({violation(Objectives::expected(tier), layer, k),
                      form.weight_scale * form.layers[layer][k].weight});
    }
  }
  program.add_row(0, 0, mean);
  if (!with_worst) return;
  const int worst = form.violations[Objectives::worst(tier)] = program.add_column(0, infinity);
  for (int leaf = 0; leaf < count(form.layers.back()); ++leaf) {
    Terms path{{worst, -1}};
    for (int layer = count(form.layers) - 1, k = leaf; layer > 0; k = form.layers[layer--][k].parent) {
      path.push_back({violation(Objectives::worst(tier), layer, k), 1});
    }
    program.add_row(-infinity, 0, path);
  }
}

void set_mean_cost(const PolicyGraph& graph, const std::vector<std::vector<Terms>>& costs,
                   ExtensiveForm& form) {
  double factor = form.weight_scale;
  for (int layer = 1; layer < count(form.layers); ++layer) {
    factor *= graph.subproblems[layer - 1].discount;
    for (int k = 0; k < count(costs[layer]); ++k) {
      for (const lp::Term& term : costs[layer][k]) {
        form.cost.push_back({term.column, factor * form.layers[layer][k].weight * term.value});
      }
    }
  }
}

// The measure of the columns `values`, as terms to minimise. CVaR is  min eta + E[(value - eta)+] / tail
// (Rockafellar and Uryasev, 2000).
Terms measure_of(const Subproblem& subproblem, std::span<const Realization> distribution,
                 std::span<const int> values, lp::Program& program) {
  const Risk risk = is_neutral(subproblem.risk) ? Risk{} : subproblem.risk;
  Terms terms;
  if (risk.share > 0) terms.push_back({program.add_column(-infinity, infinity), risk.share});
  for (int k = 0; k < count(distribution); ++k) {
    terms.push_back({values[k], (1 - risk.share) * distribution[k].probability});
    if (risk.share == 0) continue;
    Terms row{{values[k], 1}, {terms.front().column, -1}};
    if (risk.tail > 0) {
      row.push_back({program.add_column(0, infinity), -1});
      terms.push_back({row.back().column, risk.share * distribution[k].probability / risk.tail});
    }
    program.add_row(-infinity, 0, row);
  }
  for (lp::Term& term : terms) term.value *= subproblem.discount;
  return terms;
}

void set_nested_cost(const PolicyGraph& graph, std::vector<std::vector<Terms>> costs, ExtensiveForm& form) {
  lp::Program& program = form.program;
  costs[0].emplace_back();
  for (int t = count(graph.subproblems) - 1; t >= 0; --t) {
    std::vector<int> values;
    for (int k = 0; k < count(costs[t + 1]); ++k) {
      Terms row{{values.emplace_back(program.add_column(-infinity, infinity)), 1}};
      for (const lp::Term& term : costs[t + 1][k]) row.push_back({term.column, -term.value});
      form.nodes[t + 1][k].value_row = program.add_row(0, 0, row);
    }
    std::span<const int> rest = values;
    for (int parent = 0; parent < count(costs[t]); ++parent) {
      const std::vector<Realization>& distribution = graph.distribution_at(form.layers[t][parent].next.node);
      const Terms future = measure_of(graph.subproblems[t], distribution, rest, program);
      costs[t][parent].insert(costs[t][parent].end(), future.begin(), future.end());
      rest = rest.subspan(distribution.size());
    }
  }
  form.cost = std::move(costs[0][0]);
  for (lp::Term& term : form.cost) term.value *= form.weight_scale;
}

}  // namespace

double extensive_form_size(const PolicyGraph& graph) {
  if (graph.problem->cycle) return infinity;
  double size = 0;
  std::vector<double> parents{1};  // By node.
  for (const Subproblem& subproblem : graph.subproblems) {
    std::vector<double> children(std::ranges::max(subproblem.successors).markov + 1);
    for (int node = 0; node < count(parents); ++node) {
      for (const Realization& realization : subproblem.distributions[node]) {
        children[subproblem.successors[realization.outcome].markov] += parents[node];
        size += parents[node] * size_of(subproblem);
      }
    }
    parents = std::move(children);
  }
  return size;
}

ExtensiveForm make_extensive_form(const PolicyGraph& graph) {
  ExtensiveForm form;
  std::vector<std::vector<Terms>> costs = add_nodes(graph, form);
  const double rarest = std::ranges::min(form.layers.back(), {}, &ScenarioNode::weight).weight;
  // A power of two that centres the probabilities on 1. Beyond this range, the likeliest would grow too
  // large.
  constexpr double least_centred = 1e-10;
  form.weight_scale = std::ldexp(1, -std::ilogb(std::max(rarest, least_centred)) / 2);
  form.violations.assign(graph.objectives.size(), -1);
  for (int tier = 0; tier < graph.objectives.tiers(); ++tier)
    add_violation_rows(graph, tier, tier < graph.worst_first_tiers, form);
  if (is_risk_averse(*graph.problem)) {
    set_nested_cost(graph, std::move(costs), form);
  } else {
    set_mean_cost(graph, costs, form);
  }
  return form;
}

}  // namespace pfsddp::engine
