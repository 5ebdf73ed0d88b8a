#include "report/html/page.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "report/failure.hpp"
#include "report/html/assets.hpp"
#include "report/html/parts.hpp"
#include "report/labels.hpp"
#include "report/names.hpp"
#include "report/size.hpp"
#include "report/summary.hpp"
#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::report::html {
namespace {

// For the content of an element. Line ends stay.
std::string escaped(std::string_view text) {
  std::string html;
  for (const char byte : text) {
    if (byte == '<') {
      html += "&lt;";
    } else if (byte == '&') {
      html += "&amp;";
    } else {
      html += byte;
    }
  }
  return html;
}

// Fills the {{holes}} in one pass, so that inserted text is never taken for a hole.
std::string filled(std::string_view text, const std::map<std::string_view, std::string>& fillings) {
  std::string whole;
  for (std::size_t open = 0; (open = text.find("{{")) != std::string_view::npos;) {
    const std::size_t close = text.find("}}", open);
    whole.append(text.substr(0, open)).append(fillings.at(text.substr(open + 2, close - open - 2)));
    text.remove_prefix(close + 2);
  }
  return whole.append(text);
}

std::vector<std::string> facts_of(const Problem& problem) {
  const ModelSize size = size_of(problem);
  std::vector<std::string> facts{counted(size.stages, "stage")};
  const auto add = [&](PerStage range, std::string_view noun, std::string_view ending = "") {
    if (range.max == 0) return;
    facts.push_back((range.min < range.max ? "up to " : "") + counted(range.max, noun).append(ending));
  };
  if (is_deterministic(problem)) {
    facts.emplace_back("deterministic");
  } else {
    add(size.outcomes, "outcome", " a stage");
  }
  add(size.states, "state");
  add(size.variables, "variable");
  add(size.hard_constraints, "hard constraint");
  return facts;
}

// By stage from 1. Labels that would take too much of the page are left out.
Json labels_json(const Problem& problem, const Page& page) {
  std::vector<std::string> labels;
  for (const Stage& stage : problem.stages) {
    if (stage.number > 0) labels.push_back(stage.label);
  }
  const Json json = json_strings(labels);
  return has_stage_labels(problem) && json.size() <= page.room.labels ? json : "null";
}

Json run_json(const Findings& findings, const Page& page) {
  const Problem& problem = *findings.problem;
  const Result& result = *findings.result;
  const std::optional<Evaluation>& evaluation = result.evaluation;
  const bool random = !is_deterministic(problem) || (evaluation && evaluation->scenarios > 1);
  const bool discounted =
      std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.discount != 1; });
  std::vector<std::string> tiers(tier_count(problem));
  for (int tier = 0; tier < count(tiers); ++tier) tiers[tier] = tier_name(problem, tier);
  return json_object({
      {"facts", json_strings(facts_of(problem))},
      {"settings", json_strings(page.settings)},
      {"simulated", json_bool(findings.context.simulated.has_value())},
      {"method", json_string(keyword(result.method))},
      {"measure", json_string(keyword(result.measure))},
      {"maximize", json_bool(problem.sense == Sense::maximize)},
      {"stages", json_number(findings.context.last_stage.value_or(problem.stages.back().number))},
      {"labels", labels_json(problem, page)},
      {"money", json_string(money_unit(problem))},
      {"iterations", json_number(result.iterations)},
      {"random", json_bool(random)},
      {"risk", json_bool(is_risk_averse(problem))},
      {"discounted", json_bool(discounted)},
      {"hard", json_bool(has_hard_rows(problem))},
      {"proven", json_bool(result.cost_bound_proven)},
      {"settled", json_bool(result.violation_settled())},
      {"tiers", json_strings(tiers)},
      {"scenarios", evaluation ? json_string(scenarios_text(*evaluation, findings.context)) : "null"},
  });
}

// `frame_size` is that of all the page but this.
Json data_json(const Findings& findings, const Page& page, std::size_t frame_size) {
  Json json = json_object({
      {"run", run_json(findings, page)},
      {"verdict", verdict_json(findings, page)},
      {"bounds", bounds_json(findings)},
      {"heatmap", heatmap_json(findings, page)},
      {"costs", costs_json(findings)},
      {"fans", fans_json(findings, page)},
      {"source", source_json(page)},
  });
  const std::size_t left = page.room.whole - std::min(page.room.whole, frame_size + json.size());
  return json.insert(json.size() - 1, R"(,"futures":)" + futures_json(findings, page, left));
}

// For a reader whose browser runs no scripts.
std::string plain_text(const Findings& findings) {
  if (const auto failure = failure_of(*findings.problem, *findings.result)) return render(*failure, false);
  Context context = findings.context;
  context.saved.clear();
  return summary_text(*findings.problem, *findings.result, context);
}

}  // namespace

std::string page_text(const Findings& findings, const Page& page) {
  const std::string summary = escaped(plain_text(findings));
  const std::size_t frame_size = frame.size() + style.size() + script.size() + summary.size();
  return filled(frame, {{"title", escaped(printable(page.title))},
                        {"version", std::string(version)},
                        {"summary", summary},
                        {"data", data_json(findings, page, frame_size)},
                        {"style", std::string(style)},
                        {"script", std::string(script)}});
}

}  // namespace pfsddp::report::html
