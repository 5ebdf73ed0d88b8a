// Warnings of conditions that are legal, and hardly ever mean what they say.
#include <algorithm>

#include "base/text.hpp"
#include "compiler/resolve/resolver.hpp"

namespace pfsddp::compiler {
namespace {

using syntax::Kind;

// The `if` whose `else` branch ends the node, or null. Parentheses around the `if` end the search.
const syntax::Node* trailing_choice(const syntax::Node& node) {
  switch (node.kind) {
    case Kind::choice:
      return &node;
    case Kind::set_operation:
    case Kind::range:
    case Kind::sum:
    case Kind::product:
    case Kind::power:
    case Kind::sign:
      return trailing_choice(node.children.back());
    default:
      return nullptr;
  }
}

}  // namespace

// `if a then b else c == d` is `(if a then b else c) == d`, and likewise for `and` and `or`.
void Resolver::warn_of_open_else(const Node& chain, int first_operand) {
  const int step = chain.kind == Kind::comparison ? 2 : 1;
  for (int k = first_operand * step; k + step < count(chain.children); k += step) {
    const Node* choice = trailing_choice(chain.children[k]);
    if (choice == nullptr) continue;
    std::string operation = chain.kind == Kind::comparison    ? chain.children[k + 1].text
                            : chain.kind == Kind::conjunction ? "and"
                                                              : "or";
    if (operation.starts_with("not")) operation = "not in";
    const Span branch = choice->children.back().span;
    work_.log.add(explain(mistake::open_else, {branch.file, branch.begin, chain.children[k + step].span.end},
                          operation));
  }
}

// Returns whether there is a warning. The labels of the two sides are compared in order.
bool Resolver::warn_of_mixed_kinds(const std::vector<Kinds>& left, const std::vector<Kinds>& right,
                                   Span span) {
  for (int part = 0; left.size() == right.size() && part < count(left); ++part) {
    if (!never_match(left[part], right[part])) continue;
    const std::string* example = left[part].example != nullptr ? left[part].example : right[part].example;
    Diagnostic diagnostic = explain(mistake::text_against_number, span, *example);
    if (read_number(*example)) diagnostic.help = phrase(hint::text_or_number, *example);
    work_.log.add(std::move(diagnostic));
    return true;
  }
  return false;
}

bool Resolver::warn_of_mixed_kinds(const Term& left, const Term& right, Span span) {
  kinds_.note_test(left, right);
  kinds_.note_test(right, left);
  return warn_of_mixed_kinds(kinds_.of(left), kinds_.of(right), span);
}

// A table with a default gives that for a key of the wrong kind, where any other table gives an error.
void Resolver::warn_of_mixed_key(const Table& table, const std::vector<Term>& subscripts, Span span) {
  std::vector<Kinds> given;
  for (const Term& subscript : subscripts) std::ranges::copy(kinds_.of(subscript), std::back_inserter(given));
  std::vector<Kinds> keys = kinds_.of(table.keys);
  for (int part = 0; part < count(keys); ++part) {
    if (table.request.key[part].allowed) keys[part] = {Kinds::any};
  }
  warn_of_mixed_kinds(given, keys, span);
}

}  // namespace pfsddp::compiler
