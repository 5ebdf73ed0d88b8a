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

Entities number_entities(const Model& model) {
  Entities entities;
  for (const Decision& decision : model.decisions)
    entities.decision_of.insert(entities.decision_of.end(), decision.head.members->size(), &decision);
  int next = model.variables;
  for (const Form& form : model.forms) {
    entities.first_of_form.push_back(next);
    next += form.head.members->size();
  }
  return entities;
}

void name_entities(const Workspace& work, Problem& problem) {
  for (const Decision& decision : work.model.decisions) {
    const SymbolKind kind = decision.is_state ? SymbolKind::state : SymbolKind::variable;
    problem.symbols.push_back({decision.head.name, kind, work.sources.locate(decision.head.span)});
    add_members(problem, decision.head, "");
  }
  for (const Form& form : work.model.forms) {
    if (problem.symbols.empty() || problem.symbols.back().name != form.head.name) {
      problem.symbols.push_back({form.head.name, form.kind, work.sources.locate(form.head.span)});
    }
    add_members(problem, form.head, form.side);
  }
  for (Symbol& symbol : problem.symbols) {
    if (const auto unit = work.model.units.find(symbol.name); unit != work.model.units.end())
      symbol.unit = unit->second;
  }
}

}  // namespace pfsddp::compiler
