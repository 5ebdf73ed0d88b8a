// pfsddp solve: train, evaluate, report.
#include "engine/run/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/job.hpp"
#include "cli/page.hpp"
#include "cli/policy_store.hpp"
#include "cli/progress.hpp"
#include "cli/result_files.hpp"
#include "engine/run/explain.hpp"
#include "report/names.hpp"
#include "report/totals.hpp"
#include "report/trace/narrator.hpp"
#include "report/why/reasons.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

using report::keyword;

int most_joined(const SavedPolicy& policy, const Problem& problem) {
  int most = count(problem.stages) - policy.futures.back().stage;
  for (int k = 1; k < count(policy.futures); ++k) {
    most = std::max(most, policy.futures[k].stage - policy.futures[k - 1].stage);
  }
  return most;
}

// Cuts mean nothing under another method, measure or penalty, and there are none between joined stages.
std::optional<Diagnostic> contradiction(const Options& options, const SavedPolicy& policy,
                                        const Problem& problem) {
  const auto mistake = [](const std::string& given, const std::string& saved) {
    return usage_error(
        fmt::format("{} contradicts the resumed policy, which was trained with {}", given, saved),
        "drop that option, or drop --resume to train a new policy");
  };
  const Settings& settings = options.settings;
  const std::string method = fmt::format("--method {}", keyword(policy.method));
  if (options.method && *options.method != policy.method) {
    return mistake(fmt::format("--method {}", keyword(*options.method)), method);
  }
  if (options.penalty && (policy.method != Method::penalty || *options.penalty != policy.penalty)) {
    return mistake(fmt::format("--penalty {}", *options.penalty),
                   policy.method == Method::penalty ? fmt::format("--penalty {}", policy.penalty) : method);
  }
  if (settings.violation && *settings.violation != policy.measure) {
    return mistake(fmt::format("--violation {}", keyword(*settings.violation)),
                   fmt::format("--violation {}", keyword(policy.measure)));
  }
  const int joined = most_joined(policy, problem);
  if (joined > settings.join.value_or(settings.plain ? 1 : joined)) {
    return mistake(settings.join   ? fmt::format("--join {}", *settings.join)
                   : options.trace ? "--trace"
                                   : "--plain",
                   fmt::format("{} stages in one LP", joined));
  }
  return std::nullopt;
}

// A trace is a result, and goes to standard output unless a document needs that.
std::FILE* trace_stream(const Options& options) {
  return options.json ? stderr : stdout;
}

report::Narrator narrator_for(const Options& options, const Problem& problem,
                              const std::optional<SavedPolicy>& resumed) {
  return {problem, resumed ? resumed->method : options.settings.method,
          resumed ? resumed->measure : options.settings.violation.value_or(problem.measure),
          uses_color(options, trace_stream(options))};
}

Result train(const Options& options, Reply& reply, const std::optional<SavedPolicy>& resumed,
             const Job& job) {
  const Problem& problem = *reply.findings.problem;
  const bool terminal = is_terminal(stderr);
  Progress progress(terminal, problem);
  Observer observer{.interrupted = was_interrupted,
                    .checkpoint_seconds = options.checkpoint.value_or(default_checkpoint_seconds)};
  if (!options.quiet) observer.on_iteration = [&](const Iteration& iteration) { progress.show(iteration); };
  report::Narrator narrator = narrator_for(options, problem, resumed);
  bool unread = false;  // The trace's reader has gone, as when a pager is closed.
  const auto narrate = [&](const std::string& text) {
    unread = unread || !write_all(trace_stream(options), text);
  };
  if (options.trace) {
    narrate(narrator.opening());
    observer.on_trace = [&](const trace::Event& event) { narrate(narrator.tell(event)); };
    observer.on_iteration = [&](const Iteration& iteration) { narrate(narrator.tell(iteration)); };
    observer.interrupted = [&] { return unread || was_interrupted(); };
  }
  bool failing = false;  // A run of failures is told once.
  if (options.out && job.leads()) {
    observer.on_checkpoint = [&](const SavedPolicy& policy) {
      const std::optional<Diagnostic> error = save_policy(options, problem, policy);
      if (error && !failing) {
        if (terminal && !options.quiet) write_all(stderr, "\n");  // Ends the live line.
        tell(options, reply,
             {.severity = Severity::warning,
              .code = "W801",
              .message = "a checkpoint failed: " + error->message,
              .help = "training goes on, and tries again at the next one"});
      }
      failing = error.has_value();
    };
  }
  Settings settings = options.settings;
  settings.communicator = job.communicator();
  settings.best_duals = options.out.has_value();
  Result result = solve(problem, settings, observer, resumed ? &*resumed : nullptr);
  progress.finish();
  if (options.trace) narrate(narrator.closing());
  return result;
}

void add_explanation(const Options& options, report::Findings& findings) {
  if (options.explain == 0 || findings.result->stop == Stop::interrupted) return;
  findings.context.explanation =
      explain(*findings.problem, options.settings, *findings.result, options.explain, was_interrupted);
  findings.context.explained_in_full = options.explain.has_value();
}

// Leaves this run's policy in --out, or else none, but never takes away the one that the run began with.
std::optional<Diagnostic> settle_policy(const Options& options, report::Findings& findings) {
  const fs::path path = *options.out / policy_name;
  const Result& result = *findings.result;
  if (result.policy) {
    if (auto error = save_policy(options, *findings.problem, *result.policy)) return error;
    findings.context.saved = path.string();
    return std::nullopt;
  }
  std::error_code error;
  if (options.policy && fs::equivalent(path, policy_path(options), error)) return std::nullopt;
  fs::remove(path, error);
  return error ? std::optional(write_error(path, error.message())) : std::nullopt;
}

}  // namespace

void run_solve(const Options& options, Reply& reply, Job& job) {
  catch_interrupts(!options.quiet);
  if (!load_model(options, reply)) return;
  std::optional<SavedPolicy> resumed;
  if (options.policy) {
    resumed = load_policy(options, reply);
    if (!resumed) return;
    if (auto mistake = contradiction(options, *resumed, *reply.findings.problem)) {
      return fail(options, reply, Exit::usage, *mistake);
    }
  }
  std::optional<OutFolder> folder;
  report::html::Page page;
  if (options.out && job.leads()) {
    if (auto error = prepare_results(folder.emplace(*options.out), options)) {
      return fail(options, reply, Exit::invalid, *error);
    }
    page = begin_page(options, *reply.findings.problem);
  }

  if (!job.begin(options, reply, resumed)) return;
  reply.findings.result = train(options, reply, resumed, job);
  job.end();
  if (!job.leads()) return;
  resumed.reset();
  // The policy goes first and alone: it took the longest, and the tables can be had again from it.
  std::optional<Diagnostic> error = folder ? settle_policy(options, reply.findings) : std::nullopt;
  add_explanation(options, reply.findings);
  answer_with_result(options, reply);
  if (!folder) return;
  if (options.settings.method == Method::extensive && !reply.text.empty()) {
    reply.text += "\nThere is no policy.json: a single LP has no cuts. --method pf saves one.\n";
  }
  if (!error) {
    if (const std::optional<Explanation>& why = reply.findings.context.explanation)
      page.reasons = report::passages_of(*reply.findings.problem, *reply.findings.result, *why);
    const std::string text = solved_page(options, *folder, reply.findings, std::move(page));
    reply.findings.result->policy.reset();  // Frees room for the tables.
    error = publish_results(*folder, reply.findings, {}, text);
  }
  if (error) fail(options, reply, Exit::invalid, *error);
}

}  // namespace pfsddp::cli
