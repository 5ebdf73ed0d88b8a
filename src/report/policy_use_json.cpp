#include "report/policy_use_json.hpp"

#include <numeric>

#include "problem/fingerprint.hpp"
#include "report/totals.hpp"
#include "report/values/table.hpp"

namespace pfsddp::report {
namespace {

// An ordered object searches all its keys for each new one, so a long one is built from its members.
using Members = std::vector<std::pair<std::string, Json>>;

Json object_of(const Members& members) {
  return Json::object_t(members.begin(), members.end());
}

void add_by_name(Members& members, const Problem& problem, std::span<const EntityIndex> entities,
                 std::span<const double> values) {
  for (int k = 0; k < count(entities); ++k) {
    if (is_shown(problem, entities[k]))
      members.emplace_back(name_of(problem, entities[k]), number(values[k]));
  }
}

Json by_name(const Problem& problem, std::span<const EntityIndex> entities, std::span<const double> values) {
  Members members;
  add_by_name(members, problem, entities, values);
  return object_of(members);
}

Json reuse_json(const std::optional<Reuse>& reuse) {
  if (!reuse) return nullptr;
  return {{"first_stage", reuse->first_stage},
          {"shift", reuse->shift},
          {"cuts", reuse->cuts},
          {"rebuilt", reuse->rebuilt}};
}

Json outlook_json(const Problem& problem, const Outlook& outlook) {
  Json tiers = Json::array();
  for (int tier = 0; has_hard_rows(problem) && tier < count(outlook.tiers); ++tier) {
    tiers.push_back({{"priority", priority_json(problem, tier)},
                     {"worst", number(outlook.tiers[tier].worst)},
                     {"expected", number(outlook.tiers[tier].expected)}});
  }
  return {{"feasible", outlook.feasible}, {"cost", number(outlook.cost)}, {"tiers", std::move(tiers)}};
}

void add_decision(Json& document, const Problem& problem, const Decided& decided) {
  const Stage& stage = problem.stages[decided.stage];
  const StageRecord& record = decided.decision.record;
  const auto incoming = std::span<const EntityIndex>(stage.columns).first(stage.incoming);
  Members values;
  add_by_name(values, problem, std::span<const EntityIndex>(stage.columns).subspan(stage.incoming),
              std::span<const double>(record.columns).subspan(stage.incoming));
  add_by_name(values, problem, stage.expression_names, record.expressions);
  document["values"] = object_of(values);
  document["violations"] = by_name(problem, stage.rows, record.violations);

  Members next;
  for (const auto& [name, value] : next_state_of(problem, decided)) next.emplace_back(name, number(value));
  Json changes = Json::array();
  for (const Marginals<double>& change : record.changes)
    changes.push_back({{"rows", by_name(problem, stage.rows, change.rows)},
                       {"states", by_name(problem, incoming, change.states)}});
  const Json cost_changes = changes.empty() ? Json() : changes.back();
  if (!changes.empty()) changes.erase(changes.size() - 1);
  const char* constraints = decided.decision.dead_end ? "broken_later" : "met";
  document["decision"] = {
      {"stage", stage.number},
      {"label", text_or_null(stage.label)},
      {"outcome", text_or_null(stage.outcomes[record.outcome].label)},
      {"constraints", record.broke_constraints ? "broken" : constraints},
      {"cost", number(std::accumulate(record.cost_parts.begin(), record.cost_parts.end(), 0.0))},
      {"discount", number(stage.discount)},
      {"tier_violations", decided.decision.violations},
      {"prices", by_name(problem, stage.rows, record.duals)},
      {"state_values", by_name(problem, incoming, record.state_values)},
      {"cost_changes", cost_changes},
      {"violation_changes", std::move(changes)},
      {"next", object_of(next)},
      {"ahead", outlook_json(problem, decided.decision.ahead)}};
}

Json value_table_json(const Problem& problem, const ValueTable& table) {
  constexpr std::array refinements{"none", "partial", "settled"};
  const auto nodes = node_names(problem);
  Json rows = Json::array();
  for (const StateValue& row : table.rows) {
    Json& object = rows.emplace_back(named(problem, row.state));
    object["stage"] = problem.stages[row.stage].number;
    object["node"] = text_or_null(nodes[row.stage][row.node]);
    object["level"] = number(row.level);
    object["marginal_value"] = number(marginal_value(problem, row));
    object["future"] = outlook_json(problem, row.outlook);
  }
  return {{"refinement", refinements.at(static_cast<int>(table.refinement))},
          {"scenarios", table.scenarios},
          {"rows", std::move(rows)}};
}

Json score_json(const Problem& problem, const PolicyScore& score) {
  Json tiers = Json::array();
  for (int tier = 0; has_hard_rows(problem) && tier < count(score.violations); ++tier) {
    tiers.push_back({{"priority", priority_json(problem, tier)},
                     {"violation", number(score.violations[tier].mean)},
                     {"extra_violation", difference_json(score.violations[tier].difference)}});
  }
  return {{"policy", score.name},
          {"cost", number(score.cost.mean)},
          {"violation", number(score.violations.front().mean)},
          {"extra_cost", difference_json(score.cost.difference)},
          {"extra_violation", difference_json(score.violations.front().difference)},
          {"tiers", std::move(tiers)},
          {"broken", score.broken},
          {"reused", reuse_json(score.reuse)}};
}

}  // namespace

void add_policy_use(Json& document, const Findings& findings) {
  if (!findings.problem) return;
  const Problem& problem = *findings.problem;
  document["policy"]["reused"] = reuse_json(findings.context.reuse);
  if (findings.decided) add_decision(document, problem, *findings.decided);
  if (findings.values) document["value_table"] = value_table_json(problem, *findings.values);
  if (!findings.scores) return;
  for (const PolicyScore& score : findings.scores->policies)
    document["policies"].push_back(score_json(problem, score));
}

}  // namespace pfsddp::report
