#include "mpi/world.hpp"

#include <unistd.h>

#include <charconv>
#include <cstdlib>
#include <cstring>

#if PFSDDP_MPI
#include <dlfcn.h>
#include <mpi.h>

#include <limits>
#include <stdexcept>
#endif

namespace pfsddp::mpi {
namespace {

int environment_number(const char* name, int fallback) {
  if (const char* text = std::getenv(name)) std::from_chars(text, text + std::strlen(text), fallback);
  return fallback;
}

}  // namespace

bool is_built_in() {
  return PFSDDP_MPI != 0;
}

bool is_under_mpirun() {
  return environment_number("OMPI_COMM_WORLD_SIZE", 0) > 0;
}

bool has_own_command_line() {
  // mpirun makes each rank a process group.
  return environment_number("OMPI_NUM_APP_CTX", 1) > 1 && getpgrp() == getpid();
}

Communicator announced_communicator() {
  const int size = environment_number("OMPI_COMM_WORLD_SIZE", 1);
  if (size <= 1) return {};
  return {.rank = environment_number("OMPI_COMM_WORLD_RANK", 0), .size = size};
}

#if PFSDDP_MPI

namespace {

constexpr const char* soname = "libmpi.so.40";  // That of Open MPI 3 to 5.

// No call's status is read: by default, an error in MPI ends the job.
struct Library {
  decltype(&MPI_Init_thread) init_thread = nullptr;
  decltype(&MPI_Finalize) finalize = nullptr;
  decltype(&MPI_Comm_rank) comm_rank = nullptr;
  decltype(&MPI_Comm_size) comm_size = nullptr;
  decltype(&MPI_Allgather) allgather = nullptr;
  decltype(&MPI_Allgatherv) allgatherv = nullptr;
  MPI_Comm world = nullptr;
  MPI_Datatype byte = nullptr;
};

Library library;

template <class Pointer>
bool find(void* handle, const char* name, Pointer& pointer) {
  pointer = reinterpret_cast<Pointer>(dlsym(handle, name));
  return pointer != nullptr;
}

// On false, dlerror() says why.
bool load() {
  void* handle = dlopen(soname, RTLD_NOW | RTLD_GLOBAL);  // Global, because its plug-ins use its symbols.
  return handle != nullptr && find(handle, "MPI_Init_thread", library.init_thread) &&
         find(handle, "MPI_Finalize", library.finalize) && find(handle, "MPI_Comm_rank", library.comm_rank) &&
         find(handle, "MPI_Comm_size", library.comm_size) &&
         find(handle, "MPI_Allgather", library.allgather) &&
         find(handle, "MPI_Allgatherv", library.allgatherv) &&
         find(handle, "ompi_mpi_comm_world", library.world) && find(handle, "ompi_mpi_byte", library.byte);
}

std::vector<Bytes> all_gather(const Bytes& own, int ranks) {
  const std::uint64_t own_size = own.size();
  std::vector<std::uint64_t> sizes(ranks);
  library.allgather(&own_size, sizeof own_size, library.byte, sizes.data(), sizeof own_size, library.byte,
                    library.world);

  std::vector<int> counts(ranks);
  std::vector<int> starts(ranks);
  std::uint64_t total = 0;
  for (int rank = 0; rank < ranks; ++rank) {
    starts[rank] = static_cast<int>(total);
    counts[rank] = static_cast<int>(sizes[rank]);
    total += sizes[rank];
  }
  if (total > std::numeric_limits<int>::max()) {
    throw std::length_error("one exchange among the ranks exceeds 2 GB; use fewer --paths");
  }
  Bytes all(total);
  library.allgatherv(own.data(), static_cast<int>(own_size), library.byte, all.data(), counts.data(),
                     starts.data(), library.byte, library.world);

  std::vector<Bytes> messages(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    const auto first = all.begin() + starts[rank];
    messages[rank].assign(first, first + counts[rank]);
  }
  return messages;
}

}  // namespace

Joining join() {
  if (!load()) {
    const char* reason = dlerror();
    return {.failure = reason != nullptr ? reason : soname};
  }
  int provided = MPI_THREAD_SINGLE;
  library.init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) return {.failure = "it was built without support for threads"};
  Communicator communicator;
  library.comm_rank(library.world, &communicator.rank);
  library.comm_size(library.world, &communicator.size);
  communicator.share = [ranks = communicator.size](const Bytes& own) { return all_gather(own, ranks); };
  return {.communicator = std::move(communicator)};
}

void leave() {
  library.finalize();
}

#else

Joining join() {
  return {.failure = "this pfsddp was built without it"};
}

void leave() {}

#endif

}  // namespace pfsddp::mpi
