// The processes that mpirun started, as a Communicator. The only folder that knows MPI.
#pragma once

#include <optional>
#include <string>

#include "engine/parallel/communicator.hpp"

namespace pfsddp::mpi {

bool is_built_in();

// Whether mpirun started this process, or a script that runs it. That may be with a single rank.
bool is_under_mpirun();

// Whether mpirun was given several command lines, as in `-n 1 A : -n 1 B`, and this process is the whole of
// its rank and no step of a script.
bool has_own_command_line();

// This process's rank and the number of ranks, as mpirun announces them. It loads nothing, and cannot share.
Communicator announced_communicator();

struct Joining {
  std::optional<Communicator> communicator{};
  std::string failure{};  // Why there is none.
};

// Loads Open MPI and waits for the other ranks. A rank can do so only once in a job, even if it is a script
// that runs several processes. Call it on the thread that will share.
Joining join();

// After a successful join, waits until every rank has left. A rank that exits without leaving makes mpirun
// end the whole job.
void leave();

}  // namespace pfsddp::mpi
