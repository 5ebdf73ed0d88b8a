#include "cli/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "formats/policy_json.hpp"
#include "mpi/world.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::cli {
namespace {

// Before any work, each rank sends lines that all must have alike. These name them, in order.
constexpr std::string_view subjects[] = {"version of pfsddp", "command",        "model or data",
                                         "set of options",    "resumed policy", "policy to start from"};

// The fingerprint forgives order and last digits. Ranks that differed in those would fall out of step.
std::string exact_digest(const Problem& problem) {
  Digest digest;
  digest.text(fingerprint(problem)).word(static_cast<int>(problem.measure));
  for (const double value : problem.initial_state) digest.number(value);
  for (const Stage& stage : problem.stages) {
    for (const Field field : {Field::column_lower, Field::column_upper, Field::row_lower, Field::row_upper,
                              Field::weight, Field::coefficient, Field::cost_coefficient}) {
      for (const double value : field_of(stage.base, field)) digest.number(value);
    }
    for (const Outcome& outcome : stage.outcomes) {
      for (const Change& change : outcome.changes) digest.word(change.position).number(change.value);
    }
  }
  return digest.hex();
}

template <class Value>
std::string setting_text(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return fmt::to_string(static_cast<int>(value));
  } else {
    return fmt::to_string(value);
  }
}

template <class Value>
std::string setting_text(const std::optional<Value>& value) {
  return value ? setting_text(*value) : "-";
}

std::string settings_text(const Settings& settings) {
  return std::apply([](const auto&... values) { return ((setting_text(values) + ' ') + ...); },
                    shared_by_ranks(settings));
}

// One byte for the exit code, then the terms, or else the first error.
Bytes greeting(const Reply& reply, const std::string& terms) {
  std::string text = PFSDDP_VERSION "\n" + terms;
  const std::vector<Diagnostic>& told = reply.findings.diagnostics;
  const auto error = std::ranges::find(told, Severity::error, &Diagnostic::severity);
  if (error != told.end()) {
    text = (error->span.file.empty() ? "" : error->span.file + ": ") + error->message;
  }
  text.insert(text.begin(), static_cast<char>(reply.exit));
  return {text.begin(), text.end()};
}

Exit exit_in(const Bytes& greeting) {
  return static_cast<Exit>(greeting.front());
}

// Why the leader, which is ready, cannot work with this rank.
Diagnostic disagreement(const Bytes& leader, const Bytes& other, int rank) {
  Diagnostic diagnostic{.code = "E807",
                        .help = "every rank must run the same command, and see the same files"};
  if (exit_in(other) != Exit::finished) {
    diagnostic.message =
        fmt::format("rank {} cannot start: {}", rank, std::string(other.begin() + 1, other.end()));
  } else {
    const auto line = std::count(leader.begin(), std::ranges::mismatch(leader, other).in1, '\n');
    diagnostic.message = fmt::format("rank {} has another {} than rank 0", rank, subjects[line]);
  }
  return diagnostic;
}

std::optional<Diagnostic> idleness(const Settings& settings, const Problem& problem, int ranks) {
  const auto warning = [](std::string message, std::string help) {
    return Diagnostic{.severity = Severity::warning,
                      .code = "W802",
                      .message = std::move(message),
                      .help = std::move(help)};
  };
  if (settings.plain)
    return warning("--plain keeps only one rank busy", "drop --plain, or run without mpirun");
  if (is_deterministic(problem)) {
    return warning("a model with one scenario leaves most ranks idle", "run it without mpirun");
  }
  const int slots = solver_slots(problem, settings);
  const int workers = ranks * std::max(settings.threads, 1);
  if (workers <= slots) return std::nullopt;
  return warning(fmt::format("there is work for only {} of the {} {}", slots, workers,
                             workers == ranks ? "ranks" : fmt::format("threads of the {} ranks", ranks)),
                 workers <= most_solver_slots
                     ? fmt::format("use --paths {}", workers)
                     : fmt::format("use at most {0} in all, with --paths {0}", most_solver_slots));
}

}  // namespace

// Ranks that have command lines of their own meet in any case: one of them may be waiting to solve.
Job::Job(const CommandLine& line)
    : communicator_(mpi::announced_communicator()),
      shared_(line.answer.empty() && line.options.command == Command::solve &&
              line.options.settings.method != Method::extensive && !line.options.trace),
      met_(communicator_.size == 1 || !(shared_ || mpi::has_own_command_line())) {}

bool Job::join(Reply& reply) {
  if (met_ || working_) return true;
  mpi::Joining joining = mpi::join();
  if (!joining.communicator) {
    met_ = true;
    lost_ = mpi::is_built_in();  // It may be missing on this machine alone.
    reply.fail(
        lost_ ? Exit::invalid : Exit::usage,
        {.code = "E808",
         .message =
             fmt::format("cannot run on {} ranks with Open MPI: {}", communicator_.size, joining.failure),
         .help = lost_ ? "install Open MPI on every machine, or run without mpirun"
                       : "run without mpirun, or install Open MPI and build again with -Dmpi=enabled"});
    return false;
  }
  communicator_ = std::move(*joining.communicator);
  working_ = true;
  return true;
}

bool Job::meet(Reply& reply, const std::string& terms) {
  if (!join(reply)) return false;
  met_ = true;
  const std::vector<Bytes> greetings = communicator_.share(greeting(reply, terms));
  const Bytes& leader = greetings.front();
  const auto other = std::ranges::find_if(greetings, [&](const Bytes& each) { return each != leader; });
  if (exit_in(leader) == Exit::finished && other == greetings.end()) return true;
  end();
  if (leads() && reply.exit == Exit::finished) {
    reply.fail(std::max(exit_in(*other), Exit::invalid),
               disagreement(leader, *other, static_cast<int>(other - greetings.begin())));
  }
  return false;
}

bool Job::begin(Reply& reply, const Settings& settings, const std::optional<SavedPolicy>& resumed,
                const formats::PolicyFile* warm_start) {
  if (met_) return true;
  const Problem& problem = *reply.findings.problem;
  const std::string terms =
      fmt::format("together\n{}\n{}\n{}\n{}", exact_digest(problem), settings_text(settings),
                  resumed ? formats::checksum(formats::card_of(problem, *resumed, {}), *resumed) : "",
                  warm_start != nullptr ? formats::checksum(warm_start->model, warm_start->policy) : "");
  if (!meet(reply, terms)) return false;
  if (auto warning = idleness(settings, problem, communicator_.size)) reply.add(*warning);
  return true;
}

void Job::end() {
  if (std::exchange(working_, false)) mpi::leave();
}

bool Job::part(Reply& reply) {
  if (!met_ && mpi::is_built_in()) {
    if (!meet(reply, "alone")) return false;
    end();
  }
  met_ = true;
  return leads();
}

}  // namespace pfsddp::cli
