// What the engine minimises.
#pragma once

namespace pfsddp {

enum class ObjectiveKind {
  constraints,         // How far the ordinary constraints are from holding. It must come to zero.
  worst_violation,     // The weighted violation of one tier of hard constraints, on the worst path.
  expected_violation,  // The same, on average.
  cost,
};

}  // namespace pfsddp
