// pfsddp compile --extensive and --format sof: the whole problem in one file.
#include "cli/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "app/export_mark.hpp"
#include "app/write_file.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "engine/run/solve.hpp"
#include "formats/write/oversize.hpp"
#include "formats/write/sof.hpp"
#include "formats/write/tree_lp.hpp"
#include "problem/without_cost.hpp"
#include "report/failure.hpp"
#include "report/size.hpp"
#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

using report::counted;
using report::figure;

// A file that is ready to be written, and what to say of it afterwards.
struct Export {
  std::function<void(const formats::TextSink&)> write{};
  std::string summary{};
};

// In the order of FileFormat.
constexpr std::array<std::string_view, 3> format_words{"lp", "mps", "sof"};
constexpr std::array<std::string_view, 3> extensions{".lp", ".mps", ".json"};

// Other programs tell a format by the file's name.
std::optional<Diagnostic> extension_mistake(const Options& options) {
  const std::string extension = options.out->extension().string();
  if (extension == ".gz")
    return usage_error("--out does not compress", "drop --out, and pipe the output to gzip");
  const auto named = std::ranges::find(extensions, extension) - extensions.begin();
  const auto chosen = static_cast<int>(options.format);
  if (named == count(extensions) || named == chosen) return std::nullopt;
  return usage_error(fmt::format("--out ends in {}, but the format is {}", extension, format_words[chosen]),
                     fmt::format("use --format {}, or another name", format_words[named]));
}

std::optional<Diagnostic> export_mistake(const Options& options) {
  const bool sof = options.format == FileFormat::sof;
  if (sof && options.extensive) {
    return usage_error("--extensive writes one LP, and --format sof a graph of stage problems",
                       "drop --extensive, or use --format lp or mps");
  }
  const char* part = options.stage ? "--stage" : options.policy ? "--policy" : "--outcome";
  if (options.stage || options.policy || options.outcome.value_or(1) != 1) {
    return usage_error(fmt::format("{} is for the stage problems, and {} writes the whole problem", part,
                                   sof ? "--format sof" : "--extensive"),
                       "drop one of the two");
  }
  if (options.settings.violation && (sof || options.penalty)) {
    return usage_error(fmt::format("--violation does not go with {}", sof ? "--format sof" : "--penalty"),
                       "a penalty prices the violation of every scenario alike");
  }
  return options.out ? extension_mistake(options) : std::nullopt;
}

std::optional<Diagnostic> target_error(const Options& options) {
  const fs::path& path = *options.out;
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || !path.has_filename())
    return app::write_error(path, "it is a folder, and here --out names a file");
  if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))
    return app::write_error(path, "it is not a regular file; drop --out to write to standard output");
  if (fs::equivalent(path, options.model, ignored)) return app::write_error(path, "it is the model itself");
  return std::nullopt;
}

Diagnostic tree_too_large(const Problem& problem, double size) {
  const auto amount = [](double number) {
    return std::isfinite(number) ? figure(number) : "more than 1e308";
  };
  return {.code = "E704",
          .message = fmt::format("the scenario tree has {} nodes, too many for --extensive",
                                 amount(tree_nodes(problem))),
          .notes = {fmt::format(
              "the extensive form would hold {} rows, columns and nonzeros together; the limit is {}",
              size > extensive_size_limit ? amount(size) : "too many", figure(extensive_size_limit))},
          .help = "use --format sof, which never builds the tree, or fewer stages or outcomes"};
}

// On false, the reply says why not.
bool find_least_violation(const Options& options, Reply& reply, formats::ViolationTerms& least) {
  const Problem& problem = *reply.findings.problem;
  if (!options.quiet && is_terminal(stderr))
    write_all(stderr, "Solving the extensive form for its least violation.\n");
  const Result result =
      solve(without_cost(problem), {.method = Method::extensive, .violation = options.settings.violation});
  if (result.stop == Stop::too_large) {
    reply.fail(Exit::invalid, tree_too_large(problem, 0));
    return false;
  }
  if (std::optional<Diagnostic> failure = report::failure_of(problem, result)) {
    failure->notes.emplace_back("so the least violation is unknown; --penalty X writes the LP without it");
    reply.fail(result.stop == Stop::infeasible ? Exit::no_solution : Exit::numerical_failure, *failure);
    return false;
  }
  // A mean of 0 is also a worst case of 0, which a solver's tolerance cannot blur in unlikely scenarios.
  if (result.evaluation->tiers.front().worst == 0) {
    least.worst = 0;
  } else if (is_deterministic(problem) || result.measure == ViolationMeasure::worst) {
    least.worst = result.violation_bound();
    least.expected = result.tiers.front().expected;
  } else {
    least.expected = result.violation_bound();
  }
  return true;
}

std::string penalty_sentence(double penalty) {
  return fmt::format("Its objective includes a penalty of {} per unit of weighted violation.\n",
                     figure(penalty));
}

std::string budget_sentence(const Problem& problem, const formats::ViolationTerms& least) {
  std::vector<std::string> budgets;
  if (least.worst) budgets.push_back(figure(*least.worst) + (is_deterministic(problem) ? "" : " at worst"));
  if (least.expected) budgets.push_back(figure(*least.expected) + " on average");
  return fmt::format("It holds the weighted violation to its least: {}.\n", joined(budgets));
}

std::optional<Export> extensive_form(const Options& options, Reply& reply) {
  const Problem& problem = *reply.findings.problem;
  if (const double size = formats::tree_lp_size(problem); size > extensive_size_limit) {
    reply.fail(Exit::invalid, tree_too_large(problem, size));
    return std::nullopt;
  }
  formats::ViolationTerms violation{.penalty = options.penalty};
  if (has_hard_rows(problem) && !options.penalty && !find_least_violation(options, reply, violation))
    return std::nullopt;

  formats::NamedLp program = formats::tree_lp(problem, violation);
  if (std::optional<Diagnostic> error = oversize_error(program)) {
    reply.fail(Exit::invalid, std::move(*error));
    return std::nullopt;
  }
  std::string summary =
      fmt::format("the extensive form, with {} and {}.\n", counted(count(program.rows), "row"),
                  counted(count(program.columns), "column"));
  if (const auto integers = std::ranges::count(program.columns, true, &formats::NamedColumn::is_integer))
    summary += fmt::format("It has {}.\n", counted(static_cast<double>(integers), "integer column"));
  if (has_hard_rows(problem))
    summary += options.penalty ? penalty_sentence(*options.penalty) : budget_sentence(problem, violation);
  const bool mps = options.format == FileFormat::mps;
  if (mps && problem.sense == Sense::maximize) summary += "MPS minimises, so the objective is negated.\n";
  return Export{[mps, program = std::move(program)](const formats::TextSink& sink) {
                  (mps ? formats::write_mps : formats::write_lp)(program, sink);
                },
                summary};
}

std::optional<Export> stochoptformat(const Options& options, Reply& reply) {
  const Problem& problem = *reply.findings.problem;
  const auto refuse = [&](Exit exit, Diagnostic diagnostic) {
    reply.fail(exit, std::move(diagnostic));
    return std::nullopt;
  };
  if (is_risk_averse(problem)) {
    return refuse(Exit::invalid,
                  {.code = "E820",
                   .message = "StochOptFormat cannot hold the model's `risk` measure",
                   .help = "use --extensive, which can; or export the model without it, and give the measure "
                           "to the other solver"});
  }
  if (has_hard_rows(problem) && !options.penalty) {
    return refuse(Exit::usage,
                  usage_error("StochOptFormat has one objective, so `hard` constraints need --penalty X",
                              "X is the price of a unit of weighted violation; --extensive needs none"));
  }
  if (auto error = formats::oversize_error(problem, options.penalty.value_or(0)))
    return refuse(Exit::invalid, *error);
  formats::PolicyGraph graph = formats::policy_graph(problem);
  if (const double size = size_of(graph, problem); size > formats::sof_size_limit) {
    return refuse(
        Exit::invalid,
        {.code = "E820",
         .message = fmt::format("the StochOptFormat file would hold {} items; the limit is {}", figure(size),
                                figure(formats::sof_size_limit)),
         .notes = {"outcomes that differ in their coefficients, or in which constraints apply, each "
                   "need a subproblem and a node"},
         .help = "use fewer stages or outcomes"});
  }
  if (const auto stage = std::ranges::find(graph, true, &formats::GraphStage::has_products);
      stage != graph.end()) {
    reply.add(
        {.severity = Severity::warning,
         .code = "W820",
         .message = fmt::format(
             "stage {} has over {} different matrices, so its random coefficients are written as products",
             problem.stages[stage - graph.begin()].number, formats::most_matrices),
         .help = "the format allows that, but SDDP.jl takes such a constraint for a quadratic one; use fewer "
                 "outcomes for it"});
  }
  int nodes = 0;
  for (const formats::GraphStage& stage : graph) nodes += count(stage.nodes);
  std::string summary = fmt::format("a policy graph of {}.\n", counted(nodes, "node"));
  if (problem.cycle) {
    summary += fmt::format("Its last stage leads back to stage {} with a probability of {}.\n",
                           problem.stages[problem.cycle->first].number, figure(problem.cycle->discount));
  }
  if (has_hard_rows(problem)) summary += penalty_sentence(*options.penalty);
  return Export{[&, graph = std::move(graph)](const formats::TextSink& sink) {
                  write_sof(problem, graph, options.model.stem().string(), options.penalty.value_or(0), sink);
                },
                summary};
}

}  // namespace

void require_exportable(const app::Model& model) {
  require_one_tier(model, "`compile`", "the files that it writes hold one weighted sum of violations",
                   "`solve --trace` shows the step of each priority; to export, leave out the priorities");
}

void run_export(const Options& options, Reply& reply) {
  if (auto mistake = export_mistake(options)) return reply.fail(Exit::usage, *mistake);
  if (auto error = options.out ? target_error(options) : std::nullopt)
    return reply.fail(Exit::invalid, *error);
  const app::Model model = load_model(options, reply);
  if (options.extensive && model.problem->cycle) {
    return reply.fail(
        Exit::invalid,
        report::endless_tree("--extensive", "use --format sof, which keeps the cycle, or drop `repeat`"));
  }
  require_exportable(model);
  app::OverwriteGuard guard(inputs_of(model), [](const fs::path& file) {
    return app::is_empty_file(file) || app::is_own_export(file);
  });
  if (options.out) guard.check(*options.out);
  const std::optional<Export> made =
      options.extensive ? extensive_form(options, reply) : stochoptformat(options, reply);
  if (!made) return;

  const app::Writer write = app::marked(std::cref(made->write));
  report::Listing listing{.stage = 0, .step = 0, .outcome = 0};
  if (options.out) {
    app::replace_file(*options.out, guard, write);
    listing.file = options.out->string();
    reply.text = fmt::format("Wrote {}: {}", printable(listing.file), made->summary) +
                 report::sample_note(*model.problem);
  } else {
    write([&](std::string_view text) { (options.json ? listing.text : reply.text) += text; });
  }
  reply.findings.listings.push_back(std::move(listing));
}

}  // namespace pfsddp::cli
