// pfsddp solve: train, evaluate, report.
#include "engine/solve.hpp"

#include <fstream>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/out_folder.hpp"
#include "cli/progress.hpp"
#include "report/failure.hpp"
#include "report/summary.hpp"
#include "report/tables.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* summary_name = "summary.json";

Exit exit_of(Stop stop) {
  switch (stop) {
    case Stop::interrupted:
      return Exit::interrupted;
    case Stop::infeasible:
    case Stop::unbounded:
      return Exit::no_solution;
    case Stop::numerical_failure:
      return Exit::numerical_failure;
    case Stop::too_large:
      return Exit::invalid;
    default:
      return Exit::finished;
  }
}

bool is_result_table(const fs::path& path) {
  std::string opening(report::table_opening.size(), ' ');
  std::ifstream(path, std::ios::binary).read(opening.data(), count(opening));
  return opening == report::table_opening;
}

// What stands where a result is to go. A model's own data may well be called costs.csv.
std::optional<Diagnostic> obstacle_in(const fs::path& folder) {
  std::error_code ignored;
  if (fs::is_directory(folder / summary_name, ignored))
    return write_error(folder / summary_name, "it is a folder");
  const bool holds_results = fs::exists(folder / summary_name, ignored);
  for (const report::Table table : report::all_tables) {
    const fs::path path = folder / file_name(table);
    if (fs::is_directory(path, ignored)) return write_error(path, "it is a folder");
    if (!holds_results && fs::is_regular_file(path, ignored) && !is_result_table(path)) {
      Diagnostic error = write_error(path, "it exists, and is not a result of pfsddp");
      error.help = "give --out a folder of its own, or remove the file";
      return error;
    }
  }
  return std::nullopt;
}

// The summary comes last, so whoever sees a new one finds the tables that go with it.
std::optional<Diagnostic> write_results(OutFolder& folder, const report::Findings& findings) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  std::vector<std::string> stale;
  for (const report::Table table : report::all_tables) {
    const std::string name(file_name(table));
    if (!evaluation) {
      stale.push_back(name);
    } else if (auto error = folder.draft(name, csv_text(table, *findings.problem, *evaluation))) {
      return error;
    }
  }
  if (auto error = folder.draft(summary_name, json_text(findings))) return error;
  return folder.publish(stale);
}

Result solve_with_progress(const Options& options, const Problem& problem) {
  Progress progress(is_terminal(stderr));
  Observer observer{.interrupted = was_interrupted};
  if (!options.quiet) observer.on_iteration = [&](const Iteration& iteration) { progress.show(iteration); };
  Result result = solve(problem, options.settings, observer);
  progress.finish();
  return result;
}

}  // namespace

void run_solve(const Options& options, Reply& reply) {
  catch_interrupts(!options.quiet);
  if (!load_model(options, reply)) return;
  const Problem& problem = *reply.findings.problem;

  std::optional<OutFolder> folder;
  if (options.out) {
    std::optional<Diagnostic> error = folder.emplace(*options.out).prepare();
    if (!error) error = obstacle_in(*options.out);
    if (error) return fail(options, reply, Exit::invalid, *error);
  }

  const Result& result = reply.findings.result.emplace(solve_with_progress(options, problem));
  reply.exit = exit_of(result.stop);
  if (auto failure = report::failure_of(problem, result)) {
    tell(options, reply, *failure);
  } else {
    reply.text = report::summary_text(problem, result, uses_color(options, stdout));
  }
  if (!folder) return;
  if (auto error = write_results(*folder, reply.findings)) fail(options, reply, Exit::invalid, *error);
}

}  // namespace pfsddp::cli
