#include "problem/problem.hpp"

#include <doctest/doctest.h>

namespace pfsddp {
namespace {

TEST_CASE("an outcome is the base with its differences") {
  Stage stage;
  stage.base = {.row_lower = {1, 2}, .row_upper = {infinity, 2}, .coefficient = {3, 4}};
  StageValues changed = stage.base;
  changed.row_lower[RowIndex(1)] = -infinity;
  changed.coefficient[0] = 0;
  stage.outcomes = {{.changes = differences(stage.base, changed)}};
  CHECK(stage.outcomes[0].changes.size() == 2);
  CHECK(differences(realize(stage, 0), changed).empty());
}

TEST_CASE("the tree is counted through its nodes") {
  Problem problem;
  problem.stages.push_back({.outcomes = {{.node = 0}, {.node = 1}}, .distributions = {{{0, 0.5}, {1, 0.5}}}});
  problem.stages.push_back({.outcomes = {{}, {}}, .distributions = {{{0, 1}}, {{0, 0.5}, {1, 0.5}}}});
  CHECK(tree_nodes(problem) == 5);
  CHECK_FALSE(is_deterministic(problem));
  CHECK_FALSE(has_hard_rows(problem));
}

TEST_CASE("a name shows its indices") {
  const Problem problem{.symbols = {{"flow"}}, .entities = {{SymbolIndex(0), {"SE", "S"}}, {SymbolIndex(0)}}};
  CHECK(name_of(problem, EntityIndex(0)) == "flow[SE,S]");
  CHECK(name_of(problem, EntityIndex(1)) == "flow");
}

}  // namespace
}  // namespace pfsddp
