// pfsddp solve: train, evaluate, report.
#include "app/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/job.hpp"
#include "cli/progress.hpp"
#include "report/names.hpp"
#include "report/totals.hpp"
#include "report/trace/narrator.hpp"

namespace pfsddp::cli {
namespace {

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

// Shows the progress or the trace while it trains.
void train(app::Solve& solve, const Options& options, const Problem& problem,
           const std::optional<SavedPolicy>& resumed, const std::optional<Guide>& guide, const Job& job) {
  ProgressDisplay display(is_terminal(stderr));
  Observer observer{.interrupted = was_interrupted,
                    .checkpoint_seconds = options.checkpoint.value_or(default_checkpoint_seconds)};
  if (!options.quiet && !options.trace) {
    observer.on_iteration = [&](const Iteration& iteration) { display.show(iteration); };
    observer.on_activity = [&](const Activity& activity) { display.show(activity); };
  }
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
  solve.train(observer, resumed ? &*resumed : nullptr, job.communicator(), guide ? &*guide : nullptr);
  display.finish();
  if (options.trace) narrate(narrator.closing());
}

}  // namespace

void run_solve(const Options& options, Reply& reply, Job& job) {
  catch_interrupts(!options.quiet);
  if (!job.join(reply)) return;
  std::optional<app::FittedPolicy> fitted;
  const app::Model model = load_model(options, reply, fitted);
  std::optional<app::StoredPolicy> older;
  std::optional<Guide> guide;
  if (options.warm_start)
    guide = guide_of(older.emplace(app::read_stored_policy(*options.warm_start)), model);
  std::optional<SavedPolicy> resumed;
  if (fitted) {
    resumed = std::move(fitted->policy);
    reply.findings.context.reuse = fitted->reuse;
    if (auto mistake = contradiction(options, *resumed, *model.problem))
      return reply.fail(Exit::usage, *mistake);
  }
  app::Solve solve(model, {options.settings, options.explain, results_request(options), job.leads()}, reply);

  if (!job.begin(reply, solve.engine_settings(), resumed, older ? &older->file : nullptr)) return;
  train(solve, options, *model.problem, resumed, guide, job);
  job.end();
  if (!job.leads()) return;
  resumed.reset();
  older.reset();
  solve.explain(was_interrupted);
  answer_with_result(options, reply);
  if (options.out && options.settings.method == Method::extensive && !reply.text.empty()) {
    reply.text += "\nThere is no policy.json: the extensive form has no cuts. --method pf saves one.\n";
  }
  solve.write(was_interrupted);
}

}  // namespace pfsddp::cli
