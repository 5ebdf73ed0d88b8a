#include "compiler/draws/stage_sampler.hpp"

#include <map>
#include <numeric>

#include "problem/latin_hypercube.hpp"

namespace pfsddp::compiler {

StageSampler::Table& StageSampler::table_of(int draw) {
  if (draw < count(tables_) && !is_conditional(draws_[draw], stage_)) return tables_[draw];
  if (draw == count(tables_)) tables_.emplace_back();
  Table& table = tables_[draw];
  table.distribution = distribution_of(draws_[draw], stage_, work_);
  table.running_sums = table.distribution.probabilities;
  std::partial_sum(table.running_sums.begin(), table.running_sums.end(), table.running_sums.begin());
  return table;
}

void StageSampler::set_result(int draw, int result) {
  const std::size_t cells = draws_[draw].cells();
  work_.evaluator.draw(draws_[draw].first_cell(),
                       Tuple(tables_[draw].distribution.values).subspan(result * cells, cells));
}

bool StageSampler::is_needed() {
  // Each result that is met, past the first of its draw, leads to at least one more outcome.
  int outcomes = 1;
  std::vector<int> results_left;
  while (true) {
    if (count(results_left) < count(draws_)) {
      results_left.push_back(count(table_of(count(results_left)).running_sums));
      outcomes += results_left.back() - 1;
      if (outcomes > sampling_.size) return true;
    } else {
      while (!results_left.empty() && results_left.back() == 0) results_left.pop_back();
      if (results_left.empty()) return false;
    }
    set_result(count(results_left) - 1, --results_left.back());
  }
}

// Points that agree in the draws so far are drawn on together, so a conditional distribution is evaluated
// once for them all.
bool StageSampler::for_each_point(const std::function<bool(double)>& visit) {
  std::vector<int> points(sampling_.size);
  std::iota(points.begin(), points.end(), 0);
  std::vector<std::map<int, std::vector<int>>> waiting;  // By draw: the points of each result still to come.
  while (true) {
    if (const int draw = count(waiting); draw < count(draws_)) {
      Table& table = table_of(draw);
      if (table.levels.empty()) table.levels = stratified_levels(sampling_, work_.evaluator.stage(), draw);
      auto& by_result = waiting.emplace_back();
      for (const int point : points)
        by_result[position_at_level(table.running_sums, table.levels[point])].push_back(point);
    } else {
      if (!visit(1.0 * count(points) / sampling_.size)) return false;
      while (!waiting.empty() && waiting.back().empty()) waiting.pop_back();
      if (waiting.empty()) return true;
    }
    auto next = waiting.back().extract(waiting.back().begin());
    set_result(count(waiting) - 1, next.key());
    points = std::move(next.mapped());
  }
}

}  // namespace pfsddp::compiler
