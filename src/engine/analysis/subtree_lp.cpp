#include "engine/analysis/subtree_lp.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

// Adds one node. A column enters only when a row or a later node needs it.
class NodeWriter {
 public:
  NodeWriter(const Problem& problem, const Units& units, SubtreeLp& subtree, int node,
             const std::vector<int>& incoming)
      : subtree_(subtree),
        node_(node),
        t_(subtree.nodes[node].stage),
        stage_(problem.stages[t_]),
        values_(realize(stage_, subtree.nodes[node].outcome)),
        units_(units),
        columns_(incoming.begin(), incoming.end()) {
    columns_.resize(stage_.columns.size(), -1);
  }

  // Returns the columns of the outgoing state.
  std::vector<int> write(const RowFilter& keeps) {
    for (RowIndex i; i < stage_.rows.end_index(); ++i) {
      if (applies(values_, i) && keeps(t_, i)) add_row(i);
    }
    for (ColumnIndex j; j < stage_.columns.end_index(); ++j) {
      if (values_.column_lower[j] > values_.column_upper[j]) column(j);
    }
    std::vector<int> outgoing;
    outgoing.reserve(stage_.outgoing.size());
    for (const ColumnIndex j : stage_.outgoing) outgoing.push_back(column(j));
    return outgoing;
  }

 private:
  int column(ColumnIndex j) {
    if (columns_[j] < 0) {
      const double unit = units_.column[t_][j];
      columns_[j] =
          subtree_.program.add_column(values_.column_lower[j] / unit, values_.column_upper[j] / unit);
      subtree_.columns.push_back({node_, j.value});
    }
    return columns_[j];
  }

  void add_row(RowIndex i) {
    lp::Program& program = subtree_.program;
    const double unit = units_.row[t_][i];
    std::vector<lp::Term> terms;
    for (int k = stage_.matrix.start[i.value]; k < stage_.matrix.start[i.value + 1]; ++k) {
      const ColumnIndex j = stage_.matrix.column[k];
      if (values_.coefficient[k] != 0)
        terms.push_back({column(j), values_.coefficient[k] * units_.column[t_][j] / unit});
    }
    const auto add_slack = [&](double bound, double sign) {
      if (values_.weight[i] == 0 || !std::isfinite(bound)) return;
      terms.push_back({program.add_column(0, infinity), sign});
      subtree_.columns.emplace_back();
      subtree_.slacks.push_back(
          {terms.back().column, program.rows(), stage_.rows[i], values_.weight[i] * unit});
    };
    add_slack(values_.row_lower[i], 1);
    add_slack(values_.row_upper[i], -1);
    program.add_row(values_.row_lower[i] / unit, values_.row_upper[i] / unit, terms);
    subtree_.rows.push_back({node_, i.value});
  }

  SubtreeLp& subtree_;
  int node_;
  int t_;
  const Stage& stage_;
  StageValues values_;
  const Units& units_;
  IndexedVector<ColumnIndex, int> columns_;
};

}  // namespace

SubtreeLp make_subtree_lp(const Problem& problem, const Units& units, std::vector<TreeNode> nodes,
                          std::span<const double> start, const RowFilter& keeps) {
  SubtreeLp subtree{std::move(nodes)};
  std::vector<int> first;
  for (int k = 0; k < count(start); ++k) {
    const double value = start[k] / units.column[subtree.nodes.front().stage][ColumnIndex(k)];
    first.push_back(subtree.program.add_column(value, value));
    subtree.columns.push_back({0, k});
  }
  std::vector<std::vector<int>> outgoing;
  for (int node = 0; node < count(subtree.nodes); ++node) {
    const int parent = subtree.nodes[node].parent;
    outgoing.push_back(
        NodeWriter(problem, units, subtree, node, parent < 0 ? first : outgoing[parent]).write(keeps));
  }
  return subtree;
}

double subtree_size(const Problem& problem, int stage, const RowFilter& keeps) {
  const std::vector<int>& start = problem.stages[stage].matrix.start;
  double size = 1 + count(problem.stages[stage].outgoing);
  for (int i = 0; i + 1 < count(start); ++i) {
    if (keeps(stage, RowIndex(i))) size += 1 + start[i + 1] - start[i];
  }
  return size;
}

std::vector<TreeNode> whole_tree(const Problem& problem) {
  std::vector<TreeNode> nodes;
  for (const Realization& realization : problem.stages.front().distributions.front())
    nodes.push_back({-1, 0, realization.outcome, realization.probability});
  for (int k = 0; k < count(nodes) && nodes[k].stage + 1 < count(problem.stages); ++k) {
    const TreeNode parent = nodes[k];
    const int markov = problem.stages[parent.stage].outcomes[parent.outcome].node;
    for (const Realization& realization : problem.stages[parent.stage + 1].distributions[markov])
      nodes.push_back(
          {k, parent.stage + 1, realization.outcome, parent.probability * realization.probability});
  }
  return nodes;
}

std::vector<TreeNode> nodes_along(const Trajectory& trajectory, int first_stage, int last_stage) {
  std::vector<TreeNode> nodes;
  for (int t = first_stage; t <= last_stage; ++t)
    nodes.push_back({count(nodes) - 1, t, trajectory.outcomes[t]});
  return nodes;
}

}  // namespace pfsddp::engine
