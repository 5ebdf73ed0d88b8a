// The statements that only change how results are shown.
#include "compiler/resolve/resolver.hpp"

namespace pfsddp::compiler {

void Resolver::label_statement(const Node& statement) {
  Term term =
      unless_it_depends(data(statement.children.front(), "a stage's label"), on::draw, "a stage's label");
  if (is_first(statement, "label") && term.valid()) model_.stage_label = std::move(term);
}

void Resolver::unit_statement(const Node& statement) {
  for (const Node& name : std::span(statement.children).first(statement.children.size() - 1)) {
    const auto found = names_.find(name.text);
    if (found == names_.end()) {
      undeclared(name);
      continue;
    }
    const NameKind kind = found->second.kind;
    if (kind == NameKind::set || kind == NameKind::table || kind == NameKind::param ||
        kind == NameKind::random) {
      reject(mistake::misplaced_unit, name.span, name.text);
    } else if (is_first(name, "unit " + name.text)) {
      model_.units[name.text] = statement.children.back().text;
    }
  }
}

}  // namespace pfsddp::compiler
