// Ctrl-C.
#pragma once

namespace pfsddp::cli {

// From now on the first Ctrl-C only sets was_interrupted(), and the second kills the process. SIGUSR1
// acts like the first: mpirun passes it on to the ranks, whereas it kills them on Ctrl-C.
void catch_interrupts(bool announce);

// Safe on any thread.
bool was_interrupted();

}  // namespace pfsddp::cli
