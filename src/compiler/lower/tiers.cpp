#include "compiler/lower/tiers.hpp"

#include <cmath>
#include <map>

#include "base/limits.hpp"

namespace pfsddp::compiler {
namespace {

constexpr double last_priority = 1e9;
bool is_priority(double value) {
  return value >= 1 && value <= last_priority && value == std::floor(value);
}

}  // namespace

// A member that `when` leaves out of every stage is in no tier, and needs no valid priority. But if `when`
// reads a draw, a given scenario may bring the member in, and a policy must then have the same tiers.
void assign_tiers(Problem& problem, const Entities& entities, Workspace& work) {
  std::vector<bool> is_row(problem.entities.size());
  for (const Stage& stage : problem.stages) {
    for (const EntityIndex entity : stage.rows) is_row[entity.value] = true;
  }
  std::map<EntityIndex, std::optional<int>> priorities;
  Span last_written;
  for (int k = 0; k < count(work.model.forms); ++k) {
    const Form& form = work.model.forms[k];
    const bool may_apply_later = form.when && (form.when->depends & ~on::stage) != 0;
    for (int member = 0; form.kind == SymbolKind::hard && member < form.head.members->size(); ++member) {
      const EntityIndex entity(entities.first_of_form[k] + member);
      if (!is_row[entity.value] && !may_apply_later) continue;
      std::optional<int>& priority = priorities[entity];
      if (!form.priority) continue;
      last_written = form.priority->span;
      work.evaluator.attempt(form.head, member, [&] {
        priority = static_cast<int>(work.evaluator.number_that(*form.priority, is_priority, "a priority",
                                                               "a whole number from 1 to 1e9"));
      });
    }
  }
  set_tiers(problem, priorities);
  if (tier_count(problem) <= limits::tiers) return;
  work.evaluator.attempt([&] {
    work.evaluator.fail(work.evaluator.explain(mistake::over_limit, last_written, "tiers of priority",
                                               tier_count(problem), limits::tiers));
  });
}

}  // namespace pfsddp::compiler
