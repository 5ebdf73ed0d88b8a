#include "formats/read/lower/sample.hpp"

#include "formats/read/lower/merge.hpp"
#include "problem/latin_hypercube.hpp"

namespace pfsddp::reader {
namespace {

std::size_t count_nodes(const Sketch& sketch) {
  std::size_t nodes = 0;
  for (const Period& period : sketch.periods) nodes += period.distributions.size();
  return nodes;
}

}  // namespace

void sample_outcomes(Sketch& sketch, const Sampling& sampling) {
  bool has_changed = false;
  for (int t = 0; t < count(sketch.periods); ++t) {
    std::vector<double> levels;
    for (std::vector<Realization>& distribution : sketch.periods[t].distributions) {
      if (count(distribution) <= sampling.size) continue;
      if (levels.empty()) levels = stratified_levels(sampling, t + 1, 0);
      const std::vector<int> picked = outcomes_at_levels(distribution, levels);
      distribution.clear();
      for (const int outcome : picked) distribution.push_back({outcome, 1});
      has_changed = true;
    }
  }
  if (!has_changed) return;
  sketch.is_sampled = true;
  const std::size_t nodes = count_nodes(sketch);
  merge_equals(sketch);
  if (!sketch.scenarios.empty() && count_nodes(sketch) < nodes)
    throw Refusal{diagnose(flaw::sampled_nodes, {}), true};
}

}  // namespace pfsddp::reader
