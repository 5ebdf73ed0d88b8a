// The run in totals: its bounds by iteration, its violations, and its cost by part.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/html/parts.hpp"
#include "report/names.hpp"
#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::report::html {
namespace {

constexpr int most_iterations = 600;  // Of all, and again of those that evaluated the policy.
constexpr int most_parts = 8;         // As many as there are colours that everyone can tell apart.
constexpr int most_cost_stages = 1500;

// The policy's last figures, of the kind that the bounds are of.
Json final_json(const Findings& findings) {
  const Result& result = *findings.result;
  if (!result.evaluation) return "null";
  const Evaluation& last = *result.evaluation;
  const bool worst = result.measure == ViolationMeasure::worst;
  const double half_width = last.penalized_cost ? last.penalized_half_width : last.cost_half_width;
  return json_object(
      {{"cost", json_number(last.penalized_cost.value_or(last.cost), 13)},
       {"costHalfWidth", last.exact ? "null" : json_number(half_width)},
       {"violation", json_number(worst ? last.tiers.front().worst : last.tiers.front().expected)},
       {"violationHalfWidth", last.exact || worst ? "null" : json_number(last.tiers.front().half_width)},
       {"exact", json_bool(last.exact)},
       {"apart", json_bool(is_mean_under_risk(*findings.problem, last))}});
}

// A cell is [stage, mean, largest, chance in words, probability, weighted mean], and then the largest that
// the search for the worst path found, if that is more. If only the search found any, `largest` is 0.
Json map_json(const Findings& findings, const Page& page, const std::vector<Violation>& violations) {
  const Problem& problem = *findings.problem;
  std::vector<Json> rows;
  std::size_t used = 0;
  for (const Violation& violation : violations) {
    std::vector<Json> cells;
    for (const StageViolation& in_stage : violation.stages) {
      const StageStatistics& stage =
          findings.result->evaluation->stages[in_stage.stage - problem.stages.front().number];
      std::vector<Json> cell{json_number(in_stage.stage),
                             json_number(in_stage.amount.mean, 6),
                             json_number(in_stage.search_only ? 0 : in_stage.amount.max, 6),
                             json_string(percent(in_stage.probability)),
                             json_number(in_stage.probability, 3),
                             json_number(stage.weighted_violation[in_stage.row], 6)};
      if (in_stage.search_max) cell.push_back(json_number(in_stage.search_max, 6));
      cells.push_back(json_array(cell));
    }
    const auto mean = [&](const std::string& text) {
      return json_string(violation.search_only ? "-" : text);
    };
    std::string name = name_of(problem, violation.entity);
    if (tier_count(problem) > 1 && symbol_of(problem, violation.entity).kind == SymbolKind::hard)
      name += fmt::format(" ({})", tier_name(problem, problem.entities[violation.entity].tier));
    Json row = json_object({{"name", json_string(name)},
                            {"place", place_json(page, symbol_of(problem, violation.entity).origin)},
                            {"unit", json_string(symbol_of(problem, violation.entity).unit)},
                            {"largest", json_string(figure(violation.largest))},
                            {"total", mean(figure(violation.total))},
                            {"weighted", mean(figure(violation.weighted))},
                            {"chance", mean(percent(violation.probability))},
                            {"cells", json_array(cells)}});
    used += row.size();
    if (used > page.room.violations) break;
    rows.push_back(std::move(row));
  }
  return json_object({{"rows", json_array(rows)}, {"violated", json_number(count(violations))}});
}

struct Part {
  std::string name{};
  std::vector<EntityIndex> members{};
  double total = 0;
};

// Largest first. Indices are summed, as in the summary, unless there is room for them or nothing else to
// show.
std::vector<Part> parts_of(const Problem& problem, const Evaluation& evaluation) {
  const std::vector<CostPart> all = cost_parts_of(problem, evaluation);
  const auto symbol = [&](const CostPart& part) { return problem.entities[part.entity].symbol; };
  const bool apart = count(all) <= most_parts || symbol(all.front()) == symbol(all.back());
  std::vector<Part> parts;
  for (const CostPart& part : all) {
    const std::string name = apart ? name_of(problem, part.entity) : symbol_of(problem, part.entity).name;
    if (parts.empty() || parts.back().name != name) parts.push_back({name});
    parts.back().members.push_back(part.entity);
    parts.back().total += part.value;
  }
  std::ranges::stable_sort(parts, std::greater{}, [](const Part& part) { return std::abs(part.total); });
  if (count(parts) <= most_parts) return parts;
  Part& rest = parts[most_parts - 1];
  rest.name = fmt::format("{} more", count(parts) - most_parts + 1);
  for (const Part& part : std::span(parts).subspan(most_parts)) {
    rest.total += part.total;
    rest.members.insert(rest.members.end(), part.members.begin(), part.members.end());
  }
  parts.resize(most_parts);
  return parts;
}

// The undiscounted mean in each stage from 1.
Json by_stage_json(const Findings& findings, const Part& part) {
  const Problem& problem = *findings.problem;
  const Evaluation& evaluation = *findings.result->evaluation;
  if (count(problem.stages) > most_cost_stages) return "null";
  IndexedVector<EntityIndex, char> belongs(problem.entities.size());
  for (const EntityIndex member : part.members) belongs[member] = 1;
  std::vector<Json> means;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    double mean = 0;
    for (int k = 0; k < count(stage.cost_parts); ++k) {
      if (belongs[stage.cost_parts[k]] != 0) mean += evaluation.stages[t].cost_parts[k].mean;
    }
    if (stage.number > 0 && stage.number <= findings.context.last_stage.value_or(stage.number))
      means.push_back(json_number(mean, 6));
  }
  return json_array(means);
}

}  // namespace

// A row is [iteration, cost bound, policy's cost, violation bound, policy's violation, cost bound as
// printed].
Json bounds_json(const Findings& findings) {
  const std::vector<Iteration>& history = findings.result->history;
  if (history.empty()) return "null";
  const auto evaluated = [](const Iteration& iteration) { return iteration.cost.has_value(); };
  const int stride = 1 + (count(history) - 1) / most_iterations;
  const int evaluated_stride =
      1 + static_cast<int>(std::ranges::count_if(history, evaluated)) / most_iterations;
  std::vector<Json> rows;
  int evaluations = 0;
  for (int k = 0; k < count(history); ++k) {
    const Iteration& at = history[k];
    const bool wanted = evaluated(at) && evaluations++ % evaluated_stride == 0;
    if (!wanted && k % stride != 0 && k + 1 < count(history)) continue;
    rows.push_back(json_array({json_number(at.number), json_number(at.cost_bound, 13),
                               json_number(at.cost, 13), json_number(at.violation_bound()),
                               json_number(at.violation), json_number(at.cost_bound_then, 13)}));
  }
  return json_object({{"rows", json_array(rows)},
                      {"thinned", json_bool(rows.size() < history.size())},
                      {"final", final_json(findings)}});
}

Json heatmap_json(const Findings& findings, const Page& page) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  if (!evaluation) return "null";
  return json_object(
      {{"hard", map_json(findings, page, violations_of(*findings.problem, *evaluation))},
       {"broken", map_json(findings, page, broken_constraints_of(*findings.problem, *evaluation))}});
}

Json costs_json(const Findings& findings) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  if (!evaluation) return "null";
  const std::vector<Part> parts = parts_of(*findings.problem, *evaluation);
  double scale = 0;
  for (const Part& part : parts) scale = std::max(scale, std::abs(part.total));
  std::vector<Json> items;
  for (const Part& part : parts) {
    const double total = std::abs(part.total) < 1e-12 * scale ? 0 : part.total;  // Hides rounding residue.
    items.push_back(json_object({{"name", json_string(part.name)},
                                 {"total", json_number(total)},
                                 {"figure", json_string(figure(total))},
                                 {"stages", by_stage_json(findings, part)}}));
  }
  return json_array(items);
}

}  // namespace pfsddp::report::html
