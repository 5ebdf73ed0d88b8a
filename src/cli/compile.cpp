// pfsddp compile: the LPs of each stage, before training or with the cuts of a policy.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "app/export_mark.hpp"
#include "app/out_folder.hpp"
#include "app/policy_store.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/export.hpp"
#include "formats/write/oversize.hpp"
#include "formats/write/policy_lp.hpp"
#include "formats/write/stage_lp.hpp"
#include "lp/branch_and_cut.hpp"
#include "lp/solve_once.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {
namespace {

using report::counted;

constexpr int most_steps = 3;

std::string_view extension_of(FileFormat format) {
  return format == FileFormat::lp ? ".lp" : ".mps";
}

bool is_chosen(const Options& options, const Stage& stage) {
  return !options.stage || *options.stage == stage.number;
}

// A stage with one outcome shows it whatever --outcome says, since a first stage so often has just one.
int outcome_in(const Options& options, const Stage& stage) {
  return stage.outcomes.size() == 1 ? 1 : options.outcome.value_or(1);
}

std::optional<Diagnostic> option_mistake(const Options& options) {
  if (options.penalty) {
    return usage_error("--penalty applies only to --extensive and --format sof",
                       "for penalised stage problems, give --policy a policy of --method penalty");
  }
  if (options.settings.violation) {
    return usage_error("--violation applies only to --extensive",
                       "the measure shows only in the cuts, and a policy brings its own");
  }
  return std::nullopt;
}

std::optional<Diagnostic> choice_mistake(const Options& options, const Problem& problem) {
  const int first = problem.stages.front().number;
  const int last = problem.stages.back().number;
  if (options.stage && (*options.stage < first || *options.stage > last)) {
    return usage_error(
        fmt::format("--stage is {}, but the model's stages are {} to {}", *options.stage, first, last));
  }
  const bool has_choice = std::ranges::any_of(problem.stages, [&](const Stage& stage) {
    return is_chosen(options, stage) && stage.outcomes.size() > 1;
  });
  for (const Stage& stage : problem.stages) {
    const int outcome = has_choice ? outcome_in(options, stage) : options.outcome.value_or(1);
    if (is_chosen(options, stage) && outcome > count(stage.outcomes)) {
      return usage_error(fmt::format("--outcome is {}, but stage {} has {}", outcome, stage.number,
                                     counted(count(stage.outcomes), "outcome")));
    }
  }
  return std::nullopt;
}

// Joined stages have no cuts between them. That is an error for the one stage asked for, else a warning.
std::optional<Diagnostic> joined_stages(const Options& options, const Problem& problem,
                                        const SavedPolicy& policy) {
  std::vector<int> numbers;
  for (int t = 0; t < count(problem.stages); ++t) {
    if (is_chosen(options, problem.stages[t]) && formats::is_joined_to_next(problem, policy, t))
      numbers.push_back(problem.stages[t].number);
  }
  if (numbers.empty()) return std::nullopt;
  const std::string help = "train with --join 1 to get cuts for every stage";
  if (!options.stage) {
    return Diagnostic{
        .severity = Severity::warning,
        .code = "W821",
        .message = fmt::format("the policy joins stages, so these have no cuts and are left out: {}",
                               report::ranges(numbers)),
        .help = help};
  }
  int last = *options.stage - problem.stages.front().number;
  while (formats::is_joined_to_next(problem, policy, last)) ++last;
  const int through = problem.stages[last].number;
  return usage_error(
      fmt::format("stage {} has no cuts: the policy solves it in one LP with the stages up to {}",
                  *options.stage, through),
      fmt::format("use --stage {}, or {}", through, help));
}

// The search chooses the integers, and the LP that remains is solved and checked like any other.
std::optional<std::vector<double>> minimise_with(const lp::Program& program,
                                                 std::span<const lp::IntegerColumn> integers) {
  for (const bool cautious : {false, true}) {
    const lp::SearchResult found = lp::branch_and_cut(program, integers, {.cautious = cautious});
    if (found.status != lp::Status::optimal) continue;
    lp::Program fixed = program;
    for (int k = 0; k < count(integers); ++k)
      fixed.column_lower[integers[k].column] = fixed.column_upper[integers[k].column] = found.values[k];
    if (auto optimum = lp::solve_once(std::move(fixed))) return optimum;
  }
  return std::nullopt;
}

std::optional<std::vector<double>> minimise(const formats::NamedLp& named) {
  lp::Program program;
  std::vector<lp::IntegerColumn> integers;
  for (const formats::NamedColumn& column : named.columns) {
    const int j = program.add_column(column.lower, column.upper, column.cost);
    if (column.is_integer) integers.push_back({j});
  }
  for (const formats::NamedRow& row : named.rows) {
    std::vector<lp::Term> terms;
    terms.reserve(row.terms.size());
    for (const formats::Term& term : row.terms) terms.push_back({term.column.value, term.coefficient});
    program.add_row(row.relation == formats::Relation::at_most ? -infinity : row.right_hand_side,
                    row.relation == formats::Relation::at_least ? infinity : row.right_hand_side, terms);
  }
  return integers.empty() ? lp::solve_once(std::move(program)) : minimise_with(program, integers);
}

std::vector<formats::NamedLp> steps_of(const Problem& problem, const std::optional<SavedPolicy>& policy,
                                       int t, int outcome) {
  if (!policy) {
    return {formats::stage_lp(problem, t, outcome, formats::StageObjective::violation),
            formats::stage_lp(problem, t, outcome, formats::StageObjective::cost)};
  }
  if (formats::is_joined_to_next(problem, *policy, t)) return {};
  return formats::policy_lps(problem, *policy, t, outcome, minimise);
}

std::vector<report::Listing> listings_of(const Options& options, const Problem& problem,
                                         const std::optional<SavedPolicy>& policy) {
  std::vector<report::Listing> listings;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (!is_chosen(options, stage)) continue;
    const int outcome = outcome_in(options, stage);
    int step = 0;
    for (const formats::NamedLp& program : steps_of(problem, policy, t, outcome - 1)) {
      if (std::optional<Diagnostic> error = oversize_error(program)) {
        error->notes.insert(error->notes.begin(),
                            fmt::format("in step {} of stage {}", step + 1, stage.number));
        throw app::Failure{app::Cause::model, {std::move(*error)}};
      }
      listings.push_back({stage.number, ++step, outcome,
                          options.format == FileFormat::lp ? lp_text(program) : mps_text(program)});
    }
  }
  return listings;
}

std::string file_name(int stage, int step, FileFormat format) {
  return fmt::format("stage-{}-step-{}{}", stage, step, extension_of(format));
}

// What an earlier run left behind: further steps of the chosen stages, and the stages of a longer model.
std::vector<std::string> stale_files(const Options& options, const Problem& problem,
                                     const std::vector<report::Listing>& listings) {
  std::map<int, int> steps;  // That this run writes, by stage.
  for (const Stage& stage : problem.stages) {
    if (is_chosen(options, stage)) steps[stage.number] = 0;
  }
  for (const report::Listing& listing : listings) steps[listing.stage] = listing.step;
  std::error_code ignored;
  for (int stage = problem.stages.back().number + 1;
       std::filesystem::exists(*options.out / file_name(stage, 1, options.format), ignored); ++stage) {
    steps[stage] = 0;
  }
  std::vector<std::string> stale;
  for (const auto& [stage, written] : steps) {
    for (int step = written + 1; step <= most_steps; ++step)
      stale.push_back(file_name(stage, step, options.format));
  }
  return stale;
}

// The files that are sure to be written. How many steps a policy has shows only once its LPs are made.
void check_listing_names(const Options& options, const Problem& problem,
                         const std::optional<SavedPolicy>& policy, app::OverwriteGuard& guard) {
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (!is_chosen(options, stage) || (policy && formats::is_joined_to_next(problem, *policy, t))) continue;
    for (int step = 1; step <= (policy ? 1 : 2); ++step)
      guard.check(*options.out / file_name(stage.number, step, options.format));
  }
}

// Moves each listing's text into a file.
void write_listings(const Options& options, const Problem& problem, std::vector<report::Listing>& listings,
                    app::OverwriteGuard& guard) {
  app::OutFolder folder(*options.out);
  folder.prepare();
  for (report::Listing& listing : listings) {
    const std::string name = file_name(listing.stage, listing.step, options.format);
    folder.draft(name, std::exchange(listing.text, {}));
    listing.file = (*options.out / name).string();
  }
  folder.publish(guard, stale_files(options, problem, listings));
}

}  // namespace

void run_compile(const Options& options, Reply& reply) {
  if (options.extensive || options.format == FileFormat::sof) return run_export(options, reply);
  if (auto mistake = option_mistake(options)) return reply.fail(Exit::usage, *mistake);
  std::optional<SavedPolicy> policy;
  const app::Model model = load_model(options, reply, policy);
  require_exportable(model);
  const Problem& problem = *model.problem;
  if (auto mistake = choice_mistake(options, problem)) return reply.fail(Exit::usage, *mistake);
  if (policy && policy->frontier_price) {
    return reply.fail(
        Exit::usage,
        usage_error("--policy names a point of a frontier, whose stage problems cannot be written",
                    "give it a policy from `pfsddp solve`"));
  }
  if (policy) {
    if (auto joined = joined_stages(options, problem, *policy)) {
      if (options.stage) return reply.fail(Exit::usage, *joined);
      reply.add(*joined);
    }
  }

  app::OverwriteGuard guard(inputs_of(model, policy_read(options)), app::is_own_export);
  if (options.out) check_listing_names(options, problem, policy, guard);
  std::vector<report::Listing> listings = listings_of(options, problem, policy);
  // The plain output runs the listings together, to be read, and needs no marks.
  if (options.out || options.json) {
    for (report::Listing& listing : listings) listing.text = app::marked_text(listing.text);
  }
  if (options.out) {
    write_listings(options, problem, listings, guard);
    reply.text =
        fmt::format("Wrote {} to {}\n", counted(count(listings), "file"), printable(options.out->string()));
  } else if (!options.json) {
    for (const report::Listing& listing : listings)
      reply.text += (reply.text.empty() ? "" : "\n") + listing.text;
  }
  reply.findings.listings = std::move(listings);
}

}  // namespace pfsddp::cli
