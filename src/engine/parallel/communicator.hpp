// Several processes, or ranks, that share one run.
//
// Each runs the whole algorithm and holds the whole policy, but solves only its share of the LPs, and
// receives the results of the rest. So all reach the numbers that one process would.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace pfsddp {

using Bytes = std::vector<std::uint8_t>;

struct Communicator {
  int rank = 0;
  int size = 1;
  // An all-gather: waits until every rank has called it, and returns what each gave, by rank. It is called on
  // the thread that started the run.
  std::function<std::vector<Bytes>(const Bytes&)> share{};
};

}  // namespace pfsddp
