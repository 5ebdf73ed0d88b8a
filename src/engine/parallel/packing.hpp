// Stage results as messages between the ranks, which all run the same binary.
#pragma once

#include <vector>

#include "engine/parallel/communicator.hpp"
#include "engine/stage/stage_solver.hpp"

namespace pfsddp::engine {

Bytes pack(const std::vector<StageResult*>& results);
void unpack(const Bytes& message, const std::vector<StageResult*>& results);

}  // namespace pfsddp::engine
