// Sorts the nodes of a policy graph into stages, of which the last ones may repeat.
#pragma once

#include "formats/read/sof/graph.hpp"

namespace pfsddp::reader::sof {

// Sets `layers` and `repeat_from`. Every successor of a layer's nodes is in the layer after it. Also adds up
// what the stages will hold, to refuse too much before it is built.
void find_layers(Graph& graph, bool has_cycle, const Place& place);

}  // namespace pfsddp::reader::sof
