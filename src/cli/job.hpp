// This process's part in an mpirun job. Without mpirun, it is the leader of a job of one.
//
// Rank 0 leads: it alone prints, writes, and gives the exit code. Before shared work the ranks meet once,
// also those that have already failed, so that none is left waiting. A job can start MPI only once, so a
// command that the leader runs alone leaves it for a later one.
#pragma once

#include <optional>
#include <string>

#include "cli/commands.hpp"
#include "engine/parallel/communicator.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::cli {

class Job {
 public:
  explicit Job(const CommandLine& line);

  // Whether the command is one that ranks share.
  [[nodiscard]] bool is_shared() const { return shared_; }

  [[nodiscard]] bool leads() const { return communicator_.rank == 0; }

  // What to give the engine. Null unless ranks are at work together, between `begin` and `end`.
  [[nodiscard]] const Communicator* communicator() const { return working_ ? &communicator_ : nullptr; }

  // Waits for the others. Call it before any file is read, since the leader may still be writing that file in
  // an earlier command of a script. On false, the reply says why MPI cannot start.
  bool join(Reply& reply);

  // Meets the others to solve `reply.findings.problem`. On false, the leader's reply says why not.
  bool begin(Reply& reply, const Settings& settings, const std::optional<SavedPolicy>& resumed,
             const formats::PolicyFile* warm_start);
  void end();

  // Meets the others, if that is still to do, only to part: the reply is a failure, or the leader works
  // alone. Returns whether this process is to go on.
  bool part(Reply& reply);

  // Whether a failure here is one that the leader cannot hear of. This process must then report it itself.
  [[nodiscard]] bool is_cut_off() const { return working_ || lost_; }

 private:
  bool meet(Reply& reply, const std::string& terms);

  Communicator communicator_;
  bool shared_;
  bool met_;
  bool working_ = false;
  bool lost_ = false;
};

}  // namespace pfsddp::cli
