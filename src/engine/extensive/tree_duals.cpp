#include "engine/extensive/tree_duals.hpp"

namespace pfsddp::engine {

void replace_duals(const TreeDuals& tree_duals, Layers& layers) {
  constexpr int off_the_tree = -1;
  std::vector<int> parents{0};  // The number of each node in the layer before.
  for (int layer = 1, first_stage = 0; layer < count(layers); ++layer) {
    std::vector<int> numbers;
    for (ScenarioNode& node : layers[layer]) {
      int number = parents[node.parent];
      for (int part = 0; part < count(node.records) && number != off_the_tree; ++part) {
        const auto& known = tree_duals[first_stage + part];
        const auto found = known.find({number, node.outcome});
        number = found != known.end() ? found->second.number : off_the_tree;
        if (number == off_the_tree || found->second.duals.empty()) continue;
        node.records[part].duals = found->second.duals;
        node.records[part].state_values = found->second.state_values;
        node.records[part].changes = found->second.changes;
      }
      numbers.push_back(number);
    }
    parents = std::move(numbers);
    first_stage += count(layers[layer].front().records);
  }
}

}  // namespace pfsddp::engine
