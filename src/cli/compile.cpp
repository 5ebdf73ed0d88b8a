// pfsddp compile: the stage problems of both steps, as LP or MPS.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/out_folder.hpp"
#include "formats/stage_lp.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {
namespace {

using report::counted;

std::string_view extension_of(FileFormat format) {
  return format == FileFormat::lp ? ".lp" : ".mps";
}

bool is_chosen(const Options& options, const Stage& stage) {
  return !options.stage || *options.stage == stage.number;
}

// A stage with one outcome shows it whatever --outcome says, since a first stage so often has just one.
int outcome_in(const Options& options, const Stage& stage) {
  return stage.outcomes.size() == 1 ? 1 : options.outcome;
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
    const int outcome = has_choice ? outcome_in(options, stage) : options.outcome;
    if (is_chosen(options, stage) && outcome > count(stage.outcomes)) {
      return usage_error(fmt::format("--outcome is {}, but stage {} has {}", outcome, stage.number,
                                     counted(count(stage.outcomes), "outcome")));
    }
  }
  return std::nullopt;
}

std::vector<report::Listing> listings_of(const Options& options, const Problem& problem) {
  std::vector<report::Listing> listings;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (!is_chosen(options, stage)) continue;
    const int outcome = outcome_in(options, stage);
    for (const formats::Step step : {formats::Step::violation, formats::Step::cost}) {
      const formats::NamedLp program = formats::stage_lp(problem, t, outcome - 1, step);
      listings.push_back({stage.number, static_cast<int>(step), outcome,
                          options.format == FileFormat::lp ? lp_text(program) : mps_text(program)});
    }
  }
  return listings;
}

std::string file_name(int stage, int step, FileFormat format) {
  return fmt::format("stage-{}-step-{}{}", stage, step, extension_of(format));
}

// What a longer model left behind: the files of the stages after `last`.
std::vector<std::string> stale_files(const Options& options, int last) {
  std::vector<std::string> stale;
  std::error_code ignored;
  for (int stage = last + 1;
       std::filesystem::exists(*options.out / file_name(stage, 1, options.format), ignored); ++stage) {
    for (const int step : {1, 2}) stale.push_back(file_name(stage, step, options.format));
  }
  return stale;
}

// Moves each listing's text into a file.
std::optional<Diagnostic> write_listings(const Options& options, std::vector<report::Listing>& listings,
                                         int last) {
  OutFolder folder(*options.out);
  if (auto error = folder.prepare()) return error;
  for (report::Listing& listing : listings) {
    const std::string name = file_name(listing.stage, listing.step, options.format);
    if (auto error = folder.draft(name, std::exchange(listing.text, {}))) return error;
    listing.file = (*options.out / name).string();
  }
  return folder.publish(stale_files(options, last));
}

}  // namespace

void run_compile(const Options& options, Reply& reply) {
  if (!load_model(options, reply)) return;
  const Problem& problem = *reply.findings.problem;
  if (auto mistake = choice_mistake(options, problem)) return fail(options, reply, Exit::usage, *mistake);

  std::vector<report::Listing> listings = listings_of(options, problem);
  if (options.out) {
    if (auto error = write_listings(options, listings, problem.stages.back().number)) {
      return fail(options, reply, Exit::invalid, *error);
    }
    reply.text =
        fmt::format("Wrote {} to {}\n", counted(count(listings), "file"), printable(options.out->string()));
  } else if (!options.json) {
    for (const report::Listing& listing : listings)
      reply.text += (reply.text.empty() ? "" : "\n") + listing.text;
  }
  reply.findings.listings = std::move(listings);
}

}  // namespace pfsddp::cli
