// pfsddp compare: every method on one model, side by side.
#include "engine/run/compare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/result_files.hpp"
#include "report/compare/figure.hpp"
#include "report/compare/labels.hpp"
#include "report/compare/table.hpp"
#include "report/compare/tables_csv.hpp"
#include "report/totals.hpp"

namespace pfsddp::cli {
namespace {

struct Output {
  const char* name;
  std::string_view opening;  // By which an earlier run's file is known.
  std::string (*text)(const Problem&, const Comparison&);
};

constexpr Output outputs[] = {
    {"comparison.csv", report::comparison_table_opening, report::methods_csv},
    {"comparison_violations.csv", report::comparison_table_opening, report::violations_csv},
    {"comparison_prices.csv", report::comparison_table_opening, report::price_errors_csv},
    {"comparison.svg", report::figure_opening, report::comparison_svg},
};

std::optional<Diagnostic> prepare_outputs(const OutFolder& folder, const Options& options) {
  if (auto error = prepare_results(folder, options)) return error;
  for (const Output& output : outputs) {
    const std::filesystem::path path = folder.path() / output.name;
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) continue;
    if (std::filesystem::is_regular_file(path, ignored) &&
        read_text(path).text.value_or("").starts_with(output.opening)) {
      continue;
    }
    Diagnostic error = write_error(path, "it exists, and is not a comparison by pfsddp");
    error.help = "give --out a folder of its own, or remove it";
    return error;
  }
  return std::nullopt;
}

// Without a comparison, an earlier one's files go: they would belie the summary.
std::optional<Diagnostic> publish_outputs(OutFolder& folder, const report::Findings& findings) {
  std::vector<std::string> stale;
  for (const Output& output : outputs) {
    if (!findings.comparison) {
      stale.emplace_back(output.name);
    } else if (auto error = folder.draft(output.name, output.text(*findings.problem, *findings.comparison))) {
      return error;
    }
  }
  if (auto error = folder.draft("summary.json", json_text(findings))) return error;
  return folder.publish(stale);
}

Comparison run_methods(const Options& options, const Problem& problem) {
  std::optional<Progress> progress;
  ComparisonObserver observer{.interrupted = was_interrupted};
  if (!options.quiet) {
    observer.on_start = [&](const Contender& row, int turn, int turns) {
      if (progress) progress->finish();
      progress.emplace(is_terminal(stderr), problem);
      write_all(stderr, fmt::format("[{}/{}] {}\n", turn, turns, report::label_of(row)));
    };
    observer.on_iteration = [&](const Iteration& iteration) { progress->show(iteration); };
  }
  Comparison comparison = compare(problem, options.settings, options.penalties, observer);
  if (progress) progress->finish();
  return comparison;
}

// The result that leaves nothing to compare, or null.
const Result* fatal_result(const Comparison& comparison) {
  if (const Result* result = refutation(comparison)) return result;
  const std::optional<Result>& pf = comparison.pf().result;
  const bool all_failed =
      pf && pf->stop == Stop::numerical_failure && std::ranges::none_of(comparison.rows, evaluation_of);
  return all_failed ? &*pf : nullptr;
}

}  // namespace

void run_compare(const Options& options, Reply& reply) {
  if (options.settings.simulations == 0) {
    return fail(options, reply, Exit::usage,
                usage_error("--simulations 0 skips the evaluation, which leaves nothing to compare",
                            "give it 1 or more, or drop it"));
  }
  catch_interrupts(!options.quiet);
  if (!load_model(options, reply)) return;
  std::optional<OutFolder> folder;
  std::optional<Diagnostic> error;
  if (options.out) error = prepare_outputs(folder.emplace(*options.out), options);
  if (error) return fail(options, reply, Exit::invalid, *error);

  report::Findings& findings = reply.findings;
  Comparison comparison = run_methods(options, *findings.problem);
  if (const Result* fatal = fatal_result(comparison)) {
    findings.result = *fatal;
    answer_with_result(options, reply);
  } else {
    reply.exit = comparison.interrupted ? Exit::interrupted : Exit::finished;
    reply.text = report::comparison_text(*findings.problem, comparison);
    findings.comparison = std::move(comparison);
  }
  if (folder) error = publish_outputs(*folder, findings);
  if (error) fail(options, reply, Exit::invalid, *error);
}

}  // namespace pfsddp::cli
