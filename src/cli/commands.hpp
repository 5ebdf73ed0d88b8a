// The commands, and what they share.
#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"
#include "problem/scenario.hpp"
#include "report/document.hpp"

namespace pfsddp::cli {

enum class Exit {
  finished = 0,
  invalid = 1,
  usage = 2,
  no_solution = 3,
  numerical_failure = 4,
  interrupted = 130
};

// A command's answer. Only main() prints it, so standard output gets one document whatever happens.
struct Reply {
  Exit exit = Exit::finished;
  std::string text{};           // The output without --json.
  report::Findings findings{};  // The output with it.
};

class Job;

void run_check(const Options& options, Reply& reply);
void run_compile(const Options& options, Reply& reply);
void run_solve(const Options& options, Reply& reply, Job& job);
void run_simulate(const Options& options, Reply& reply);
void run_compare(const Options& options, Reply& reply);
void run_new(const Options& options, Reply& reply);

// Shows the diagnostic at once, and keeps it for the document.
void tell(const Options& options, Reply& reply, Diagnostic diagnostic);

void fail(const Options& options, Reply& reply, Exit exit, Diagnostic diagnostic);

// Compiles the model into `reply.findings.problem`. On false, the reply says why not.
bool load_model(const Options& options, Reply& reply);

// Compiles it again, with the further outcomes that --scenarios needs. On false, the reply says why not.
bool load_scenarios(const Options& options, Reply& reply, std::vector<Scenario>& scenarios);

// Sets the exit code, and the summary or the error, from `reply.findings.result`.
void answer_with_result(const Options& options, Reply& reply);

}  // namespace pfsddp::cli
