#include "compiler/lower/entities.hpp"

namespace pfsddp::compiler {
namespace {

// They belong to the problem's last symbol.
void add_members(Problem& problem, const Head& head, const std::string& side) {
  for (int member = 0; member < head.members->size(); ++member) {
    Entity& entity = problem.entities.emplace_back(Entity{SymbolIndex(count(problem.symbols) - 1)});
    for (const Label& index : (*head.members)[member]) entity.indices.push_back(plain(index));
    if (!side.empty()) entity.indices.push_back(side);
  }
}

}  // namespace

Entities name_entities(const Workspace& work, Problem& problem) {
  Entities entities;
  for (const Decision& decision : work.model.decisions) {
    const SymbolKind kind = decision.is_state ? SymbolKind::state : SymbolKind::variable;
    problem.symbols.push_back({decision.head.name, kind, work.sources.locate(decision.head.span)});
    add_members(problem, decision.head, "");
    entities.decision_of.resize(problem.entities.size(), &decision);
  }
  for (const Form& form : work.model.forms) {
    if (problem.symbols.empty() || problem.symbols.back().name != form.head.name) {
      problem.symbols.push_back({form.head.name, form.kind, work.sources.locate(form.head.span)});
    }
    entities.first_of_form.push_back(count(problem.entities));
    add_members(problem, form.head, form.side);
  }
  return entities;
}

}  // namespace pfsddp::compiler
