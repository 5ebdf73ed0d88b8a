// The processes that mpirun started, as a Communicator. The only folder that knows MPI.
#pragma once

#include <optional>
#include <string>

#include "engine/parallel/communicator.hpp"

namespace pfsddp::mpi {

bool is_built_in();

// This process's rank and the number of ranks, as mpirun announces them. It loads nothing, and cannot share.
Communicator announced_communicator();

struct Joining {
  std::optional<Communicator> communicator{};
  std::string failure{};  // Why there is none.
};

// Loads Open MPI and waits for the other ranks. Once in a process, on the thread that will share.
Joining join();

// After a successful join, waits until every rank has left. A rank that exits without leaving makes mpirun
// end the whole job.
void leave();

}  // namespace pfsddp::mpi
